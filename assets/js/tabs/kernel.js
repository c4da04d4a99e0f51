// The kernel's basis and origin, and what moves an edge of fixed rate.

import { adjust } from "matchscope/core/connection"
import { button, cells, hint, pagedRows, pending, segments, select, tabDetail, table, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { edgeLabel, edgeList, exactly } from "matchscope/core/format"
import { term } from "matchscope/core/glossary"
import { shortNames } from "matchscope/core/names"
import { store, update } from "matchscope/core/store"
import { theoryFacts } from "matchscope/tabs/facts"

const MOST_TERMS = 12
const ORIGINS = [
  ["maximin", "Maximin", "The solution whose smallest rate is largest"],
  ["least-squares", "Least squares", "The solution nearest to zero, which can have negative rates"],
]

export function kernelTab() {
  const { settings, verdict } = store
  const detail = tabDetail()
  if (!detail) return [theoryFacts(), pending()]
  const formulas = settings.labels === "formulas"
  return [
    h("div.row", theoryFacts(), h("span.grow"), pagedRows(verdict?.dimension ?? 0).pager),
    detail.vectors.length
      ? table(["axis", "shape", [term("kernel", "direction"), ": choose an axis to light it on the graph"]], detail.vectors.map(vectorRow))
      : hint("The kernel has no direction: the arrival rates leave no freedom."),
    h("div.row.wrap", [
      verdict?.dimension > 0 && [
        term("origin", "Origin"),
        segments("Origin", settings.origin, ORIGINS, (origin) => adjust({ origin })),
        button("Another spanning tree", () => adjust({ tree: settings.tree + 1 }), { "data-tip": "Each tree gives a basis of the same kernel; small graphs have few" }),
        settings.tree !== 0 && button("The first tree", () => adjust({ tree: 0 })),
      ],
      button("Formulas on the graph", () => adjust({ labels: formulas ? "rates" : "formulas" }), { "aria-pressed": formulas }),
    ]),
    influence(detail),
  ]
}

function vectorRow(vector, row) {
  const terms = vector.edges.map((e, k) => {
    const size = Math.abs(vector.signs[k])
    return `${vector.signs[k] > 0 ? "+" : "−"}${size === 1 ? "" : size}(${edgeLabel(store.drawing, e)})`
  })
  const chosen = store.chosenAxis === row
  const choose = button(vector.name, () => update({ chosenAxis: chosen ? null : row }), { "aria-pressed": chosen, class: { small: true } })
  return h("tr", whileOver({ cycle: vector }), cells([choose, vector.shape, h("span.terms", terms.slice(0, MOST_TERMS).map((text) => h("span", text)), terms.length > MOST_TERMS && `and ${terms.length - MOST_TERMS} more`)]))
}

function influence({ fixed, edge, influence }) {
  const { drawing } = store
  if (!fixed.length) return hint("No edge has a ", term("fixed"), " rate.")
  const movers = (sign) => {
    const those = (influence ?? []).flatMap((text, i) => (Math.sign(parseFloat(text)) === sign ? [`${shortNames(drawing.names).listed[i]} (${exactly(text)})`] : []))
    return [...those.slice(0, 6), ...(those.length > 6 ? [`${those.length - 6} more`] : [])].join(", ") || "no class"
  }
  const options = fixed.slice(0, 200).map((e) => [String(e), edgeLabel(drawing, e)])
  const choose = (value) => {
    update({ showInfluence: true })
    adjust({ edge: Number(value) })
  }
  return h("div.row.wrap", [
    h("span", { "data-tip": edgeList(drawing, fixed, 30) }, "Edges of ", term("fixed"), " rate:"),
    select("Edge of fixed rate", String(edge), options, choose),
    influence && [
      h("span", "is raised by ", h("b", movers(1)), " and lowered by ", h("b", movers(-1)), "."),
      button("Show on the graph", () => update({ showInfluence: !store.showInfluence }), { "aria-pressed": !!store.showInfluence }),
    ],
  ])
}
