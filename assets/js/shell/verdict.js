// The verdict with its reason and repairs.

import { act } from "matchscope/core/connection"
import { button, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { exactly } from "matchscope/core/format"
import { meaning, term } from "matchscope/core/glossary"
import { store } from "matchscope/core/store"
import { hidden } from "matchscope/graph/scene"

export function verdictBar() {
  const { verdict, theory } = store
  const stop = theory.busy && h("span.computing", "Computing… ", button("Stop", () => act("stop_theory")))
  if (!verdict) return [h("div.verdict.grow", h("span.reason", theory.error ?? "Analysing the graph…")), stop]
  const { stabilizable, reason, cause, gap, repairs = [] } = verdict
  const looks = { good: stabilizable, bad: !stabilizable && cause !== "empty" }
  return [
    h("div.verdict.grow", { role: "status" }, [
      h("strong", { class: looks, "data-tip": meaning("stabilizable") }, stabilizable ? "Stabilizable" : `Not stabilizable${cause === "empty" ? " yet" : ""}`),
      " ",
      h("span.reason", { "data-tip": reason.length > 110 ? reason : null }, reason),
    ]),
    stop,
    !hidden("editing") &&
      repairs.map(({ kind, label }) =>
        button(REPAIRS[kind], () => act("repair", { kind }), { class: { repair: true }, "data-tip": `Make it stabilizable\n${label}` }),
      ),
    cause !== "empty" && [
      h("span.chip", verdict.type === "neither" ? term("neither", "neither surjective nor injective") : [term(verdict.type), " graph"]),
      h("span.chip", term("dimension"), " ", h("b", verdict.dimension)),
      gap && h("span.chip", whileOver({ showBottleneck: true }), [
        h("span.term", { tabindex: 0, "data-tip": meaning("CRP gap"), ...whileOver({ showBottleneck: true }) }, "CRP gap"),
        " ",
        h("b", gap.value === "inf" ? "∞" : exactly(gap.value)),
      ]),
    ],
  ]
}

const REPAIRS = { rates: "Fix the rates", edge: "Add an edge", discard: "Allow discards" }
