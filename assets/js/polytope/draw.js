// The polytope as SVG: its vertices, the reward direction, the probe and each run's dot.

import { whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { exactly, number } from "matchscope/core/format"
import { meaning, vertexKind } from "matchscope/core/glossary"
import { arrowPath, colour, markerPath } from "matchscope/core/marks"
import { exactRates } from "matchscope/core/rates"
import { extent, pathThrough } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { drawMarker, shownSeries } from "matchscope/curves/points"
import { drawAxes, drawFacets, drawFill, pixelsOf, wireframe } from "matchscope/polytope/body"
import { cameraFor } from "matchscope/polytope/camera"
import { aim, polytopeGestures, probeAt, probeKeys } from "matchscope/polytope/gestures"
import { centreOf, mean, pointAt } from "matchscope/polytope/interior"
import { drawMap } from "matchscope/polytope/maps"

const MOST_NAMED_VERTICES = 16
let last = null

export function drawPolytope() {
  const size = store.polytopeSize
  const { width, height, unit } = size
  // While the new shape is computed, the old one of the same graph stays, faded and out of reach.
  const stale = !store.polytope && last?.graph === store.drawing.graph
  const polytope = stale ? last : (last = store.polytope)
  if (!polytope?.points.length) return h("svg.polytope-view", { width, height })
  const ghost = store.ghost?.polytope?.frame === polytope.frame ? store.ghost.polytope : null
  // A ghost on a far larger scale would shrink the live shape to a dot.
  const framed = ghost && reachOf(ghost) < 8 * reachOf(polytope) ? ghost.points : []
  const positions = [...polytope.points, ...framed].map(({ at }) => at)
  const camera = cameraFor(polytope, positions, size, store.turning ?? store.settings.turn)
  const pixels = pixelsOf(polytope, camera)
  const solid = polytope.axes.length === 3
  return h(
    "svg.polytope-view",
    {
      width,
      height,
      role: "group",
      "aria-label": solid ? "The polytope; arrow keys turn it" : "The polytope",
      tabindex: solid ? 0 : null,
      class: { stale, solid },
      ...polytopeGestures(polytope, camera),
    },
    h("g", drawAxes(polytope, camera, size)),
    h("g", ghost?.points.length > 0 && drawGhost(ghost, camera, unit)),
    h("g", drawFill(polytope, pixels, unit)),
    h("g", drawMap(polytope, pixels, camera, unit)),
    h("g", drawFacets(polytope, pixels, unit)),
    h("g", drawDirection(polytope, pixels, camera, size)),
    h("g", !store.map && polytope.axes.length > 0 && drawRuns(camera, unit)),
    h("g", polytope.inner.map((vertex) => drawCorner(polytope, vertex, camera.project(vertex.at), mean(pixels), unit))),
    h("g", polytope.points.map((corner, p) => drawCorner(polytope, corner, pixels[p], mean(pixels), unit))),
    h("g", drawProbe(polytope, camera, unit)),
  )
}

const reachOf = ({ points }) => extent(points.map(({ at }) => Math.hypot(...at)))[1]

function drawGhost(ghost, camera, unit) {
  const lift = ghost.axes.length === 1 ? `translate(0 ${-11 * unit})` : null
  return h("g.ghost", { transform: lift }, [
    h("path", { d: wireframe(ghost, camera) }),
    pixelsOf(ghost, camera).map(([cx, cy]) => h("circle", { cx, cy, r: 3.5 * unit })),
  ])
}

function drawCorner(polytope, corner, [x, y], centre, unit) {
  if (!corner.vertex) return h("circle.corner", { cx: x, cy: y, r: 2.5 * unit })
  const few = !corner.inner && polytope.points.length <= MOST_NAMED_VERTICES
  const radius = (few ? 7.5 : 5) * unit
  const target = corner.optimal && !store.optimum?.flat
  const choosable = store.verdict?.stabilizable && polytope.axes.length > 0
  const name = corner.name ?? "Vertex"
  const away = Math.hypot(x - centre[0], y - centre[1])
  const [dx, dy] = polytope.axes.length < 2 || !away ? [0, -1] : [(x - centre[0]) / away, (y - centre[1]) / away]
  const label = [few && corner.name, target && (store.optimum?.unique ? "target" : "optimal")].filter(Boolean).join(" ")
  const room = (label.length * 3.7 + 3) * unit
  const labelX = Math.min(Math.max(x + dx * (16 * unit + room), room), store.polytopeSize.width - room)
  const tip = [
    `${name}: ${vertexKind(corner)}`,
    meaning(`${vertexKind(corner)} vertex`).split("\n")[1],
    `Reward ${exactly(corner.reward)}.${choosable && !(target && store.optimum?.unique) ? " Click to make it the target." : ""}`,
  ]
  const shown = exactRates(`Rates at ${name}`, corner.point, store.drawing.edges.length)
  const choose = () => choosable && aim(corner)
  return [
    h(
      "g.polytope-vertex.pickable",
      {
        class: { bijective: corner.bijective, target },
        role: "button",
        tabindex: few ? 0 : null,
        "aria-label": tip[0],
        "data-tip": tip.join("\n"),
        onclick: choose,
        onkeydown: ({ key }) => key === "Enter" && choose(),
        ...whileOver({ shown }),
      },
      h("circle.ring", { cx: x, cy: y, r: radius + 6 * unit }),
      h("path", { d: markerPath(corner.bijective ? 0 : 3, [x, y], radius) }),
    ),
    label && h("text.halo.middle.vertex-name", { x: labelX, y: y + dy * 23 * unit + 4.5 * unit, class: { target } }, label),
  ]
}

function drawDirection(polytope, pixels, camera, { width, height, unit }) {
  if (!polytope.direction?.some(Boolean)) return null
  const centre = centreOf(polytope)
  const reach = Math.max(...polytope.points.map(({ at }) => Math.hypot(...at.map((value, k) => value - centre[k]))))
  const from = camera.project(centre)
  const to = camera.project(centre.map((value, k) => value + reach * polytope.direction[k]))
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]) || 1
  const step = [0, 1].map((k) => ((to[k] - from[k]) / length) * 15 * unit)
  // In the emptiest corner, like a compass: inside the shape it would cover the runs.
  const corners = [[width - 40 * unit, 46 * unit], [80 * unit, 66 * unit], [width - 44 * unit, height - 104 * unit]]
  const clearance = ([x, y]) => Math.min(90 * unit, ...pixels.map((pixel) => Math.hypot(pixel[0] - x, pixel[1] - y)))
  const emptiest = corners.reduce((best, corner) => (clearance(corner) > clearance(best) ? corner : best))
  const middle = polytope.axes.length === 1 ? [width / 2, Math.max(camera.level - 62 * unit, 24 * unit)] : emptiest
  return h("g.direction", { "data-tip": "Reward direction\nReward grows fastest this way." }, [
    h("path", { d: arrowPath(middle.map((v, k) => v - step[k]), middle.map((v, k) => v + step[k]), 7 * unit) }),
    h("text.halo.middle", { x: middle[0], y: middle[1] - Math.abs(step[1]) - 8 * unit }, "reward"),
  ])
}

