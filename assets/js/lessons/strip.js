// The strip above the views: the current lesson step, or the editor.

import { act, adjust } from "matchscope/core/connection"
import { button, iconButton } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { follow, store, update } from "matchscope/core/store"
import { lessonEditor, resumeWriting, writeLesson } from "matchscope/lessons/editor"
import { turnByKey } from "matchscope/lessons/keys"
import { paragraphs, written } from "matchscope/lessons/words"
import { choosesCards } from "matchscope/shell/cards"

/** @import { LessonStep } from "matchscope/types/server" */

export function startLessons() {
  resumeWriting()
  bringIntoSight()
  addEventListener("keydown", turnByKey)
  follow(() => (document.documentElement.dataset.point = store.lesson ? store.settings.point : ""))
  follow(() => document.documentElement.toggleAttribute("data-asking", store.lesson?.notice === null))
}

export function lessonBar() {
  if (store.lesson) return lessonStep(store.lesson)
  return store.writing != null && lessonEditor(store.writing)
}

/** On a phone, a step's words go to the top of the screen, and its first card takes the room under them. */
function bringIntoSight() {
  const strip = /** @type {HTMLElement} */ (document.getElementById("lesson"))
  const main = /** @type {HTMLElement} */ (document.querySelector("main"))
  new ResizeObserver(() => main.style.setProperty("--strip", `${strip.offsetHeight}px`)).observe(strip)
  let before = ""
  follow(() => {
    const now = store.smallScreen && choosesCards() ? `${store.lesson?.key} ${store.lesson?.step}` : ""
    if (now && now !== before) requestAnimationFrame(() => strip.scrollIntoView())
    before = now
  })
}

/** @param {LessonStep} lesson */
function lessonStep(lesson) {
  const { key, step, steps, formatted } = lesson
  const last = step === steps - 1
  const asking = lesson.notice === null
  const answered = Boolean(lesson.ask) && !asking
  const close = () => adjust({ lesson: "", step: 0, key: "", point: "", cards: [], revealed: false })
  const onward = () => act("turn_lesson", { by: 1 })
  const primary = { class: { primary: true } }
  return h("div.lesson-step", [
    h("div.lesson-name", h("small", `${lesson.title} · `, h("span", `${step + 1} of ${steps}`)), h("b", {}, written(lesson.heading, formatted))),
    h("div.lesson-words", { "aria-live": "polite" }, paragraphs(lesson, formatted)),
    h("div.row.lesson-buttons", [
      key === store.own_lesson.key && !store.settings.present && button("Edit", () => writeLesson(step), { "aria-label": "Edit this step" }),
      choosesCards() && button("All views", () => update({ allCards: !store.allCards }), { "aria-pressed": Boolean(store.allCards), "data-tip": "Also those that this step doesn't use" }),
      iconButton("left", answered ? "Hide the answer" : "Previous step", () => act("turn_lesson", { by: -1 }), { disabled: step === 0 && !lesson.previous && !answered }),
      iconButton("reset", "Start this step again", () => act("open_lesson", { key, step })),
      last && !lesson.next && !asking ? button("Finish", close, primary) : button(asking ? "Reveal" : last ? "Next lesson" : "Next", onward, primary),
      iconButton("close", "Close the lesson", close),
    ]),
  ])
}
