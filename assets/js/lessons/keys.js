// A clicker sends PageDown and PageUp, or the arrows.

import { act } from "matchscope/core/connection"
import { store } from "matchscope/core/store"

/** @type {Record<string, number>} */
const TURNS = { PageDown: 1, ArrowRight: 1, ArrowDown: 1, PageUp: -1, ArrowLeft: -1, ArrowUp: -1 }
const USES_ARROWS = "input:not([type=checkbox]), select, textarea, [role=tab], [role=slider], .graph-node"

/** @param {KeyboardEvent} event */
export function turnByKey(event) {
  const by = TURNS[event.key]
  const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey
  if (!by || modified || !store.lesson || store.dialog || store.preview || store.openMenu) return
  const target = /** @type {Element} */ (event.target)
  // After a drag the slider keeps the focus, and the clicker must still work.
  const taken = event.key.startsWith("Page") ? target.closest("textarea") : target.closest(USES_ARROWS)
  const scrolls = /Arrow(Up|Down)/.test(event.key) && document.documentElement.scrollHeight > innerHeight + 1
  if (taken || scrolls || event.defaultPrevented) return
  event.preventDefault()
  // What was typed belongs to this step, not to the next.
  if (target instanceof HTMLInputElement) target.blur()
  if (!event.repeat) act("turn_lesson", { by })
}
