// What floats above the page: the open dialog, and passing notices.

import { ruleDialog } from "matchscope/advice/rule"
import { todaysRule } from "matchscope/advice/today"
import { button, iconButton } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store, update } from "matchscope/core/store"
import { logDialog } from "matchscope/logs/dialog"
import { previewDialog } from "matchscope/preview/dialog"
import { catalogue } from "matchscope/welcome/catalogue"
import { manual } from "matchscope/welcome/manual"
import { sharing } from "matchscope/welcome/share"

/** @type {Record<string, [string, () => unknown]>} */
const DIALOGS = { catalogue: ["Catalogue", catalogue], manual: ["Manual", manual], share: ["Share", sharing], rule: ["The rule", ruleDialog], today: ["Today's rule", todaysRule] }

const close = () => update({ dialog: null })

export function dialog() {
  const name = store.dialog
  if (store.offline) return null
  if (store.preview) return previewDialog(store.preview)
  if (store.log?.page) return logDialog(store.log)
  if (!name) return null
  const [title, body] = DIALOGS[name]
  return h(
    `dialog.${name}`,
    { key: name, "aria-label": title, created: (/** @type {HTMLDialogElement} */ element) => element.showModal(), onclose: close },
    h("header.row", h("h2.grow", title), iconButton("close", "Close", close, { "data-tip": null })),
    body(),
  )
}

let timer = 0

export function notices() {
  const { notice, offline, working } = store
  if (offline) {
    return h("div.curtain", h("div.notice.error", { role: "alert" }, [
      h("p", h("b", "The connection to Matchscope is lost."), " Your drawing is safe in this page's link, and comes back with the server."),
    ]))
  }
  if (store.upload != null) {
    return h("div.notice", { role: "status" }, h("p", "Opening the file…"), h("progress", { value: store.upload }), button("Cancel", () => update({ upload: null })))
  }
  if (!notice) return working && h("div.notice", { role: "status" }, h("p", "Working…"))
  const dismiss = () => store.notice === notice && update({ notice: null })
  clearTimeout(timer)
  timer = setTimeout(dismiss, 4000 + 60 * notice.lines.join().length)
  return h(
    "div.notice",
    { class: { error: notice.error }, role: notice.error ? "alert" : "status" },
    h("div", notice.lines.map((line) => h("p", line))),
    button("OK", dismiss),
  )
}
