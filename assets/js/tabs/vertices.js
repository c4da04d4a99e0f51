// Every vertex, in kernel and edge coordinates.

import { button, cells, hint, pagedRows, pending, tabDetail, table, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { alpha, edgeLabel, exactly, plural, shorten } from "matchscope/core/format"
import { meaning, term, vertexKind } from "matchscope/core/glossary"
import { exactRates } from "matchscope/core/rates"
import { store } from "matchscope/core/store"
import { aim } from "matchscope/polytope/gestures"

const MOST_EDGE_COLUMNS = 30

export const exactCell = (text) => h("span", { "data-tip": text.length > 9 ? text : null, class: { zero: text === "0" } }, exactly(text))

export function verticesTab() {
  const { drawing } = store
  const detail = tabDetail()
  if (!detail) return pending()
  const { rows, total, complete, essential, simple } = detail
  if (!total) return hint(complete ? "There is no vertex: no non-negative matching rates use up these arrivals." : "The vertices are too many to list.")
  const columns = drawing.edges.length <= MOST_EDGE_COLUMNS
  const edgeHeadings = columns ? drawing.edges.map((_, e) => h("span", whileOver({ litEdges: [e] }), edgeLabel(drawing, e))) : ["edges in use"]
  const property = (subject, holds, name) => holds != null && [`. ${subject} is ${holds ? "" : "not "}`, term(name)]
  return [
    h("div.row", [
      h("p.grow", [
        complete ? h("b", plural(total, "vertex", "vertices")) : [h("b", "A partial list:"), ` the vertices are too many, so here are ${total.toLocaleString("en")}`],
        property("The problem", essential, "essential"),
        property("The polytope", simple, "simple"),
        ". Hover a row to see its rates on the graph.",
      ]),
      pagedRows(total).pager,
    ]),
    table(
      ["", "kind", "", term("reward"), ...rows[0].alpha.map((_, axis) => alpha(axis)), ...edgeHeadings],
      rows.map((vertex) => vertexRow(vertex, columns)),
    ),
  ]
}

function vertexRow(vertex, columns) {
  const { drawing, optimum, verdict } = store
  const { point } = vertex
  const over = whileOver({ shown: exactRates(`Rates at ${vertex.name}`, point, drawing.edges.length) })
  const rates = columns
    ? drawing.edges.map((_, e) => exactCell(point.exact[point.edges.indexOf(e)] ?? "0"))
    : [shorten(point.edges.slice(0, 12).map((e, k) => `${edgeLabel(drawing, e)}: ${exactly(point.exact[k])}`).join(", "), 90)]
  const choose = (text, style) => button(text, () => aim(vertex, style), { class: { small: true }, "data-tip": meaning(style), ...over })
  const buttons = verdict?.stabilizable && verdict.dimension > 0 && [choose("Aim", "aligned"), choose("Adversarial", "adversarial")]
  const target = vertex.optimal && !optimum?.flat
  return h(
    "tr.vertex-row",
    { class: { target }, ...over },
    cells([
      [h("b", vertex.name), target && h("span.tag", optimum?.unique ? "target" : "optimal")],
      term(`${vertexKind(vertex)} vertex`, vertexKind(vertex)),
      buttons,
      exactCell(vertex.reward),
      ...vertex.alpha.map(exactCell),
      ...rates,
    ]),
  )
}
