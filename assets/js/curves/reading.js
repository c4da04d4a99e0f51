// What the curves say now, in one line. It speaks of settled points alone.

import { h, pressWord } from "matchscope/core/dom"
import { number } from "matchscope/core/format"
import { isSettled } from "matchscope/core/marks"
import { store } from "matchscope/core/store"
import { pickedSeries } from "matchscope/curves/choosing"
import { shownSeries } from "matchscope/curves/points"

/** @import { CurvePoint } from "matchscope/types/server" */

const strong = (/** @type {number | null} */ value) => h("b", {}, number(value, 2))

/** @param {CurvePoint[]} points */
const quickest = (points) => points.toSorted((a, b) => a.delay - b.delay || (a.regret ?? 0) - (b.regret ?? 0)).at(0)

/**
 * The settled point that loses least, and the quickest among equals. A loss that is only not seen yet is no result.
 * @param {CurvePoint[]} points
 */
export function bestSettled(points) {
  const settled = points.filter(isSettled)
  if (!store.curves.regret) return quickest(settled)
  const measured = settled.filter(hasLoss)
  const least = Math.min(...measured.map(({ regret }) => regret ?? Infinity))
  return quickest(measured.filter(({ regret }) => regret === least))
}

/** @param {CurvePoint} point */
const hasLoss = (point) => point.regret != null && point.zero !== "unseen"

export function curvesReading() {
  const { verdict, drawing, curves } = store
  if (!drawing.edges.length || !verdict || curves.state === "idle") return "Each point is a policy: its wait, against the reward it loses."
  if (verdict.stabilizable === false) return `No policy is stable here. ${pressWord()} a point to watch its queues grow.`
  const picked = pickedSeries()
  const settled = (picked ? [picked] : shownSeries()).flatMap(({ points }) => points).filter(isSettled)
  if (!curves.regret) {
    const why = verdict.dimension === 0 ? "With a single solution" : "The rewards are flat, so"
    const first = quickest(settled)
    return [`${why} only waits differ`, first && [picked ? ": this one's is " : ": the shortest is ", strong(first.delay), " time units"], "."]
  }
  const [first, best] = [quickest(settled.filter(hasLoss)), bestSettled(settled)]
  if (!first || !best) return `${picked ? "This curve has no" : "No"} settled result${curves.state === "done" ? " within the budget" : " yet"}.`
  if (best.regret === 0) return ["If items wait ", strong(best.delay), " time units, a policy loses ", h("b", {}, "no reward"), "."]
  const alike = number(first.regret, 2) === number(best.regret, 2) || number(first.delay, 2) === number(best.delay, 2)
  if (alike) return ["At best, items wait ", strong(best.delay), " time units and the reward lost is ", strong(best.regret), "."]
  return ["If items wait ", strong(best.delay), " time units, not ", strong(first.delay), ", the reward lost falls from ", strong(first.regret), " to ", strong(best.regret), "."]
}
