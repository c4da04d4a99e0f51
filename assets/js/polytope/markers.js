// What is drawn over the polytope: each run's dot, the probe, and the arrow of rising reward.

import { h } from "matchscope/core/dom"
import { extrasShown } from "matchscope/core/extras"
import { number } from "matchscope/core/format"
import { meaning } from "matchscope/core/glossary"
import { around, beside } from "matchscope/core/labels"
import { arrowPath, colour, markerPath } from "matchscope/core/marks"
import { extent, pathThrough } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { drawOldCurve, oldCurves } from "matchscope/curves/before"
import { briefTitle, drawMarker, shownSeries } from "matchscope/curves/points"
import { probeAt, probeKeys } from "matchscope/polytope/gestures"
import { centreOf, pointAt } from "matchscope/polytope/interior"
import { inView, label, square } from "matchscope/polytope/labels"

/** @import { Scene } from "matchscope/types/polytope" */
/** @import { CurvePoint, Polytope, Series } from "matchscope/types/server" */

/**
 * A free corner of the view for a box, the farthest from the shape first: inside it would cover the runs.
 * @param {Scene} scene
 * @param {number} width
 * @param {number} height
 */
function berths({ polytope, view, pixels, camera, size: { unit } }, width, height) {
  const [left, right] = [view.x + width / 2 + 3 * unit, view.x + view.width - width / 2 - 3 * unit]
  const [top, bottom] = [view.y + height / 2 + 3 * unit, view.y + view.height - height / 2 - 3 * unit]
  const spots = camera.level ? [[right, top], [(left + right) / 2, top], [right, bottom]] : [[right, bottom], [right, top], [left, top], [left, bottom]]
  const marks = [...pixels, ...polytope.faces.map(({ points }) => [0, 1].map((k) => points.reduce((sum, p) => sum + pixels[p][k], 0) / points.length))]
  const clearance = (/** @type {number[]} */ [x, y]) => Math.min(70 * unit, ...marks.map((mark) => Math.hypot(mark[0] - x, mark[1] - y)))
  return (camera.level ? spots : spots.sort((a, b) => clearance(b) - clearance(a))).map(([x, y]) => ({ x, y, width, height }))
}

/** @param {Scene} scene */
export function drawDirection(scene) {
  const { polytope, camera, room, size } = scene
  const { direction } = polytope
  const { unit } = size
  if (!direction?.some(Boolean)) return null
  const centre = centreOf(polytope)
  const reach = Math.max(...polytope.points.map(({ at }) => Math.hypot(...at.map((value, k) => value - centre[k]))))
  const [from, to] = [0, reach].map((far) => camera.project(direction.map((value, k) => centre[k] + far * value)))
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]) || 1
  const [dx, dy] = [0, 1].map((k) => ((to[k] - from[k]) / length) * 15 * unit)
  const spots = berths(scene, 50 * unit, 2 * Math.abs(dy) + 28 * unit)
  const spot = (camera.level ? spots.slice(1) : spots).find((box) => room.isFree(box))
  if (!spot) return null
  const [x, y] = [spot.x, spot.y + 8 * unit]
  const name = label(scene, "reward-name", ["reward"], (box) => [beside([x, y], Math.abs(dy) + 5 * unit, -Math.PI / 2, box)])
  room.taken.push(spot)
  const arrow = h("path", { d: arrowPath([x - dx, y - dy], [x + dx, y + dy], 7 * unit) })
  return h("g.direction", { "data-tip": "Reward direction\nReward grows fastest this way." }, arrow, name)
}

/** @param {Polytope} polytope Dots from before the edit mean nothing on other axes. */
export const oldDots = ({ frame }) => oldCurves().filter((curve) => curve.frame === frame && curve.points.some(({ at }) => at?.length))

/**
 * On a segment each policy gets its own lane, or the dots would hide each other.
 * @param {Scene} scene
 */
