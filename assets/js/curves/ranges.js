// Which values the axes span: those of the known points, held steady while they stream, until the user moves the view.

import { diverges, isSettled } from "matchscope/core/marks"
import { clamp, extent } from "matchscope/core/scales"
import { slidAt, sliding } from "matchscope/core/sliding"
import { store } from "matchscope/core/store"
import { glided, haltGlide } from "matchscope/curves/glide"
import { isLog } from "matchscope/curves/quantities"

/** @import { Quantity } from "matchscope/curves/quantities" */
/** @import { CurvePoint } from "matchscope/types/server" */
/** @typedef {number[]} Range Its low and high ends. */

// An exact regret can be 10⁻⁴⁰, which would flatten everything else.
const MOST_DECADES = 10
// While points stream, the axes change only once the arrivals have grown by this factor.
const GROWTH_TO_REFRAME = 3
// After a drag, they close in only on curves that span less than this share of them.
const LEAST_SHARE = 0.5

/** @typedef {{ subject: string, ranges: Range[], arrivals: number, basis: "guessed" | "known" | "before the edit" | "slid" }} Held */
/** @type {Held | null} */
let held = null
let lastStep = -Infinity

/**
 * Settled, or near enough that its delay is known within a factor of two.
 * @param {CurvePoint} point
 */
function isKnown(point) {
  const [low, high] = point.delay_ci ?? []
  return isSettled(point) || (!diverges(point) && low != null && high != null && high <= 2 * low)
}

/**
 * Round ends, at least a decade apart on a log axis.
 * @param {Quantity} quantity
 * @param {(number | null)[]} values
 * @returns {Range}
 */
export function rangeOf(quantity, values, mostDecades = MOST_DECADES) {
  if (!quantity.log) return snugRange(quantity, values.filter((value) => value != null))
  const [low, high] = extent(values.flatMap((value) => (value != null && value > 0 ? [Math.log10(value)] : [])))
  if (!isLog(quantity)) return [0, low > high ? 1 : 10 ** (Math.ceil(10 * high + 0.15) / 10)]
  if (low > high) return [0.1, 1]
  const margin = Math.max((1 - (high - low)) / 2, 0.08)
  const [bottom, top] = [Math.floor(4 * (low - margin)) / 4, Math.ceil(4 * (high + margin)) / 4]
  return [10 ** Math.max(bottom, top - mostDecades), 10 ** top]
}

/**
 * Rewards differ by a few hundredths, which an axis from 0 would hide.
 * @param {Quantity} quantity
 * @param {number[]} values
 */
function snugRange({ signed }, values) {
  if (!values.length) return [0, 1]
  const [low, high] = extent(values)
  const margin = Math.max(0.08 * (high - low), 0.01 * Math.max(high, -low)) || 1
  return [signed ? low - margin : Math.max(low - margin, 0), high + margin]
}

/**
 * The ranges that the picture opens on, one for each quantity.
 * @param {string} subject Ranges are held only while it stays the same.
 * @param {Quantity[]} quantities
 * @param {CurvePoint[]} points
 * @param {number[][]} wanted Further values to show, for each quantity.
 */
export function homeRanges(subject, quantities, points, wanted) {
  const { state, arrivals } = store.curves
  const known = points.filter(isKnown)
  const shown = known.length ? known : points
  const fitted = quantities.map((quantity, k) => {
    const values = [...shown.map(quantity.value), ...wanted[k]]
    return rangeOf(quantity, values.some(Boolean) ? values : points.map(quantity.value))
  })
  /** @type {Held} */
  const fresh = { subject, ranges: fitted, arrivals, basis: known.length ? "known" : "guessed" }
  if (held && lastStep !== slidAt()) held = { ...held, ranges: haltGlide(), arrivals: 0, basis: "slid" }
  lastStep = slidAt()
  if (held?.subject !== subject) held = fresh
  else if (sliding()) held = { ...held, arrivals: 0, basis: "slid" }
  else if (wasSlid()) held = afterSlide(held, fresh, quantities, state === "running" || state === "compiling" ? points.filter(isSettled) : shown)
  else held = state === "done" ? fresh : steadied(held, fresh, state === "paused")
  return glided(quantities, held.ranges, wasSlid())
}

/** Whether a slider has been dragged under these axes. They then change only when they must. */
export const wasSlid = () => held?.basis === "slid"

/**
 * @param {Held} old
 * @param {Held} fresh
 * @param {Quantity[]} quantities
 * @param {CurvePoint[]} points Those that must be in view.
 * @returns {Held}
 */
function afterSlide(old, fresh, quantities, points) {
  const done = store.curves.state === "done"
  if (!points.length || (!done && fresh.arrivals > old.arrivals && fresh.arrivals < GROWTH_TO_REFRAME * old.arrivals)) return old
  const ranges = quantities.map((quantity, k) => {
    const [range, fitted] = [old.ranges[k], fresh.ranges[k]]
    const span = (/** @type {Range} */ [low, high]) => (isLog(quantity) ? Math.log(high / low) : high - low)
    if (done && span(fitted) < LEAST_SHARE * span(range)) return fitted
    const values = points.flatMap((point) => quantity.value(point) || []).map((value) => clamp(value, fitted[0], fitted[1]))
    const [low, high] = extent(values)
    return [low < range[0] ? fitted[0] : range[0], high > range[1] ? fitted[1] : range[1]]
  })
  return String(ranges) === String(old.ranges) ? old : { ...old, ranges, arrivals: fresh.arrivals }
}

/**
 * @param {Held} old
 * @param {Held} fresh
 * @param {boolean} paused
 * @returns {Held}
 */
function steadied(old, fresh, paused) {
  const restarted = fresh.arrivals < old.arrivals
  if (old.basis === "guessed" && (restarted || fresh.basis === "known")) return fresh
  if (restarted) return steadied({ ...old, arrivals: 0, basis: "before the edit" }, fresh, paused)
  const fits = fresh.ranges.every(([low, high], k) => low >= old.ranges[k][0] && high <= old.ranges[k][1])
  if (fits || (fresh.basis === "guessed" && old.basis !== "guessed")) return old.arrivals ? old : { ...old, arrivals: fresh.arrivals }
  if (old.basis === "before the edit") return fresh
  if (!paused && fresh.arrivals < GROWTH_TO_REFRAME * old.arrivals) return old
  return { ...fresh, ranges: fresh.ranges.map((range, k) => extent([...range, ...old.ranges[k]])) }
}
