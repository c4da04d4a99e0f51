// Writing a lesson. The editor sits in the strip, so the page below stays free to set each view up.

import { act, adjust, newGesture } from "matchscope/core/connection"
import { button, checkbox, icon, iconButton, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { download } from "matchscope/core/download"
import { menu } from "matchscope/core/menu"
import { leaveNote, takeNote } from "matchscope/core/notes"
import { follow, store, update } from "matchscope/core/store"
import { paragraphs } from "matchscope/lessons/words"
import { tell } from "matchscope/shell/files"

/** @import { OwnStep } from "matchscope/types/server" */
/** @typedef {HTMLInputElement & { editing?: boolean, gesture?: number }} Typed */

// Not a setting: a student who follows the link must not land in the editor.
const WRITING = "matchscope-writing"
const CARDS = [["graph", "Graph"], ["polytope", "Polytope"], ["curves", "Curves"], ["rates", "Rates"], ["drawer", "Tabs"]]
const SYNTAX = "Write **bold**, and formulas such as $\\lambda_1 + x^2$ or $\\frac{1}{k}$"

export function writeLesson(step = 0) {
  update({ writing: step, lesson: null })
  adjust({ lesson: "", step: 0, point: "", cards: [], revealed: false })
}

/** A reload comes back to the step that was being written. */
export function resumeWriting() {
  update({ writing: takeNote(WRITING) })
  follow(() => leaveNote(WRITING, store.writing ?? null))
}

/** @param {number} chosen */
export function lessonEditor(chosen) {
  const { key, title, formatted, steps, undo, warning } = store.own_lesson
  const step = Math.min(chosen, steps.length - 1)
  const current = steps[step]
  const empty = { disabled: !current }
  return h("div.lesson-editor", [
    h("div.row.wrap", [
      words("input.field", "Lesson title", title, (text, gesture) => act("name_lesson", { text, gesture })),
      steps.map(({ heading }, k) =>
        button(k + 1, () => update({ writing: k }), { "aria-label": `Step ${k + 1}`, "aria-pressed": k === step, "data-tip": heading || null }),
      ),
      button([icon("plus"), "Add this view as a step"], () => addStep(step + 1), { class: { primary: !current } }),
      h("span.grow"),
      h("span", { "data-tip": SYNTAX }, checkbox("Bold and formulas", formatted, (/** @type {boolean} */ on) => act("format_lesson", { on }))),
      button("Undo", () => act("undo_writing"), { disabled: !undo, "aria-label": "Undo in the lesson" }),
      button("Play", () => act("open_lesson", { key, step: 0 }), { ...empty, "aria-label": "Play the lesson", "data-tip": "As students will see it. Share gives them the link" }),
      button("Save", save, { ...empty, "aria-label": "Save the lesson", "data-tip": "As a TOML file, which File → Open a file reads" }),
      iconButton("close", "Close the editor", () => update({ writing: null })),
    ]),
    current ? stepForm(current, step, steps.length) : h("p.hint", "Set the page up as students should find it, then add it as a step. The page's link keeps your lesson as you write."),
    current && formatted && /\*\*|\$/.test(current.ask + current.try + current.notice) && h("div.lesson-words", { role: "group", "aria-label": "Preview" }, paragraphs(current, true)),
    warning && h("p.error", { role: "alert" }, warning),
  ])
}

/**
 * @param {OwnStep} current
 * @param {number} step
 * @param {number} count
 */
function stepForm(current, step, count) {
  /** @type {(selector: string, label: string, part: "heading" | "ask" | "try" | "notice") => unknown} */
  const part = (selector, label, part) => words(selector, label, current[part], (text, gesture) => act("word_step", { step, part, text, gesture }))
  /** @param {number} to */
  const move = (to) => act("move_step", { step, to }).then(() => update({ writing: to }))
  /** @param {string} chart */
  const choose = (chart) => act("choose_key_chart", { step, key: chart === "none" ? "" : chart })
  const remove = () => act("delete_step", { step }).then(() => tell([`Step ${step + 1} is deleted. Undo, beside Play, brings it back.`]))
  return h("div.step-form", [
    h("div.row", [
      part("input.field.step-heading.grow", "Heading", "heading"),
      iconButton("left", "Move the step earlier", () => move(step - 1), { disabled: step === 0 }),
      iconButton("right", "Move the step later", () => move(step + 1), { disabled: step === count - 1 }),
      button("Delete", remove, { class: { danger: true }, "aria-label": "Delete the step" }),
    ]),
    part("textarea", "A question, to hide what to notice until you reveal it", "ask"),
    part("textarea", "What to try", "try"),
    part("textarea", "What to notice", "notice"),
    h("div.row.wrap", [
      h("label", { "data-tip": "It gets most of the room" }, "Key chart ", select("Key chart", current.chart || "none", [["none", "None"], ...CARDS], choose)),
      cardsMenu(current, step),
      button("Show its view", () => act("show_step_view", { step }), { "data-tip": "Set the page as this step opens" }),
      button("Replace its view", () => act("replace_step_view", { step }).then(report), { "data-tip": "With what the page shows now" }),
    ]),
  ])
}

/**
 * @param {OwnStep} current
 * @param {number} step
 */
function cardsMenu({ cards, chart }, step) {
  /** @type {(card: string) => (on: boolean) => unknown} */
  const flip = (card) => (on) => act("choose_step_cards", { step, cards: on ? [...cards, card] : cards.filter((other) => other !== card) })
  return menu("Views", [
    CARDS.map(([card, text]) => checkbox(text, cards.includes(card), flip(card))),
    h("p.hint", `The step shows only these${chart ? " and its key chart" : ""}. With none ticked, it shows all.`),
  ])
}

/**
 * A field that is sent at every key, so that a reload loses no word.
 * @param {string} selector
 * @param {string} label
 * @param {string} value
 * @param {(text: string, gesture: number) => Promise<{ error?: string }>} send
 */
function words(selector, label, value, send) {
  /** @param {{ target: Typed }} event */
  const oninput = ({ target }) => {
    target.editing = true
    target.gesture ??= newGesture()
    send(target.value, target.gesture)
  }
  /** @param {{ target: Typed }} event */
  const onblur = ({ target }) => Object.assign(target, { editing: false, gesture: undefined })
  return h(selector, { "aria-label": label, placeholder: label, value, oninput, onblur })
}

/** @param {{ result?: string[] }} outcome */
const report = ({ result }) => result?.length && tell(result)

/** @param {number} step */
async function addStep(step) {
  const outcome = await act("add_step", { step })
  if (outcome.error) return
  report(outcome)
  update({ writing: step })
  queueMicrotask(() => /** @type {HTMLElement | null} */ (document.querySelector(".step-heading"))?.focus())
}

async function save() {
  const { result } = await act("save_lesson")
  if (result?.name) download(result.name, result.text, "application/toml")
}
