// The conversation with the server. One message is in flight at a time, and the actions of one gesture
// replace each other while they wait, so a long drag builds no backlog.

import { leaveNote, takeNote } from "matchscope/core/notes"
import { store, update } from "matchscope/core/store"

/** @import { Bridge } from "matchscope/types/page" */
/** @import { ActionResults, Actions, Answer, Outcome, Parts, Settings } from "matchscope/types/server" */
/** @typedef {{ type: keyof Actions, gesture?: number | null, changes?: Partial<Settings> }} Action */
/** @typedef {{ action: Action, resolve: (outcome: Outcome) => void }} Pending */

const UNSENT = "matchscope-unsent"
const AT_ONCE = 1
// These actions leave a notice on screen; any other dismisses it.
/** @type {(keyof Actions)[]} */
const SILENT = ["adjust", "set_dark", "watch_step"]
const OF_ONE_DRAWING = { litEdges: null, litClass: null, rewardsPage: 0, noteOpen: false, selection: null, joining: null, renaming: null, playing: false, chosenAxis: null, showInfluence: false, newGoal: null, shown: null }
/** @type {Bridge} */
let model
/** @type {Pending[]} */
let waiting = []
/** @type {Pending[] | null} */
let inFlight = null
let timer = 0
/** @type {Parts | null} */
let undrawn = null

/**
 * Resolves once the server has answered `arrival`.
 * @param {Bridge} bridge
 * @param {{ type: "arrive" } & Actions["arrive"]} arrival
 */
export function connect(bridge, arrival) {
  model = bridge
  model.on("msg:custom", (text) => receive(JSON.parse(text)))
  window.Bokeh.documents[0].on_event("connection_lost", reconnect)
  addEventListener("pagehide", () => model.send_msg("leave"))
  addEventListener("pageshow", (event) => event.persisted && location.reload())
  const first = enqueue(arrival)
  for (const action of takeNote(UNSENT) ?? []) enqueue(action)
  return first
}

/**
 * Ask for an action. Resolves once the page shows its effect.
 * @template {keyof Actions} Type
 * @param {Type} type
 * @param {{} extends Actions[Type] ? [fields?: Actions[Type]] : [fields: Actions[Type]]} rest
 * @returns {Promise<{ result?: ActionResults[Type], error?: string }>}
 */
export function act(type, ...rest) {
  return enqueue({ type, ...rest[0] })
}

/**
 * @param {Action} action
 * @returns {Promise<Outcome>}
 */
function enqueue(action) {
  return new Promise((resolve) => {
    const last = waiting.at(-1)
    if (action.gesture && last?.action.gesture === action.gesture) waiting.pop()?.resolve({})
    waiting.push({ action, resolve })
    send()
  })
}

/**
 * Change settings, on screen at once.
 * @param {Partial<Settings>} changes
 * @param {number} [gesture] The steps of one drag replace each other while they wait.
 */
export function adjust(changes, gesture) {
  update({ settings: { ...store.settings, ...changes } })
  return act("adjust", { changes, gesture })
}

let gestures = 0
export const newGesture = () => ++gestures

function send() {
  if (inFlight || store.offline) return
  clearTimeout(timer)
  inFlight = waiting
  waiting = []
  model.send_msg(JSON.stringify(inFlight.map(({ action }) => action)))
  if (inFlight.length) timer = setTimeout(() => update({ working: true }), 600)
}

/** @param {Answer} answer */
function receive({ parts: latest, outcomes, poll }) {
  clearTimeout(timer)
  const answered = inFlight ?? []
  inFlight = null
  const parts = { ...undrawn, ...latest }
  // Drawing a poll's answer would delay that of the action behind it, which is about to replace it.
  undrawn = !answered.length && waiting.length ? parts : null
  if (undrawn) return send()
  if (parts.settings) {
    for (const { action } of waiting) if (action.type === "adjust") Object.assign(parts.settings, action.changes)
    // Nearly every view reads the settings, and would be drawn again for a new copy of them.
    if (JSON.stringify(parts.settings) === JSON.stringify(store.settings)) delete parts.settings
  }
  const error = outcomes.findLast((outcome) => outcome.error)?.error
  // A notice is about the last edit, and would mislead after the next.
  const outdated = store.notice && answered.some(({ action }) => !SILENT.includes(action.type))
  if (error || outdated) update({ notice: error ? { error: true, lines: [error] } : null })
  const notes = outcomes.flatMap((outcome) => outcome.notes ?? [])
  if (notes.length) update({ notice: { error: Boolean(error), lines: error ? [error, ...notes] : notes } })
  if (parts.drawing && parts.drawing.id !== store.drawing?.id) update(OF_ONE_DRAWING)
  update({ ...parts, working: false })
  for (const [index, { resolve }] of answered.entries()) resolve(outcomes[index] ?? {})
  // The server works on the next answer while this one is drawn.
  if (waiting.length || poll === AT_ONCE) send()
  else if (poll) timer = setTimeout(send, document.hidden ? Math.max(poll, 1000) : poll)
}

function reconnect() {
  update({ offline: true })
  const probe = /** @type {HTMLScriptElement} */ (document.querySelector('script[src*="bokeh"]')).src
  const retry = async () => {
    const answer = await fetch(probe, { method: "HEAD", cache: "no-store" }).catch(() => null)
    if (!answer?.ok) return setTimeout(retry, 1000)
    // The address holds all that the server confirmed. The rest is played again after the reload.
    const unsent = [...(inFlight ?? []), ...waiting].map(({ action }) => action)
    leaveNote(UNSENT, unsent)
    location.reload()
  }
  setTimeout(retry, 1000)
}
