// The whole problem as text to edit, or to paste another format over.

import { act } from "matchscope/core/connection"
import { button, hint, tabDetail } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store, update } from "matchscope/core/store"
import { openBlob } from "matchscope/shell/files"

async function apply() {
  if (await openBlob(new Blob([store.draft]), "apply_text")) update({ draft: null })
}

export function textTab() {
  const { draft } = store
  const describe = (field, label, props) =>
    h("textarea", {
      "aria-label": label,
      placeholder: label,
      value: store.drawing[field],
      oninput: ({ target }) => (target.editing = true),
      onchange: ({ target }) => act("describe", { [field]: target.value }).then(() => (target.editing = false)),
      ...props,
    })
  return h("div.text-page", [
    h("textarea.source", {
      "aria-label": "The graph as text",
      spellcheck: "false",
      wrap: "off",
      readonly: draft == null && !tabDetail(),
      value: draft ?? tabDetail()?.text ?? "",
      oninput: ({ target }) => update({ draft: target.value }),
      onkeydown: (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && draft != null && apply(),
    }),
    h("div.prose", [
      h("div.row", [
        button("Apply", apply, { class: { primary: true }, disabled: draft == null, "data-tip": "Ctrl+Enter" }),
        button("Discard changes", () => update({ draft: null }), { disabled: draft == null }),
      ]),
      hint("Edit the text, or paste over it: cells from a spreadsheet, a printed matrix or list of edges, or a graph file."),
      describe("title", "Title", { rows: 1 }),
      describe("notes", "Notes", { rows: 2, class: { notes: true } }),
    ]),
  ])
}
