// The scenario's units, and the profile of a class's rate, drawn or pasted.

import { act } from "matchscope/core/connection"
import { button, field, hint, select } from "matchscope/core/controls"
import { h, pointerIn } from "matchscope/core/dom"
import { store, update } from "matchscope/core/store"
import { SECONDS, timeText } from "matchscope/core/units"

const ALL = "all"
const NO_UNIT = "none"
const HEADROOM = 2
const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
/** The class whose profile is shown, or null for all. @type {string | null} */
let chosen = null
/** The bars while they are dragged. @type {{ values: number[], top: number, last: number } | null} */
let stroke = null

export function clockRows() {
  const { drawing } = store
  const units = [[NO_UNIT, "not named"], ...Object.keys(SECONDS).map((unit) => [unit, `${unit}s`])]
  const setTime = (/** @type {string} */ unit) => act("set_units", { time: unit === NO_UNIT ? "" : unit })
  const setReward = (/** @type {string} */ reward) => act("set_units", { reward })
  return h("div.clock", { key: "clock" }, [
    h("div.row.wrap", [
      h("label.row", "Time in", select("Time unit", drawing.time_unit || NO_UNIT, units, setTime)),
      h("label.row", "rewards in", field("Reward unit", drawing.reward_unit, setReward, { placeholder: "$, points" })),
    ]),
    drawing.names.length > 0 && profileRows(),
  ])
}

function profileRows() {
  void store.profileEditing // A view is redrawn only for what it has read.
  const { names, profiles, period } = store.drawing
  const i = chosen === null ? -1 : names.indexOf(chosen)
  const name = i < 0 ? null : chosen
  const mixed = i < 0 && profiles.some((profile) => String(profile) !== String(profiles[0]))
  const values = mixed ? [] : (profiles[Math.max(i, 0)] ?? [])
  const choose = (/** @type {string} */ key) => {
    chosen = key === ALL ? null : names[Number(key)]
    update({ profileEditing: { chosen, stroke } })
  }
  /** @type {(text: string, repeats?: string) => Promise<unknown>} */
  const set = (text, repeats) => act("set_profile", { name, values: text, period: period ? null : (repeats ?? null) })
  const start = (/** @type {number} */ count, /** @type {string} */ repeats) => () => set("1 ".repeat(count), repeats)
  const paste = (/** @type {string} */ text) => set(text, { 24: "1 day", 7: "1 week" }[text.trim().split(/[\s;]+|,(?=.*,)|,\s/).length])
  const owners = names.map((each, k) => [String(k), profiles[k]?.length ? `${each} (has one)` : each])
  return [
    h("div.row.wrap", [
      h("label.row", "Profile of", select("Class of the profile", i < 0 ? ALL : String(i), [[ALL, "all classes"], ...owners], choose)),
      (values.length > 0 || mixed) && button("Make steady", () => set("")),
      !values.length && !mixed && !period && [button("By hour", start(24, "1 day")), button("By weekday", start(7, "1 week"))],
      !values.length && !mixed && period && button("Draw one", start(profiles.find((each) => each.length)?.length ?? 24, period)),
    ]),
    values.length > 0 && bars(values, set),
    h("div.row.wrap", [
      field("Values of the profile", values.join(" "), paste, { class: { grow: true }, placeholder: mixed ? "mixed" : "or paste numbers" }),
      h("label.row", "repeats every", field("Period", period ?? "", (/** @type {string} */ typed) => act("set_period", { period: typed }), { placeholder: "1 day" }), period && store.drawing.time_unit && `${store.drawing.time_unit}s`),
    ]),
    hint(values.length ? "Drag over the bars. Only their shape counts: the mean rate stays as it is." : "A profile makes a rate rise and fall about its mean."),
  ]
}

/** @param {readonly number[]} saved @param {(text: string) => Promise<unknown>} set */
function bars(saved, set) {
  const values = stroke?.values ?? saved
  const mean = saved.reduce((sum, value) => sum + value) / saved.length
  const top = stroke?.top ?? Math.max(HEADROOM * mean, 1.2 * Math.max(...saved))
  const draw = (/** @type {PointerEvent} */ event) => {
    if (!stroke) return
    const area = /** @type {Element} */ (event.currentTarget)
    const [x, y] = pointerIn(area, event)
    const k = Math.min(Math.max(Math.floor((x / area.clientWidth) * saved.length), 0), saved.length - 1)
    const from = stroke.last < 0 ? k : stroke.last + Math.sign(k - stroke.last)
    const height = Math.min(Math.max(1 - y / area.clientHeight, 0), 1)
    stroke.values.fill(Number((height * stroke.top).toPrecision(2)), Math.min(from, k), Math.max(from, k) + 1)
    stroke.last = k
    update({ profileEditing: { chosen, stroke } })
  }
  const drop = () => {
    stroke = null
    update({ profileEditing: { chosen, stroke } })
  }
  const gestures = {
    onpointerdown: (/** @type {PointerEvent} */ event) => {
      const area = /** @type {Element} */ (event.currentTarget)
      area.setPointerCapture(event.pointerId)
      stroke = { values: [...saved], top, last: -1 }
      draw(event)
    },
    onpointermove: (/** @type {PointerEvent} */ event) => event.buttons && draw(event),
    onpointerup: () => stroke && set(stroke.values.join(" ")).finally(drop),
    onpointercancel: drop,
  }
  const columns = values.map((value, k) => h("rect", { x: k + 0.06, width: 0.88, y: 1 - value / top, height: value / top }))
  return [
    h("div.profile", gestures, h("svg", { viewBox: `0 0 ${values.length} 1`, preserveAspectRatio: "none", role: "img", "aria-label": "The profile" }, columns)),
    h("div.profile-ticks.hint", ticks(values.length).map((tick) => h("span", tick))),
  ]
}

/** The start of each equal part of the period. @param {number} count */
function ticks(count) {
  const { period, time_unit: unit } = store.drawing
  const [top, bottom = 1] = String(period).split("/").map(Number)
  const length = top / bottom
  if (count === 7 && Math.round(length * SECONDS[unit]) === SECONDS.week) return WEEKDAYS
  return [0, 1, 2, 3].map((k) => (k ? timeText((k * length) / 4, unit) : "0"))
}
