// Which values the axes span: those of the known points, held steady while they stream, until the user moves the view.

import { diverges, isSettled } from "matchscope/core/marks"
import { extent } from "matchscope/core/scales"
import { store } from "matchscope/core/store"

/** @import { Quantity } from "matchscope/curves/quantities" */
/** @import { CurvePoint } from "matchscope/types/server" */
/** @typedef {number[]} Range Its low and high ends. */

// An exact regret can be 10⁻⁴⁰, which would flatten everything else.
const MOST_DECADES = 10
// While points stream, the axes change only once the arrivals have grown by this factor.
const PATIENCE = 3

/** @type {{ subject: string, ranges: Range[], arrivals: number, firm: boolean } | null} */
let held = null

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
  const [low, high] = extent(values.flatMap((value) => (value != null && value > 0 ? [Math.log10(value)] : [])))
  if (!store.settings[quantity.log]) return [0, low > high ? 1 : 10 ** (Math.ceil(10 * high + 0.15) / 10)]
  if (low > high) return [0.1, 1]
  const margin = Math.max((1 - (high - low)) / 2, 0.08)
  const [bottom, top] = [Math.floor(4 * (low - margin)) / 4, Math.ceil(4 * (high + margin)) / 4]
  return [10 ** Math.max(bottom, top - mostDecades), 10 ** top]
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
  const fresh = { subject, ranges: fitted, arrivals, firm: known.length > 0 }
  if (held?.subject !== subject || state === "done") held = fresh
  // After an edit the runs start again, on the old axes for as long as those will do.
  if (arrivals < held.arrivals) held = { ...held, arrivals: 0, firm: false }
  const { ranges, firm } = held
  const fits = fitted.every(([low, high], k) => low >= ranges[k][0] && high <= ranges[k][1])
  const due = state === "paused" || arrivals >= PATIENCE * held.arrivals || (fresh.firm && !firm)
  if (!fits && due) held = firm ? { ...fresh, firm, ranges: fitted.map((range, k) => extent([...range, ...ranges[k]])) } : fresh
  return held.ranges
}