export function drawRuns(scene) {
  const { camera, size } = scene
  const { level = 0, bottom = 0 } = camera
  const { unit, width } = size
  const old = oldDots(scene.polytope)
  /** @type {Series[]} */
  const fresh = shownSeries()
  const series = store.curves.series.filter(({ name }) => [...fresh, ...old].some((curve) => curve.name === name))
  const top = level + 36 * unit
  const lane = Math.min((bottom - top) / series.length, 20 * unit)
  return series.map((curve, row) => {
    /** @param {readonly CurvePoint[]} points */
    const placed = (points) =>
      points.flatMap((point) => {
        if (!point.at?.length) return []
        const [x, y] = camera.project(point.at)
        return [{ point, pixel: [x, level ? top + (row + 0.5) * lane : y] }]
      })
    /** @param {readonly CurvePoint[]} points */
    const visible = (points) => placed(points).filter(({ pixel }) => inView(scene, pixel))
    /** @param {readonly CurvePoint[]} points */
    const trail = (points) => pathThrough(placed(points).map(({ pixel }) => pixel))
    const before = old.find(({ name }) => name === curve.name)
    const seen = visible(curve.points)
    const inLane = [...seen, ...visible(before?.points ?? [])]
    const [left, right] = extent(inLane.map(({ pixel }) => pixel[0]))
    // Beside the lane's dots, on whichever side has more room.
    const [end, angle] = left > width - right ? [left, Math.PI] : [right, 0]
    const named = level > 0 && lane > 15.5 * unit && inLane.length > 0
    return h(
      "g.series",
      { style: colour(curve.style) },
      h("g", { "clip-path": "url(#polytope-view)" }, before && drawOldCurve(before, trail, (point) => visible([point])[0]?.pixel, 3.2 * unit)),
      h("path.trail", { d: trail(curve.points), "clip-path": "url(#polytope-view)" }),
      named && label(scene, "lane-name", [curve.title, briefTitle(curve.title)], (box) => [beside([end, inLane[0].pixel[1]], 10 * unit, angle, box)]),
      seen.map(({ point, pixel: [x, y] }) => drawMarker(curve, point, [x, y], 3.2 * unit)),
    )
  })
}

/** @param {Scene} scene */
export function drawProbe(scene) {
  const { polytope, camera, room, size } = scene
  const { unit } = size
  // No policy chooses who gives up, so none can steer.
  if (store.drawing.exits.length) return null
  if (!polytope.axes.length || !pointAt(polytope, centreOf(polytope), store.drawing.edges.length)) return null
  // Until it is used it waits outside, where it hides no run, and only for those who have come to steer or to slice.
  const parked = !store.probe && !store.steer
  if (parked && store.settings.tab !== "steer" && polytope.mode !== "slice" && !extrasShown()) return null
  const spots = berths(scene, 40 * unit, 42 * unit)
  const berth = spots.find((box) => room.isFree(box)) ?? spots[0]
  const pixel = parked ? [berth.x, berth.y - 8 * unit] : camera.project(probeAt(polytope))
  const [x, y] = pixel
  const run = !store.probe && store.steer?.run
  const [r, arm] = [7 * unit, 11 * unit]
  const name = parked && label(scene, "lane-name", ["probe"], (box) => [beside(pixel, arm + 2 * unit, Math.PI / 2, box)])
  room.taken.push(square(pixel, arm))
  const note = run && `delay ${number(run.delay)}${run.status === "settled" ? "" : " so far"}`
  return [
    h(
      "g.probe",
      {
        class: { "no-export": !store.steer, dropped: store.steer },
        tabindex: 0,
        role: "button",
        "aria-label": "The probe: arrow keys move it, Enter drops it",
        "data-tip": store.probe ? null : meaning("probe"),
        onkeydown: (/** @type {KeyboardEvent} */ event) => probeKeys(polytope, camera, event),
        // A finger on the probe drags it, and not the page.
        ontouchstart: (/** @type {TouchEvent} */ event) => event.preventDefault(),
      },
      h("circle.grip", { cx: x, cy: y, r: arm + (matchMedia("(hover: none)").matches ? 11 : 3) }),
      h("path", { d: `${markerPath(0, [x, y], r)}M${x - arm} ${y}h${2 * arm}M${x} ${y - arm}v${2 * arm}` }),
      name,
    ),
    run && h("path.steer-dot", { d: markerPath(0, /** @type {[number, number]} */ (camera.project(run.at)), 3.6 * unit) }),
    note && label(scene, "steer-note", [note], (box) => around(pixel, arm + 3 * unit, box, -Math.PI / 2)),
  ]
}
