// The optimal face, with its prices and reduced rewards.

import { cells, hint, pagedRows, pending, tabDetail, table, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { edgeLabel, edgeList, exactly, rateCount, shorten } from "matchscope/core/format"
import { term, vertexKind } from "matchscope/core/glossary"
import { store } from "matchscope/core/store"
import { earning, perText } from "matchscope/core/units"
import { theoryFacts } from "matchscope/tabs/facts"
import { exactCell } from "matchscope/tabs/vertices"

export function optimumTab() {
  const { drawing, optimum, verdict } = store
  if (verdict?.stabilizable === false) return [theoryFacts(), hint("No policy is stable, so there is no best reward to aim at.")]
  const detail = tabDetail()
  if (!detail?.edges || !optimum) return [theoryFacts(), pending()]
  const edgeRow = ({ edge, reward, rate, reduced }) =>
    h("tr", whileOver({ litEdges: [edge] }), cells([edgeLabel(drawing, edge), ...[reward, reduced, rate].map(exactCell)]))
  const { pager } = pagedRows(Math.max(drawing.names.length, rateCount(drawing)))
  const columns = h("div.columns.optimum", [
    h("div.prose", summary(optimum, detail)),
    detail.edges.length > 0 && table(["edge", term("reward"), term("reduced reward", "reduced"), "rate"], detail.edges.map(edgeRow)),
    detail.prices.length > 0 && table(["class", term("shadow price")], detail.prices.map(([i, price]) => h("tr", cells([shorten(drawing.names[i], 32), exactCell(price)])))),
  ])
  return [h("div.row", theoryFacts(), h("span.grow"), pager), columns]
}

function summary(optimum, { face, position_gap, filter_stable }) {
  const impatient = store.drawing.exits.length > 0
  const most = store.ceiling?.most
  const kind = impatient ? "vertex" : term(`${vertexKind(optimum)} vertex`)
  const where = optimum.unique
    ? ["at a single ", kind, "."]
    : optimum.flat
      ? "everywhere: the rewards are flat, so there is no regret."
      : ["on a whole face, which uses ", h("span.term", whileOver({ litEdges: face }), face.length > 8 ? `${face.length} edges` : edgeList(store.drawing, face, 8)), "."]
  return [
    h("p", "The best reward is ", h("b", exactly(optimum.reward)), ` ${store.drawing.reward_unit} ${perText(store.drawing.time_unit)}, `.replace("  ", " "), where),
    impatient && h("p", "Here giving up counts as an edge that pays minus the penalty.", !optimum.flat && " No policy chooses it, so this reward is an upper bound, usually out of reach. Regret is measured from it."),
    most != null && most < (store.curves.best_reward ?? 0) && h("p", "In fact, no policy earns more than ", h("b", earning(most, 4)), "."),
    !optimum.flat && !impatient && !store.curves.clock &&
      h("p", filter_stable ? "A stable policy, filter, reaches it with zero regret." : "No stable policy reaches it: less regret costs more delay."),
    position_gap && h("p", "The ", term("general position gap"), " is ", h("b", exactly(position_gap)), "."),
  ]
}
