// A file as it was read, to check and to correct before it replaces the user's work.

import { button, checkbox, iconButton } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { plural } from "matchscope/core/format"
import { measure, store } from "matchscope/core/store"
import { drawSketch } from "matchscope/preview/sketch"
import { choose, inPageWords, tableSection } from "matchscope/preview/table"
import { endPreview } from "matchscope/shell/files"

/** @import { FilePreview, GraphAsRead } from "matchscope/types/server" */

const ACCEPTED = "accepted"
const LONG_NAME = 18
const MANY_COLUMNS = 9

/** Closed like this, the dialog goes at once and gives the focus back. */
const close = (/** @type {string} */ answer) => /** @type {HTMLDialogElement} */ (document.querySelector("dialog.preview")).close(answer)

/** @param {FilePreview} preview */
export function previewDialog(preview) {
  const { id, name, applies, graph, table } = preview
  const ready = graph !== null && !store.choosing
  const verb = applies ? "Apply" : "Open"
  const title = `${verb} ${name ? `“${name}”` : "this text"}`
  const cancel = () => close("")
  const accept = () => ready && close(ACCEPTED)
  const onclose = (/** @type {{ target: HTMLDialogElement }} */ { target }) => endPreview(target.returnValue === ACCEPTED)
  /** @param {KeyboardEvent & { target: Element }} event */
  const onkeydown = (event) => {
    if (event.key !== "Enter") return
    // A key still held from choosing the file must not accept it unseen.
    if (event.repeat) return event.preventDefault()
    if (event.target.matches("button, select")) return
    event.preventDefault()
    accept()
  }
  return h(
    "dialog.preview",
    { key: id, class: { tabular: table, wide: needsRoom(preview), waiting: store.choosing }, "aria-label": title, created: show, onclose, onkeydown },
    h("header.row", h("h2.grow", title), iconButton("close", "Close", cancel, { "data-tip": null })),
    h("div.preview-body", [
      h("div.sketch", { created: (/** @type {Element} */ element) => measure(element, "sketchSize") }, graph ? drawSketch(graph) : h("p.hint", "No graph to show")),
      h("div.findings", { tabindex: 0, role: "status" }, findings(preview)),
      table && tableSection(table),
    ]),
    h("footer.row", [
      h("span.grow"),
      button("Cancel", cancel),
      button(verb, accept, { class: { primary: true }, disabled: !ready }),
    ]),
  )
}

/**
 * A table's cells decide, since they are the same in every reading.
 * @param {FilePreview} preview
 */
function needsRoom({ table, graph }) {
  const rows = table?.cells.flatMap((cells) => cells.rows)
  const texts = rows ? rows.flatMap((row) => row.cells) : (graph?.sketch.names ?? [])
  return texts.filter((text) => text.length > LONG_NAME).length > 2 || rows?.some((row) => row.cells.length > MANY_COLUMNS)
}

/** @param {HTMLDialogElement} dialog */
function show(dialog) {
  dialog.showModal()
  const first = dialog.querySelector(".primary:enabled") ?? dialog.querySelector(".kinds input")
  if (first instanceof HTMLElement) first.focus({ preventScroll: true })
}

/** @param {FilePreview} preview */
function findings({ graph, refusal, doubts, notes, two_way }) {
  return [
    refusal && h("div.callout.refusal", { role: "alert" }, h("b", "It can’t be read this way"), h("p", inPageWords(refusal))),
    graph && summary(graph),
    doubts.length > 0 && h("div.callout.doubt", h("b", "Check this guess"), doubts.map((doubt) => h("p", inPageWords(doubt)))),
    two_way !== null && checkbox("Keep only two-way pairs", store.choosing?.two_way ?? two_way, (/** @type {boolean} */ only) => choose({ two_way: only })),
    notes.length > 0 && h("div", h("h3", "Assumed, skipped or ignored"), h("ul", notes.map((note) => h("li", inPageWords(note))))),
    graph && samples(graph),
  ]
}

/** @param {GraphAsRead} graph */
const summary = ({ classes, edges, format, shape }) =>
  h("div", h("p.counts", h("b", `${plural(classes, "class", "classes")}, ${plural(edges, "edge")}`), h("span.tag", format)), shape && h("p.shape", shape))

/** @param {GraphAsRead} graph */
const samples = ({ heading, samples, more }) =>
  samples.length > 0 &&
  h("div.samples", h("h3", heading), samples.map(([subject, said]) => h("p", h("b", subject), " ", h("span", said))), more && h("p", h("span", more)))
