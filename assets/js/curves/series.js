// The layers that draw the runs: each policy's curve, what it was before the edit, and those of the pinned result.

import { h } from "matchscope/core/dom"
import { arrowPath, colour, diverges, isSettled, markerPath } from "matchscope/core/marks"
import { pathThrough } from "matchscope/core/scales"
import { drawOldCurve } from "matchscope/curves/before"
import { isQuiet, pick } from "matchscope/curves/choosing"
import { clippedPath } from "matchscope/curves/clip"
import { pixel } from "matchscope/curves/plot"
import { drawMarker, runProps } from "matchscope/curves/points"
import { endsDrag } from "matchscope/curves/zoom"

/** @import { Place, Plot } from "matchscope/curves/plot" */
/** @import { CurvePoint, Series } from "matchscope/types/server" */

/** @param {Plot} plot */
export const drawSeries = (plot) => plot.series.map((curve) => drawCurve(plot, curve))

/**
 * @param {Plot} plot
 * @param {Series} curve
 */
function drawCurve(plot, curve) {
  const { frame, unit } = plot
  const placed = curve.points.map((point) => ({ point, ...plot.place(curve, point) }))
  const steady = placed.filter(({ point }) => !diverges(point))
  const line = clippedPath(steady.map(({ at }) => at), frame)
  const bars = (/** @type {boolean} */ settled) =>
    steady.filter(({ point, inside }) => inside && isSettled(point) === settled).map((place) => intervalBars(plot, place.point, place))
  // The delay of a policy with no regret at all is what the other curves fall toward.
  const wall = placed.length === 1 && steady[0]?.inLane && steady[0].point.zero === "proved" && steady[0].at
  return h(
    "g.series",
    { style: colour(curve.style), "data-policy": curve.name, class: { dimmed: isQuiet(curve.name) } },
    wall && h("path.wall", { d: clippedPath([wall, [wall[0], frame.top]], frame) }),
    h("path.line", { d: line }),
    h("path.line-grip.pickable.no-export", { d: line, onclick: () => endsDrag() || pick(curve.name) }),
    h("path.bars", { d: bars(true).join("") }),
    h("path.bars.unsettled", { d: bars(false).join("") }),
    h("path.arrows", { d: placed.map(({ point, at, inside }) => (inside ? statusTail(point, at, unit) : "")).join("") }),
    placed.map((place) => (place.inside ? drawMarker(curve, place.point, [place.at[0], place.at[1]], 4 * unit) : drawOutside(curve, place.point, place, unit))),
  )
}

/**
 * @param {Plot} plot
 * @param {CurvePoint} point
 * @param {Place} place
 */
function intervalBars({ x, y, quantities, frame }, point, { at, inLane }) {
  const bars = [x, inLane ? null : y].map((scale, k) => {
    const ends = scale && quantities[k].interval(point)
    if (!ends) return ""
    const pixels = ends.map((end, side) => at.with(k, pixel(scale, side ? end : (end ?? -Infinity))))
    return clippedPath(pixels, k ? { ...frame, bottom: scale.from } : frame)
  })
  return bars.join("")
}

/**
 * What trails a run whose queues grow.
 * @param {CurvePoint} point
 * @param {number[]} at
 * @param {number} unit
 */
function statusTail({ status }, [x, y], unit) {
  /** @type {(length: number) => [number, number]} */
  const along = (length) => [x + length * unit, y]
  if (status === "unstable") return arrowPath(along(5), along(16), 5 * unit)
  if (status === "growing") return [7, 10.5, 14].map((start) => pathThrough([along(start), along(start + 1.5)])).join("")
  return status === "capped" ? `${pathThrough([along(5), along(14)])}v${-4 * unit}v${8 * unit}` : ""
}

/**
 * A run outside the view waits at the edge, as a chevron that points to it.
 * @param {Series} curve
 * @param {CurvePoint} point
 * @param {Place} place
 * @param {number} unit
 */
function drawOutside(curve, point, { at, edge }, unit) {
  const angle = Math.atan2(Math.sign(at[1] - edge[1]), Math.sign(at[0] - edge[0]))
  const corner = (/** @type {number} */ turn) => [Math.cos(angle + turn), Math.sin(angle + turn)].map((step, k) => edge[k] + 4 * unit * step)
  return h(
    "g.run.outside.pickable",
    runProps(curve, point),
    h("circle.ring", { cx: edge[0], cy: edge[1], r: 6 * unit }),
    h("path", { d: pathThrough([-Math.PI / 2, 0, Math.PI / 2].map(corner)) }),
  )
}

/** @param {Plot} plot */
export function drawOldCurves({ old, place, frame, unit }) {
  return old.map((curve) => {
    /** @param {CurvePoint} point */
    const spotOf = (point) => {
      const { at, inside } = place(curve, point)
      return inside ? at : null
    }
    return drawOldCurve(curve, (points) => clippedPath(points.map((point) => place(curve, point).at), frame), spotOf, 4 * unit)
  })
}

/** @param {Plot} plot */
export function drawGhosts({ ghosts, rows, place, frame, y, quantities, unit }) {
  const comparable = y ? ghosts : ghosts.filter((ghost) => rows.some(({ name }) => name === ghost.name))
  return comparable.map((curve) => {
    const places = curve.points.filter((point) => !diverges(point) && (!y || quantities[1].value(point) != null)).map((point) => place(curve, point))
    const markers = places.filter(({ inside }) => inside).map(({ at }) => markerPath(curve.style, [at[0], at[1]], 2.5 * unit))
    return h("g.series.ghost-series", { style: colour(curve.style), class: { dimmed: isQuiet(curve.name) } }, [
      h("path.line", { d: clippedPath(places.map(({ at }) => at), frame) }),
      h("path.arrows", { d: markers.join("") }),
    ])
  })
}
