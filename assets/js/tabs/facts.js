// The three facts that head each page of the Theory tab: the graph's type, the dimension and the CRP gap.

import { whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { exactly } from "matchscope/core/format"
import { meaning, term } from "matchscope/core/glossary"
import { store } from "matchscope/core/store"

export function theoryFacts() {
  const { verdict } = store
  if (!verdict || verdict.cause === "empty") return null
  const { type, dimension, gap } = verdict
  const bottleneck = whileOver({ showBottleneck: true })
  return h("span.theory-facts", [
    h("span.chip", type === "neither" ? term("neither", "neither surjective nor injective") : [term(type), " graph"]),
    h("span.chip", term("dimension"), " ", h("b", dimension)),
    gap &&
      h("span.chip", bottleneck, [
        h("span.term", { tabindex: 0, "data-tip": meaning("CRP gap"), ...bottleneck }, "CRP gap"),
        " ",
        h("b", gap.value === "inf" ? "∞" : exactly(gap.value)),
      ]),
  ])
}
