// The first visit: what this is for, and the ways in.

import { act } from "matchscope/core/connection"
import { button, iconButton } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store, update } from "matchscope/core/store"
import { pickFiles } from "matchscope/shell/files"

const WELCOMED = "matchscope-welcomed"

function wasWelcomed() {
  try {
    return localStorage.getItem(WELCOMED) !== null
  } catch {
    return false
  }
}

function dismiss() {
  update({ welcomed: true })
  try {
    localStorage.setItem(WELCOMED, "yes")
  } catch {
    // Without storage, it stays away until the next visit.
  }
}

export function welcomeStrip() {
  // Whoever put the page in a notebook or a layout of their own has chosen what it opens on.
  const framed = "framed" in document.documentElement.dataset
  if (store.welcomed || framed || wasWelcomed() || store.lesson || store.writing != null || store.settings.present) return null
  /** @type {(text: string, begin: () => unknown, primary?: boolean) => unknown} */
  const offer = (text, begin, primary = false) => {
    const accept = () => {
      dismiss()
      begin()
    }
    return button(text, accept, { class: { primary } })
  }
  return [
    h("p", h("b", "Matchscope"), " shows how to pair random arrivals, such as callers who want a language partner: whether queues can stay short, what better matches cost in waiting, and which rule to use."),
    h("div.row.wrap", [
      offer("One-minute tour", () => act("open_lesson", { key: "tour", step: 0 }), true),
      offer("Open your data", pickFiles),
    ]),
    iconButton("close", "Dismiss the welcome", dismiss),
  ]
}
