// The current lesson step, in a strip above the views.

import { act, adjust } from "matchscope/core/connection"
import { button, iconButton } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store } from "matchscope/core/store"

export function lessonBar() {
  const { lesson } = store
  if (!lesson) return null
  /** @param {number} step */
  const go = (step) => act("open_lesson", { key: lesson.key, step })
  const last = lesson.step === lesson.steps - 1
  const next = last && lesson.next ? () => act("open_lesson", { key: lesson.next, step: 0 }) : () => go(lesson.step + 1)
  return [
    h("div.lesson-name", h("small", `${lesson.title} · ${lesson.step + 1} of ${lesson.steps}`), h("b", lesson.heading)),
    h("p", h("b", "Try "), lesson.try),
    h("p", h("b", "Notice "), lesson.notice),
    h("div.row", [
      iconButton("left", "Previous step", () => go(lesson.step - 1), { disabled: lesson.step === 0 }),
      iconButton("reset", "Start this step again", () => go(lesson.step)),
      (!last || lesson.next) && button(last ? "Next lesson" : "Next", next, { class: { primary: true } }),
      iconButton("close", "Close the lesson", () => adjust({ lesson: "", step: 0 })),
    ]),
  ]
}
