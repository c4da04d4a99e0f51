// Cells from a spreadsheet, pasted into a field, fill its list.

import { act } from "matchscope/core/connection"
import { store } from "matchscope/core/store"
import { tell } from "matchscope/shell/files"

/** @import { Actions } from "matchscope/types/server" */

/**
 * A field's handler of `paste`. One cell is left to the field, as if it were typed.
 * @param {Actions["paste_numbers"]["column"]} column
 * @param {string[]} names The row's class or edge, or none to start from the top.
 */
export const fillsDown = (column, names) => (/** @type {ClipboardEvent} */ event) => {
  const text = event.clipboardData?.getData("text") ?? ""
  if (!/[\t\r\n]/.test(text.trim())) return
  event.preventDefault()
  // What was half typed gives way, or it would be applied over the pasted value on leaving the field.
  event.target?.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape" }))
  if (text.length > store.menu.max_bytes) tell(["That is more than any list holds."], true)
  else act("paste_numbers", { text, column, names })
}
