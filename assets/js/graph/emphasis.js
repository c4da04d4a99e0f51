// What the graph is showing right now: whose rates, which labels, and what is lit.

import { edgeLabel, exactly, minus } from "matchscope/core/format"
import { isSettled } from "matchscope/core/marks"
import { exactRates, measuredRates } from "matchscope/core/rates"
import { store } from "matchscope/core/store"
import { watching } from "matchscope/graph/scene"

const signed = (value) => (value > 0 ? `+${value}` : minus(value))

/** `{caption, values?, texts?, signs?}`: per edge, a rate for its width, a label and a sign for its colour. */
export function edgeEmphasis() {
  const { drawing, settings, shown } = store
  const m = drawing.edges.length
  const cycle = store.cycle ?? (settings.tab === "kernel" ? store.detail?.vectors?.[store.chosenAxis] : null)
  // A hover can outlive the edit that changed the edges.
  if (shown?.values.length === m) return shown
  if (cycle) {
    const signs = new Array(m).fill(0)
    cycle.edges.forEach((e, k) => (signs[e] = cycle.signs[k]))
    return { caption: `${cycle.name}: ${cycle.shape}`, signs, texts: signs.map((sign) => (sign ? signed(sign) : "")) }
  }
  if (watching()) return { caption: `Watching ${store.watch.label}` }
  const rates = restingRates(m)
  const { values } = rates ?? {}
  if (settings.labels === "rates") return rates ?? { caption: "" }
  if (settings.labels === "rewards") return { values, caption: "Rewards", texts: drawing.rewards.map((r) => exactly(r, 7)) }
  return { values, caption: store.annotations?.caption ?? "", texts: store.annotations?.texts }
}

/** The rates that the open tab is about, or else the optimum's. */
function restingRates(m) {
  const { settings, steer, optimum } = store
  const run = settings.tab === "run" && store.run
  if (settings.tab === "steer" && steer) return exactRates("Rates at the probe", steer.target, m)
  if (run?.rates?.length === m) return measuredRates(`Rates of ${run.point.label}${isSettled(run.point) ? "" : " so far"}`, run.rates)
  return optimum && exactRates(ratesCaption(optimum), optimum.point, m)
}

function ratesCaption(optimum) {
  if (store.verdict?.dimension === 0) return "The only matching rates"
  return optimum.unique ? "Rates at the target" : "Rates at one of the optimal vertices"
}

/** `{caption, minus, plus, texts?}`: two sets of classes to colour, or null. */
export function classEmphasis() {
  const { verdict, detail, settings, drawing } = store
  if (store.showInfluence && settings.tab === "kernel" && detail?.influence) {
    const { influence, edge } = detail
    const those = (sign) => influence.flatMap((text, i) => (Math.sign(parseFloat(text)) === sign ? [i] : []))
    const texts = influence.map((text) => (parseFloat(text) > 0 ? `+${text}` : minus(text)))
    return { caption: `Effect of each λ on ${edgeLabel(drawing, edge)}`, minus: those(-1), plus: those(1), texts }
  }
  if (!verdict || !drawing.edges.length) return null
  if (!verdict.stabilizable) {
    const caption = {
      bipartite: "The two sides: ■ and ●",
      bottleneck: "■ outpace their partners ●",
      isolated: "■ can't be matched",
    }[verdict.cause]
    const texts = caption ? null : verdict.certificate?.map((text) => `y = ${exactly(text, 6)}`)
    return { caption: caption ?? "The certificate's weights y", minus: verdict.overloaded, plus: verdict.partners, texts }
  }
  if (store.showBottleneck && verdict.gap?.bottleneck.length) {
    return { caption: "Bottleneck ■ and its neighbours ●", minus: verdict.gap.bottleneck, plus: verdict.gap.neighbours }
  }
  return null
}