/** On a segment each policy gets its own lane, or the dots would hide each other. */
function drawRuns(camera, unit) {
  const series = shownSeries()
  const inView = ([x, y]) => x > 0 && y > 0 && x < store.polytopeSize.width && y < store.polytopeSize.height
  const top = camera.level + 40 * unit
  const lane = Math.min((camera.bottom - top) / series.length, 20 * unit)
  return series.map((curve, row) => {
    const points = curve.points.filter(({ at }) => at?.length && inView(camera.project(at)))
    const place = ({ at }) => (camera.level ? [camera.project(at)[0], top + (row + 0.4) * lane] : camera.project(at))
    return h(
      "g.series",
      { style: colour(curve.style) },
      h("path.trail", { d: pathThrough(points.map(place)) }),
      camera.level && lane > 12 * unit && points.length > 0 && laneName(curve.name, points.map(place), camera.x, unit),
      points.map((point) => drawMarker(curve, point, place(point), 3.2 * unit)),
    )
  })
}

/** Beside the lane's dots, on whichever side has more room. */
function laneName(name, pixels, x, unit) {
  const [left, right] = extent(pixels.map(([px]) => px))
  const onLeft = left - x.from > x.to - right
  return h("text.halo.lane-name", { x: onLeft ? left - 10 * unit : right + 10 * unit, y: pixels[0][1] + 4 * unit, class: { end: onLeft } }, name)
}

function drawProbe(polytope, camera, unit) {
  if (!polytope.axes.length || !pointAt(polytope, centreOf(polytope), store.drawing.edges.length)) return null
  // Until it is used it waits outside, where it hides no run and is not grabbed by accident.
  const parked = !store.probe && !store.steer
  const { width, height } = store.polytopeSize
  const berth = [width - 28 * unit, [18 * unit, height - 64 * unit, height - 34 * unit][polytope.axes.length - 1]]
  const [x, y] = parked ? berth : camera.project(probeAt(polytope))
  const run = !store.probe && store.steer?.run
  const [r, arm] = [7 * unit, 11 * unit]
  return [
    h(
      "g.probe",
      {
        class: { "no-export": !store.steer, dropped: store.steer },
        tabindex: 0,
        role: "button",
        "aria-label": "The probe: arrow keys move it, Enter drops it",
        "data-tip": store.probe ? null : meaning("probe"),
        onkeydown: (event) => probeKeys(polytope, camera, event),
      },
      h("circle.grip", { cx: x, cy: y, r: arm + 3 }),
      h("path", { d: `${markerPath(0, [x, y], r)}M${x - arm} ${y}h${2 * arm}M${x} ${y - arm}v${2 * arm}` }),
      parked && h("text.halo.middle.lane-name", { x, y: y + 23 * unit }, "probe"),
    ),
    run && h("path.steer-dot", { d: markerPath(0, camera.project(run.at), 3.6 * unit) }),
    run && h("text.halo.middle.steer-note", { x, y: y - 16 * unit }, `delay ${number(run.delay)}${run.status === "settled" ? "" : " so far"}`),
  ]
}
