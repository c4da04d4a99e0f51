// From the chosen axes to pixels and back, for a point, a segment, a polygon or a solid.

import { extent, linear } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { allKernel } from "matchscope/polytope/axes"
import { gutterFor } from "matchscope/polytope/grid"
import { isFramed } from "matchscope/polytope/region"
import { zoomOf } from "matchscope/polytope/zoom"

let steady = { key: null }

/** The half-width and centre of each axis. They stay put while λ moves, until the shape leaves or gets lost. */
function steadyBox(key, positions, axes) {
  const spans = axes.map((_, axis) => extent(positions.map((at) => at[axis])))
  // Kernel axes share a unit. Any other has its own, and is framed alone.
  const peers = (values, axis) => (allKernel(axes) ? values : [values[axis]])
  const widest = spans.map((_, axis) => Math.max(...peers(spans, axis).map(([low, high]) => high - low)))
  const holds = ([low, high], axis) =>
    Math.max(steady.centre[axis] - low, high - steady.centre[axis]) <= steady.half[axis] &&
    (widest[axis] === 0 || widest[axis] > 0.4 * Math.max(...peers(steady.half, axis)))
  if (steady.key !== key || !spans.every(holds)) {
    const size = (axis) => widest[axis] || Math.max(...peers(spans, axis).flat().map(Math.abs)) || 1
    const centre = spans.map(([low, high]) => (low + high) / 2)
    steady = { key, centre, turn: steady.key === key ? steady.turn : null, half: spans.map(([low, high], axis) => (high - low) / 2 + 0.14 * size(axis)) }
  }
  return steady
}

/** The scale that shows `range` between `ends` when the whole is in view, after zooming along coordinate `k`. */
function zoomed(range, ends, polytope, k) {
  const { scale, shift } = zoomOf(polytope)
  return linear(ends.map((pixel) => linear(range, ends).invert((pixel - shift[k]) / scale)), ends)
}

/** `project(at)` gives `[x, y, depth]`; `unproject(pixel, near)` keeps the depth of `near`. */
export function cameraFor(polytope, positions, size, turn) {
  const count = polytope.axes.length
  if (count === 0) return { project: () => [size.width / 2, size.height * 0.45, 0], unproject: () => [] }
  const box = steadyBox(`${polytope.frame} ${store.drawing.id} ${isFramed(polytope)}`, positions, polytope.axes)
  return [segmentCamera, polygonCamera, solidCamera][count - 1](box, size, turn, positions, polytope)
}

function segmentCamera({ centre: [centre], half: [half] }, { width, height, unit }, _turn, _positions, polytope) {
  const x = zoomed([centre - half, centre + half], [18 * unit, width - 18 * unit], polytope, 0)
  const level = Math.max(height * 0.34, Math.min(70 * unit, height - 75 * unit))
  return { x, level, bottom: height - 34 * unit, project: ([a]) => [x(a), level, 0], unproject: ([px]) => [x.invert(px)] }
}

function polygonCamera({ centre, half }, { width, height, unit }, _turn, _positions, polytope) {
  const [right, top, bottom] = [width - 10 * unit, 10 * unit, height - 34 * unit]
  const scales = (left) => {
    const ends = [[left, right], [bottom, top]]
    const lengths = [right - left, bottom - top]
    // One scale for both kernel axes, so that the reward arrow is square to the lines of equal reward.
    const shared = Math.max(half[0] / lengths[0], half[1] / lengths[1])
    const reach = allKernel(polytope.axes) ? lengths.map((length) => shared * length) : half
    return ends.map((pixels, k) => zoomed([centre[k] - reach[k], centre[k] + reach[k]], pixels, polytope, k))
  }
  const [x, y] = scales(Math.max(54 * unit, gutterFor(scales(54 * unit)[1], unit)))
  return { x, y, bottom, project: ([a, b]) => [x(a), y(b), 0], unproject: ([px, py]) => [x.invert(px), y.invert(py)] }
}

const times = (matrix, vector) => matrix.map((row) => row.reduce((sum, value, k) => sum + value * vector[k], 0))
const transposed = (matrix) => matrix.map((_, k) => matrix.map((row) => row[k]))

function rotation([yaw, pitch]) {
  const [cy, sy, cp, sp] = [Math.cos(yaw), Math.sin(yaw), Math.cos(pitch), Math.sin(pitch)]
  return [[cy, sy, 0], [-sy * sp, cy * sp, cp], [sy * cp, -cy * cp, sp]]
}

/** The turn that best keeps corners off each other and off the lines between them. */
function clearestTurn(corners) {
  const area = (p, q, r) => Math.abs((q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]))
  const score = (turn) => {
    const flat = corners.slice(0, 10).map((corner) => times(rotation(turn), corner))
    const triples = flat.flatMap((p, i) => flat.slice(0, i).flatMap((q, j) => flat.slice(0, j).map((r) => area(p, q, r))))
    return triples.reduce((sum, value) => sum + Math.log(value + 1e-300), 0)
  }
  const turns = Array.from({ length: 120 }, (_, k) => [0.1 + 0.26 * (k % 24), -0.7 + 0.35 * Math.floor(k / 24)])
  const scores = turns.map(score)
  const [yaw, pitch] = turns[scores.indexOf(Math.max(...scores))]
  // The clearest view tends to be square on to a face, which looks flat.
  return [yaw + 0.3, pitch - 0.55]
}

/** `metric` undoes the shear of the kernel's basis, so that the solid has its true shape. */
function solidCamera(box, { width, height, unit }, chosenTurn, positions, polytope) {
  const { metric, inverse_metric } = polytope
  const zoom = zoomOf(polytope)
  const [x, y] = [width / 2, height / 2].map((middle, k) => middle * zoom.scale + zoom.shift[k])
  const corners = positions.map((at) => times(metric, at))
  // On axes with their own units the metric follows the shape, so the framing must too.
  if (!allKernel(polytope.axes)) box.middle = box.reach = null
  box.middle ??= [0, 1, 2].map((k) => extent(corners.map((corner) => corner[k])).reduce((low, high) => (low + high) / 2))
  const centred = (corner) => corner.map((value, k) => value - box.middle[k])
  box.reach = Math.max(box.reach ?? 0, extent(corners.map((corner) => Math.hypot(...centred(corner))))[1]) || 1
  const turn = chosenTurn?.length === 2 ? chosenTurn : (box.turn ??= clearestTurn(corners))
  const rows = rotation(turn)
  const scale = (zoom.scale * (Math.min(width, height) / 2 - 20 * unit)) / box.reach
  const project = (at) => {
    const [u, v, depth] = times(rows, centred(times(metric, at)))
    return [x + u * scale, y - v * scale, depth]
  }
  const unproject = ([px, py], near) => {
    const view = [(px - x) / scale, (y - py) / scale, project(near)[2]]
    return times(inverse_metric, times(transposed(rows), view).map((value, k) => value + box.middle[k]))
  }
  return { project, unproject, turn, rotate: (vector) => times(rows, times(metric, vector)) }
}
