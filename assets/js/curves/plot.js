// The plot: the curves that are shown, the scales, and each point's place. Every layer of the picture draws from it.

import { textWidth } from "matchscope/core/labels"
import { isSettled } from "matchscope/core/marks"
import { clamp, extent, linear, logarithmic } from "matchscope/core/scales"
import { sliding } from "matchscope/core/sliding"
import { store } from "matchscope/core/store"
import { offTheAxes, oldCurves } from "matchscope/curves/before"
import { shownBounds } from "matchscope/curves/bounds"
import { shownSeries } from "matchscope/curves/points"
import { DELAY, isLog, REGRET, REWARD, uprightQuantity } from "matchscope/curves/quantities"
import { homeRanges, wasSlid } from "matchscope/curves/ranges"

/** @import { OldCurve } from "matchscope/curves/before" */
/** @import { Lane, Quantity } from "matchscope/curves/quantities" */
/** @import { Range } from "matchscope/curves/ranges" */
/** @import { CurvePoint, Series } from "matchscope/types/server" */
/** @typedef {((value: number) => number) & { low: number, high: number, from: number, to: number, invert: (pixel: number) => number }} Scale */
/** @typedef {{ left: number, top: number, right: number, bottom: number }} Frame */
/**
 * @typedef {object} Plot
 * @property {string} subject What the axes are about. A zoom lasts as long as it does.
 * @property {Series[]} series
 * @property {OldCurve[]} old
 * @property {Series[]} rows The curves that have points, new or old.
 * @property {Series[]} ghosts The pinned result's curves.
 * @property {Quantity[]} quantities Across, then upright. With only one, each policy gets a row.
 * @property {Range[]} ranges
 * @property {Scale} x
 * @property {Scale | null} y
 * @property {Frame} frame All of the plot, with its lanes.
 * @property {(Lane & { level: number, height: number })[]} lanes
 * @property {number | null} zeroColumn Where a delay of 0 goes, beside a log axis.
 * @property {(curve: { name: string | null }) => number} row
 * @property {(curve: { name: string | null }, point: CurvePoint) => Place} place
 * @property {number} unit
 */
/** @typedef {{ at: number[], edge: number[], inside: boolean, inLane: boolean }} Place `edge` is the nearest spot in view. */

/** Values that have no place on a log axis, such as 0, are drawn in a strip beside it: a lane. */
const ZERO_COLUMN = { label: "0", tip: "", holds: (/** @type {CurvePoint} */ { delay }) => delay === 0 }

/** @type {{ subject: string, lanes: Lane[] }} */
let opened = { subject: "", lanes: [] }

