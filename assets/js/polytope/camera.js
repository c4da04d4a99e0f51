// From kernel coordinates to pixels and back, for a point, a segment, a polygon or a solid.

import { extent, linear } from "matchscope/core/scales"
import { store } from "matchscope/core/store"

let steady = { key: null }

/** The half-width and centre of each axis. They stay put while λ moves, until the shape leaves or gets lost. */
function steadyBox(key, positions, axisCount) {
  const spans = Array.from({ length: axisCount }, (_, axis) => extent(positions.map((at) => at[axis])))
  const widest = Math.max(...spans.map(([low, high]) => high - low))
  const holds = () =>
    spans.every(([low, high], axis) => Math.max(steady.centre[axis] - low, high - steady.centre[axis]) <= steady.half[axis]) &&
    (widest === 0 || widest > 0.4 * Math.max(...steady.half))
  if (steady.key !== key || !holds()) {
    const size = widest || Math.max(...positions.flat().map(Math.abs)) || 1
    const centre = spans.map(([low, high]) => (low + high) / 2)
    steady = { key, centre, turn: steady.key === key ? steady.turn : null, half: spans.map(([low, high]) => (high - low) / 2 + 0.14 * size) }
  }
  return steady
}

/** `project(at)` gives `[x, y, depth]`; `unproject(pixel, near)` keeps the depth of `near`. */
export function cameraFor(polytope, positions, size, turn) {
  const count = polytope.axes.length
  if (count === 0) return { project: () => [size.width / 2, size.height * 0.45, 0], unproject: () => [] }
  const box = steadyBox(`${polytope.frame} ${store.drawing.id}`, positions, count)
  return [segmentCamera, polygonCamera, solidCamera][count - 1](box, size, turn, positions, polytope)
}

function segmentCamera({ centre: [centre], half: [half] }, { width, height, unit }) {
  const x = linear([centre - half, centre + half], [18 * unit, width - 18 * unit])
  const level = Math.max(height * 0.34, 70 * unit)
  return { x, level, bottom: height - 34 * unit, project: ([a]) => [x(a), level, 0], unproject: ([px]) => [x.invert(px)] }
}

function polygonCamera({ centre, half }, { width, height, unit }) {
  const [left, right, top, bottom] = [48 * unit, width - 10 * unit, 10 * unit, height - 34 * unit]
  // One scale for both axes, so that the reward arrow is square to the lines of equal reward.
  const perPixel = Math.max((2 * half[0]) / (right - left), (2 * half[1]) / (bottom - top))
  const around = (middle, pixels) => [middle - (perPixel * pixels) / 2, middle + (perPixel * pixels) / 2]
  const x = linear(around(centre[0], right - left), [left, right])
  const y = linear(around(centre[1], bottom - top), [bottom, top])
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
function solidCamera(box, { width, height, unit }, chosenTurn, positions, { metric, inverse_metric }) {
  const corners = positions.map((at) => times(metric, at))
  box.middle ??= [0, 1, 2].map((k) => extent(corners.map((corner) => corner[k])).reduce((low, high) => (low + high) / 2))
  const centred = (corner) => corner.map((value, k) => value - box.middle[k])
  box.reach = Math.max(box.reach ?? 0, extent(corners.map((corner) => Math.hypot(...centred(corner))))[1]) || 1
  const turn = chosenTurn?.length === 2 ? chosenTurn : (box.turn ??= clearestTurn(corners))
  const rows = rotation(turn)
  const scale = (Math.min(width, height) / 2 - 20 * unit) / box.reach
  const project = (at) => {
    const [u, v, depth] = times(rows, centred(times(metric, at)))
    return [width / 2 + u * scale, height / 2 - v * scale, depth]
  }
  const unproject = ([px, py], near) => {
    const view = [(px - width / 2) / scale, (height / 2 - py) / scale, project(near)[2]]
    return times(inverse_metric, times(transposed(rows), view).map((value, k) => value + box.middle[k]))
  }
  return { project, unproject, turn, rotate: (vector) => times(rows, times(metric, vector)) }
}
