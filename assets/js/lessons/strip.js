// The strip above the views: the current lesson step, or the editor.

import { act, adjust } from "matchscope/core/connection"
import { button, iconButton } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { follow, store } from "matchscope/core/store"
import { lessonEditor, resumeWriting, writeLesson } from "matchscope/lessons/editor"
import { turnByKey } from "matchscope/lessons/keys"

/** @import { LessonStep } from "matchscope/types/server" */

export function startLessons() {
  resumeWriting()
  addEventListener("keydown", turnByKey)
  follow(() => (document.documentElement.dataset.point = store.lesson ? store.settings.point : ""))
}

export function lessonBar() {
  if (store.lesson) return lessonStep(store.lesson)
  return store.writing != null && lessonEditor(store.writing)
}

/**
 * Its width follows its text's length, so that the two paragraphs have as many lines and the strip stays low.
 * @param {string} lead
 * @param {string} text
 */
const paragraph = (lead, text) => text && h("p", { style: `--letters: ${text.length + 20}` }, h("b", lead), text)

/** @param {LessonStep} lesson */
function lessonStep(lesson) {
  const { key, step, steps } = lesson
  const last = step === steps - 1
  const close = () => adjust({ lesson: "", step: 0, key: "", point: "" })
  const onward = () => act("turn_lesson", { by: 1 })
  const primary = { class: { primary: true } }
  return h("div.lesson-step", [
    h("div.lesson-name", h("small", `${lesson.title} · `, h("span", `${step + 1} of ${steps}`)), h("b", lesson.heading)),
    h("div.lesson-words", { "aria-live": "polite" }, [
      paragraph("Try ", lesson.try),
      paragraph("Notice ", lesson.notice),
    ]),
    h("div.row.lesson-buttons", [
      key === store.own_lesson.key && !store.settings.present && button("Edit", () => writeLesson(step), { "aria-label": "Edit this step" }),
      iconButton("left", "Previous step", () => act("turn_lesson", { by: -1 }), { disabled: step === 0 && !lesson.previous }),
      iconButton("reset", "Start this step again", () => act("open_lesson", { key, step })),
      last && !lesson.next ? button("Finish", close, primary) : button(last ? "Next lesson" : "Next", onward, primary),
      iconButton("close", "Close the lesson", close),
    ]),
  ])
}
