// The optimal face, with its prices and reduced rewards.

import { cells, hint, pagedRows, pending, tabDetail, table, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { edgeLabel, edgeList, exactly, shorten } from "matchscope/core/format"
import { term, vertexKind } from "matchscope/core/glossary"
import { store } from "matchscope/core/store"
import { exactCell } from "matchscope/tabs/vertices"

export function optimumTab() {
  const { drawing, optimum, verdict } = store
  if (verdict?.stabilizable === false) return hint("Only a stabilizable problem has an optimum.")
  const detail = tabDetail()
  if (!detail?.edges || !optimum) return pending()
  const edgeRow = ({ edge, rate, reduced }) =>
    h("tr", whileOver({ litEdges: [edge] }), cells([edgeLabel(drawing, edge), ...[drawing.rewards[edge], reduced, rate].map(exactCell)]))
  return h("div.columns", [
    h("div.prose", summary(optimum, detail), pagedRows(Math.max(drawing.names.length, drawing.edges.length)).pager),
    table(["edge", term("reward"), term("reduced reward", "reduced"), "rate"], detail.edges.map(edgeRow)),
    table(["class", term("shadow price")], detail.prices.map(([i, price]) => h("tr", cells([shorten(drawing.names[i], 16), exactCell(price)])))),
  ])
}

function summary(optimum, { face, position_gap, filter_stable }) {
  const kind = term(`${vertexKind(optimum)} vertex`)
  const where = optimum.unique
    ? ["at a single ", kind, "."]
    : optimum.flat
      ? "everywhere: the rewards are flat, so there is no regret."
      : ["on a whole face, which uses ", h("span.term", whileOver({ litEdges: face }), edgeList(store.drawing, face, 8)), "."]
  return [
    h("p", "The best reward is ", h("b", exactly(optimum.reward)), " per unit of time, ", where),
    !optimum.flat &&
      h("p", filter_stable ? "A stable policy, filter, reaches it with zero regret." : "No stable policy reaches it: less regret costs more delay."),
    position_gap && h("p", "The ", term("general position gap"), " is ", h("b", exactly(position_gap)), "."),
  ]
}
