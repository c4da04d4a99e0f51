// The edges as a table: edit them without a mouse, and read each one's range, formula and inequality.

import { act } from "matchscope/core/connection"
import { button, cells, field, iconButton, pagedRows, tabDetail, table, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { edgeLabel, edgeNames, shorten } from "matchscope/core/format"
import { term } from "matchscope/core/glossary"
import { store } from "matchscope/core/store"
import { hidden } from "matchscope/graph/scene"
import { exactCell } from "matchscope/tabs/vertices"

const written = (names) => names.map((name) => (/[\s,;"–]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name)).join(" ")

/** Class names apart by spaces, commas or dashes; quotes keep a name with those together. */
function namesIn(text) {
  const words = [...text.matchAll(/"((?:[^"]|"")*)"|[^\s,;–]+/g)]
  return words.flatMap(([word, inQuotes]) => {
    if (inQuotes !== undefined) return [inQuotes.replaceAll('""', '"')]
    return store.drawing.names.includes(word) ? [word] : word.split("-").filter(Boolean)
  })
}

async function addEdge(event) {
  event.preventDefault()
  const input = event.target.elements.classes
  const { error } = await act("add_edge", { names: namesIn(input.value) })
  if (!error) input.value = ""
}

export function edgesTab() {
  const { indices, pager } = pagedRows(store.drawing.edges.length)
  return [
    h("form.row", { onsubmit: addEdge }, [
      !hidden("editing") && [
        h("input.field.long", { name: "classes", "aria-label": "Classes of a new edge", placeholder: "classes, such as 1 2", autocomplete: "off" }),
        h("button", { type: "submit" }, "Add edge"),
      ],
      button("Flat rewards", () => act("flat_rewards"), { "data-tip": "Pay 1 for each item matched, on every edge" }),
      h("span.hint.grow", "One class makes a discard; a class may repeat."),
      pager,
    ]),
    indices.length > 0 &&
      table(["classes", term("reward"), "min", "max", "rate in kernel coordinates", term("tight"), term("irredundant"), ""], indices.map(edgeRow)),
  ]
}

function edgeRow(e) {
  const { drawing } = store
  const [names, label] = [edgeNames(drawing, e), edgeLabel(drawing, e)]
  const { range, formula, fixed, tight, irredundant } = tabDetail()?.rows[e] ?? {}
  const answer = (holds) => (holds == null ? "–" : holds ? "yes" : "no")
  const locked = hidden("editing")
  return h(
    "tr",
    whileOver({ litEdges: [e] }),
    cells([
      field(`Classes of edge ${label}`, written(names), (text) => act("change_edge", { names, to: namesIn(text) }), { class: { long: true }, disabled: locked }),
      field(`Reward of edge ${label}`, drawing.rewards[e], (reward) => act("set_reward", { names, reward })),
      ...(range?.map(exactCell) ?? ["–", "–"]),
      [shorten(formula ?? "–", 48), fixed && h("span.tag", term("fixed"))],
      answer(tight),
      answer(irredundant),
      !locked && iconButton("close", `Delete edge ${label}`, () => act("remove_edge", { names }), { class: { quiet: true } }),
    ]),
  )
}
