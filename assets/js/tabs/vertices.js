// Every vertex, in kernel and edge coordinates.

import { button, cells, hint, pagedRows, pending, tabDetail, table, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { allColumns, columnsSwitch } from "matchscope/core/extras"
import { alpha, edgeLabel, exactly, plural, rateCount } from "matchscope/core/format"
import { meaning, term, vertexKind } from "matchscope/core/glossary"
import { exactRates } from "matchscope/core/rates"
import { store, update } from "matchscope/core/store"
import { aim } from "matchscope/polytope/gestures"
import { theoryFacts } from "matchscope/tabs/facts"

// Past this many letters in their headings, a column for each edge is mostly zeros, far off to the right.
const MOST_HEADING_LETTERS = 120
const MOST_LISTED_EDGES = 3

export const exactCell = (text) => h("span", { "data-tip": text.length > 9 ? text : null, class: { zero: text === "0" } }, exactly(text))

const coordinates = (vertex) => (allColumns() ? vertex.alpha : [])

export function verticesTab() {
  const { drawing } = store
  const detail = tabDetail()
  if (!detail) return [theoryFacts(), pending()]
  const { rows, total, complete, essential, simple } = detail
  if (!total) return [theoryFacts(), hint(complete ? "There is no vertex: no non-negative matching rates use up these arrivals." : "The vertices are too many to list.")]
  const edges = [...Array(rateCount(drawing)).keys()]
  const columns = edges.length <= 30 && edges.map((e) => edgeLabel(drawing, e)).join("").length <= MOST_HEADING_LETTERS
  const edgeHeadings = columns ? edges.map((e) => h("span", whileOver({ litEdges: [e] }), edgeLabel(drawing, e))) : ["busiest edges"]
  const property = (subject, holds, name) => holds != null && [`. ${subject} is ${holds ? "" : "not "}`, term(name)]
  return [
    h("div.row", theoryFacts(), h("span.grow"), rows[0].alpha.length > 0 && columnsSwitch("α coordinates"), pagedRows(total).pager),
    h("p", [
      complete ? h("b", plural(total, "vertex", "vertices")) : [h("b", "A partial list:"), ` the vertices are too many, so here are ${total.toLocaleString("en")}`],
      property("The problem", essential, "essential"),
      property("The polytope", simple, "simple"),
      ". Hover a row to see its rates on the graph.",
    ]),
    table(
      ["", "kind", "", term("reward"), ...coordinates(rows[0]).map((_, axis) => alpha(axis)), ...edgeHeadings],
      rows.map((vertex) => vertexRow(vertex, columns)),
    ),
  ]
}

function busiest({ edges, values, exact }) {
  const order = [...edges.keys()].sort((a, b) => values[b] - values[a])
  const listed = (most) => order.slice(0, most).map((k) => `${edgeLabel(store.drawing, edges[k])}: ${exactly(exact[k])}`)
  const rest = (most) => (edges.length > most ? [`and ${edges.length - most} more`] : [])
  const tip = [`${plural(edges.length, "edge")} in use`, ...listed(20), ...rest(20)].join("\n")
  return h("span.one-line", { "data-tip": tip }, [...listed(MOST_LISTED_EDGES), ...rest(MOST_LISTED_EDGES)].join(", "))
}

function vertexRow(vertex, columns) {
  const { drawing, optimum, verdict } = store
  const { point } = vertex
  const over = whileOver({ shown: exactRates(`Rates at ${vertex.name}`, point, rateCount(drawing)) })
  const rates = columns
    ? Array.from({ length: rateCount(drawing) }, (_, e) => exactCell(point.exact[point.edges.indexOf(e)] ?? "0"))
    : [busiest(point)]
  // The pointer stays on the row, whose rates would hide the new rewards on the graph.
  const aimAndShow = (style) => aim(vertex, style).then(() => update({ shown: null }))
  const choose = (text, style) => button(text, () => aimAndShow(style), { class: { small: true }, "data-tip": meaning(style), ...over })
  const buttons = optimum && verdict?.dimension > 0 && [choose("Aim", "aligned"), choose("Adversarial", "adversarial")]
  const target = vertex.optimal && !optimum?.flat
  return h(
    "tr.vertex-row",
    { class: { target }, ...over },
    cells([
      [h("b", vertex.name), target && h("span.tag", optimum?.unique && !drawing.exits.length ? "target" : "optimal")],
      drawing.exits.length ? vertexKind(vertex) : term(`${vertexKind(vertex)} vertex`, vertexKind(vertex)),
      buttons,
      exactCell(vertex.reward),
      ...coordinates(vertex).map(exactCell),
      ...rates,
    ]),
  )
}
