// What the graph is showing right now: whose rates, which labels, and what is lit.

import { edgeLabel, exactly, exitReward, minus, rateCount } from "matchscope/core/format"
import { isSettled } from "matchscope/core/marks"
import { exactRates, measuredRates } from "matchscope/core/rates"
import { store } from "matchscope/core/store"
import { watching } from "matchscope/graph/scene"
import { hasOutcomes, shownOutcomes } from "matchscope/outcomes/shown"

const MOST_LABELLED_GATES = 8
const FAULTS = {
  bipartite: ["The two sides: ■ and ●", "Every match takes one ■ and one ●, so a surplus on either side stays."],
  bottleneck: ["■ outpace their partners ●", "The ■ classes arrive at least as fast as their partners ● can take them."],
  isolated: ["■ can't be matched", "The ■ classes have no edge, so their items wait for ever."],
}
const CERTIFIED = ["The certificate's weights y", "The weights y show a mix of queues that matching can't keep down."]

const signed = (value) => (value > 0 ? `+${value}` : minus(value))

/** An `EdgeEmphasis`: per edge, a rate for its width, a label and a sign for its colour. */
export function edgeEmphasis() {
  const { drawing, settings, shown } = store
  const m = rateCount(drawing)
  const cycle = store.cycle ?? (settings.tab === "kernel" ? store.detail?.vectors?.[store.chosenAxis] : null)
  // A hover can outlive the edit that changed the edges.
  if (shown?.values.length === m) return shown
  if (cycle) {
    const signs = new Array(m).fill(0)
    cycle.edges.forEach((e, k) => (signs[e] = cycle.signs[k]))
    return { caption: `${cycle.name}: ${cycle.shape}`, signs, texts: signs.map((sign) => (sign ? signed(sign) : "")) }
  }
  if (watching()) return watchedEdges(m)
  const rates = restingRates(m)
  const widths = { values: rates?.values, rates: rates?.texts }
  if (settings.labels === "rates") return { caption: "", ...rates, ...widths }
  if (settings.labels === "rewards") return { ...widths, caption: "Rewards", texts: [...drawing.rewards, ...drawing.exits.map((i) => exitReward(drawing, i))].map((r) => exactly(r, 7)) }
  return { ...widths, caption: store.annotations?.caption ?? "", texts: store.annotations?.texts ?? undefined }
}

/** Under a filter, the edges that it closes look closed, and say so if they are few. */
function watchedEdges(m) {
  const { label, closed, opened } = store.watch
  const caption = `Watching ${label}`
  const filtered = closed.length + opened.length
  if (!filtered) return { caption }
  const texts = new Array(m).fill("")
  for (const e of closed) texts[e] = "closed"
  for (const e of opened) texts[e] = "open"
  return { caption, closed: texts.map((text) => text === "closed"), texts: filtered > MOST_LABELLED_GATES ? [] : texts }
}

/** The rates that the open tab is about, or else the optimum's. */
function restingRates(m) {
  const { settings, steer, optimum } = store
  const run = settings.tab === "run" && store.run
  if (settings.tab === "steer" && steer) return exactRates("Rates at the probe", steer.target, m)
  if (run?.rates?.length === m) return measuredRates(`Rates of ${run.point.label}${isSettled(run.point) ? "" : " so far"}`, run.rates)
  if (hasOutcomes()) {
    const shown = shownOutcomes()
    const point = shown?.outcomes.point
    return point?.rates?.length === m ? measuredRates(`${point.label}${shown.old ? ", before the edit" : isSettled(point) ? "" : ", so far"}`, point.rates) : null
  }
  if (!optimum) return null
  const [caption, plainly] = optimumWords(optimum)
  return { ...exactRates(caption, optimum.point, m), plainly }
}

function optimumWords(optimum) {
  if (store.drawing.exits.length) return ["Rates at the bound on reward", "at the bound on reward"]
  if (store.verdict?.dimension === 0) return ["The only matching rates", "in the only way that uses every item"]
  if (optimum.unique) return ["Rates at the target", "to earn the most"]
  return ["Rates at one of the optimal vertices", "in one of the ways to earn the most"]
}

/** A `ClassEmphasis`, or null. */
export function classEmphasis() {
  const { verdict, detail, settings, drawing } = store
  if (store.showInfluence && settings.tab === "kernel" && detail?.influence) {
    const { influence, edge } = detail
    const those = (sign) => influence.flatMap((text, i) => (Math.sign(parseFloat(text)) === sign ? [i] : []))
    const texts = influence.map((text) => (parseFloat(text) > 0 ? `+${text}` : minus(text)))
    const name = edgeLabel(drawing, edge)
    const reading = `How the rate of ${name} moves when a class's λ grows by 1.`
    return { caption: `Effect of each λ on ${name}`, reading, minus: those(-1), plus: those(1), texts }
  }
  if (!verdict || !drawing.edges.length) return null
  if (verdict.stabilizable === false) {
    const [caption, reading] = FAULTS[verdict.cause] ?? CERTIFIED
    const texts = verdict.cause in FAULTS ? null : verdict.certificate?.map((text) => `y = ${exactly(text, 6)}`)
    return { caption, reading, minus: verdict.overloaded, plus: verdict.partners, texts }
  }
  if (store.showBottleneck && verdict.gap?.bottleneck.length) {
    const reading = "The ■ classes come nearest to outpacing their partners ●."
    return { caption: "Bottleneck ■ and its neighbours ●", reading, minus: verdict.gap.bottleneck, plus: verdict.gap.neighbours }
  }
  return null
}
