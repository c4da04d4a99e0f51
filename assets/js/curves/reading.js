// What the curves say now, in one line. It speaks of settled points alone.

import { h, pressWord } from "matchscope/core/dom"
import { number } from "matchscope/core/format"
import { isSettled } from "matchscope/core/marks"
import { sliding } from "matchscope/core/sliding"
import { store } from "matchscope/core/store"
import { duration, earning } from "matchscope/core/units"
import { acrossEdits, offTheAxes } from "matchscope/curves/before"
import { pickedSeries } from "matchscope/curves/choosing"
import { shownSeries } from "matchscope/curves/points"
import { LOST, percent, REWARD, uprightQuantity } from "matchscope/curves/quantities"

/** @import { CurvePoint } from "matchscope/types/server" */

const wait = (/** @type {CurvePoint} */ { delay }, named = true) => [h("b", {}, duration(delay, 2)), named && !store.drawing.time_unit && " time units"]
const loss = (/** @type {CurvePoint} */ { regret }, per = true) => h("b", {}, earning(regret, 2, per))

/** @param {CurvePoint[]} points */
const quickest = (points) => points.toSorted((a, b) => a.delay - b.delay || (a.regret ?? 0) - (b.regret ?? 0)).at(0)

/**
 * The settled point of least regret, then least delay. A run that has merely seen no loss yet is left out.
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

/** @type {ReturnType<typeof acrossEdits<unknown>>} */
const keep = acrossEdits()

export function curvesReading() {
  const { verdict, curves } = store
  const picked = pickedSeries()
  const points = (picked ? [picked] : shownSeries()).flatMap((curve) => curve.points)
  const settled = points.filter(isSettled)
  const now = sentence(settled, Boolean(picked))
  // In mid-drag, the first few points to settle would make the sentence flicker.
  const enough = settled.length > (sliding() ? points.length / 2 : 0) || ["done", "idle"].includes(curves.state)
  const old = keep(settled.length ? now : null, () => Boolean(verdict) && enough)
  return old && verdict?.stabilizable !== false && !offTheAxes() ? h("span.old", {}, "Before the edit: ", old) : now
}

/**
 * @param {CurvePoint[]} settled
 * @param {boolean} picked
 */
function sentence(settled, picked) {
  const { verdict, drawing, curves } = store
  if (!drawing.edges.length || !verdict || curves.state === "idle") return "Each point is a policy: its wait, against the reward it loses."
  if (verdict.stabilizable === false) return `No policy is stable here.${offTheAxes() ? "" : ` ${pressWord()} a point to watch its queues grow.`}`
  const upright = uprightQuantity()
  if (!upright || (offTheAxes() && upright !== LOST)) {
    if (!verdict.stabilizable && curves.best_reward == null) return "There is no best reward to measure from, so only waits are shown."
    const why = verdict.dimension === 0 ? "With a single solution" : "The rewards are flat, so"
    const first = quickest(settled)
    return [`${why} only waits differ`, first && [picked ? ": this one's is " : ": the shortest is ", wait(first)], "."]
  }
  const none = `${picked ? "This curve has no" : "No"} settled result${curves.state === "done" ? " within the budget" : " yet"}.`
  if (upright === LOST) return aboutLosses(settled) ?? none
  const [first, best] = [quickest(settled.filter(hasLoss)), bestSettled(settled)]
  if (!first || !best) return none
  if (curves.impatient || upright === REWARD) return aboutWaiting(settled.filter(hasLoss), first, best)
  if (best.regret === 0) return ["If items wait ", wait(best), ", a policy loses ", h("b", {}, "no reward"), "."]
  const alike = number(first.regret, 2) === number(best.regret, 2) || number(first.delay, 2) === number(best.delay, 2)
  if (alike) return ["At best, items wait ", wait(best), " and the reward lost is ", loss(best), "."]
  return ["If items wait ", wait(best), ", not ", wait(first, false), ", the reward lost falls from ", loss(first, false), " to ", loss(best), "."]
}

/**
 * Whether a run loses more reward than another, beyond both intervals and by enough to read.
 * @param {CurvePoint} point
 * @param {CurvePoint} other
 */
function clearlyWorse(point, other) {
  const least = point.regret_ci ? point.regret_ci[0] : point.regret
  const most = other.regret_ci ? other.regret_ci[1] : other.regret
  return least != null && most != null && least > 1.01 * most
}

/**
 * Whether waiting pays, and up to where. It has stopped only if the best run's own policy does worse by waiting longer.
 * @param {CurvePoint[]} settled
 * @param {CurvePoint} first
 * @param {CurvePoint} best
 */
function aboutWaiting(settled, first, best) {
  const earned = uprightQuantity() === REWARD
  const [what, improves, worsens] = earned ? ["the reward", "rises", "falls"] : ["the reward lost", "falls", "rises"]
  /** @type {(point: CurvePoint, digits: number, per?: boolean) => string} */
  const written = (point, digits, per = false) => earning(earned ? point.reward : point.regret, digits, per)
  const digits = [3, 4, 5].find((count) => written(first, count) !== written(best, count)) ?? 3
  const [from, to] = [first, best].map((point) => h("b", {}, written(point, digits, point === best)))
  /** @param {CurvePoint} point */
  const waitsInVain = (point) => settled.includes(point) && point.delay > 1.01 * best.delay && clearlyWorse(point, best)
  if (!clearlyWorse(first, best) || number(first.delay, 2) === number(best.delay, 2)) {
    const opening = settled.some(waitsInVain) ? "Waiting longer doesn't pay in these runs: at best" : "At best"
    return [opening, ", items wait ", wait(best), ` and ${what} is `, to, "."]
  }
  const change = [`${what} ${improves} from `, from, " to ", to]
  const turns = shownSeries().some(({ points }) => points.includes(best) && points.some(waitsInVain))
  if (turns) return ["Waiting stops paying near ", wait(best), ": ", change, `, then ${worsens}.`]
  return ["If items wait ", wait(best), ", not ", wait(first, false), ", ", change, "."]
}

/** @param {CurvePoint[]} settled */
function aboutLosses(settled) {
  const [fewest, best] = [settled.toSorted((a, b) => (a.lost ?? 0) - (b.lost ?? 0)).at(0), store.curves.regret && bestSettled(settled)]
  if (!fewest) return null
  const [least, richest] = [fewest, best || fewest].map(({ lost }) => percent(lost ?? 0))
  return ["Settled runs lose ", h("b", {}, least), " of the items or more", richest !== least && [". The one that earns most loses ", h("b", {}, richest)], "."]
}