/** @returns {Plot | null} */
export function currentPlot() {
  const { curvesSize: { width, height, unit }, settings, curvesZoom } = store
  const [series, old] = [offTheAxes() ? [] : shownSeries(), oldCurves()]
  const rows = store.curves.series.filter(({ name }) => [...series, ...old].some((curve) => curve.name === name))
  if (!rows.length) return null
  const ghosts = store.ghost ? shownSeries(store.ghost.curves.series) : []
  const points = [...series, ...ghosts].flatMap((curve) => curve.points)
  const upright = uprightQuantity()
  const quantities = upright ? [DELAY, upright] : [DELAY]
  const subject = JSON.stringify([store.drawing.id, quantities.map((quantity) => [quantity.title, isLog(quantity)])])
  const contents = JSON.stringify([subject, settings.muted, Boolean(shownBounds()), ghosts.length])
  const home = homeRanges(contents, quantities, points, boundsToShow(points))
  const ranges = curvesZoom?.subject === subject ? curvesZoom.ranges : home

  const names = Math.max(...rows.map(({ title }) => textWidth(title, 11.2 * unit)))
  const left = quantities[1] ? 74 * unit : Math.min(names + 18 * unit, 0.45 * width)
  // The limit's handle rides above the plot, where it covers no point.
  const frame = { left, top: 24 * unit, right: width - 20 * unit, bottom: height - 34 * unit }
  // With discards, a policy may never let an item wait.
  const open = lanesFor(contents, [...(quantities[1]?.lanes ?? []), ...(settings.log_delay ? [ZERO_COLUMN] : [])], points)
  const lanes = open.filter((lane) => lane !== ZERO_COLUMN).map((lane, k, all) => {
    return { ...lane, height: 19 * unit, level: frame.bottom - (all.length - k - 0.5) * 19 * unit }
  })
  const floor = frame.bottom - (lanes.length ? (19 * lanes.length + 8) * unit : 0)
  /** @type {(k: number, pixels: number[]) => Scale} */
  const scale = (k, [from, to]) => (isLog(quantities[k]) ? logarithmic : linear)([ranges[k][0], ranges[k][1]], [from, to])
  const zeroColumn = open.includes(ZERO_COLUMN) ? frame.left + 9 * unit : null
  const [x, y] = [scale(0, [frame.left + (zeroColumn ? 30 * unit : 0), frame.right]), quantities[1] ? scale(1, [floor, frame.top]) : null]
  /** @type {Plot["row"]} */
  const row = (curve) => frame.top + ((rows.findIndex(({ name }) => name === curve.name) + 0.5) * (floor - frame.top)) / rows.length

  /** @type {Plot["place"]} */
  const place = (curve, point) => {
    const lane = lanes.find(({ holds }) => holds(point))
    const column = point.delay === 0 ? zeroColumn : null
    const at = [column ?? pixel(x, quantities[0].value(point)), lane?.level ?? (y ? pixel(y, quantities[1].value(point)) : row(curve))]
    const edge = [column ?? clamp(at[0], x.from, x.to), lane ? at[1] : clamp(at[1], frame.top, floor)]
    return { at, edge, inside: Math.hypot(at[0] - edge[0], at[1] - edge[1]) < 0.01, inLane: Boolean(lane) }
  }
  return { subject, series, old, rows, ghosts, quantities, ranges, x, y, frame, lanes, zeroColumn, row, place, unit }
}

/**
 * Finite, even for zero or less on a log axis. An undefined value is past the high end.
 * @param {Scale} scale
 * @param {number | null} value
 */
export function pixel(scale, value) {
  const at = scale(value ?? Infinity)
  return clamp(Number.isNaN(at) ? scale(0) : at, -1e9, 1e9)
}

/** @param {Plot} plot */
export const countOutside = ({ series, place }) => series.flatMap((curve) => curve.points.filter((point) => !place(curve, point).inside)).length

/**
 * The lanes to draw. Adding or removing one shifts the axis, so an empty lane stays until the runs end,
 * or for good once a slider has been used. None opens in mid-drag or for a first estimate.
 * @param {string} subject
 * @param {Lane[]} lanes
 * @param {CurvePoint[]} points
 */
function lanesFor(subject, lanes, points) {
  const done = store.curves.state === "done"
  const kept = opened.subject === subject && (wasSlid() || !done) ? opened.lanes : []
  const asking = !wasSlid() ? points : sliding() ? [] : points.filter((point) => done || isSettled(point))
  opened = { subject, lanes: lanes.filter((lane) => kept.includes(lane) || asking.some(lane.holds)) }
  return opened.lanes
}

/**
 * The delays and regrets where the bounds begin, so that asking for them shows them. Or else the most reward, unless it would flatten the curves.
 * @param {CurvePoint[]} points
 */
function boundsToShow(points) {
  const most = store.ceiling?.most
  if (uprightQuantity() === REWARD && most != null) {
    const [low, high] = extent(points.filter(isSettled).flatMap(({ reward }) => reward ?? []))
    return [[], most - high <= 2 * (high - low) && low <= high ? [most] : []]
  }
  const bounds = uprightQuantity() === REGRET ? shownBounds() : null
  const start = bounds?.epsilon.slice(0, 8) ?? []
  return [[bounds?.longest ?? 0, ...start.map(([delay]) => delay)], start.map(([, regret]) => regret)]
}
