// Where each class, edge and label lies on the screen.

import { clamp, extent, pathThrough } from "matchscope/core/scales"
import { memo } from "matchscope/core/store"

const distance = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1])
export const toward = ([x, y], angle, length) => [x + length * Math.cos(angle), y + length * Math.sin(angle)]
const between = (p, q, t) => [p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])]
const bearing = (p, q) => Math.atan2(q[1] - p[1], q[0] - p[0])

/** The typical distance from a class to its nearest neighbour. */
const spacingOf = memo((positions) => {
  const sample = positions.filter((_, i) => i % Math.ceil(positions.length / 200) === 0)
  const nearest = sample.map((p) => positions.reduce((best, q) => Math.min(best, distance(p, q) || best), Infinity))
  return nearest.filter(Number.isFinite).sort((a, b) => a - b)[nearest.length >> 1] ?? 1
})

export function fittedCamera({ positions, edges }, { width, height, unit }) {
  if (!positions.length) return { x: 0, y: 0, scale: 110 * unit, stretch: 1 }
  const [left, right] = extent(positions.map((p) => p[0]))
  const [top, bottom] = extent(positions.map((p) => p[1]))
  const margin = (positions.length > 40 ? 14 : edges.some(isLocal) ? 64 : 42) * unit
  const room = (pixels, extra) => Math.max(pixels - 2 * margin - extra, pixels / 3)
  const most = [room(width, 34 * unit) / (right - left), room(height, 14 * unit) / (bottom - top)]
  const even = Math.min(...most, (170 * unit) / spacingOf(positions))
  // A cramped drawing spreads along the axis that has room to spare, so that its labels fit.
  const wanted = clamp((105 * unit) / spacingOf(positions), even, 1.7 * even)
  const [across, down] = most.map((limit) => Math.min(limit, wanted))
  return { x: (left + right) / 2, y: (top + bottom) / 2 - (7 * unit) / down, scale: across, stretch: down / across }
}

export const toWorld = ([x, y], camera, size) => ({
  x: camera.x + (x - size.width / 2) / camera.scale,
  y: camera.y + (y - size.height / 2) / (camera.scale * camera.stretch),
})

/** An edge of one class only: a discard or a self-pair. */
const isLocal = (edge) => edge[0] === edge.at(-1)

export const sceneOf = memo((drawing, x, y, scale, stretch, size) => {
  const { unit } = size
  const centres = drawing.positions.map((p) => [(p[0] - x) * scale + size.width / 2, (p[1] - y) * scale * stretch + size.height / 2])
  const spacing = spacingOf(drawing.positions) * scale * Math.sqrt(stretch)
  const radius = clamp(spacing * 0.24, (centres.length > 50 ? 2.5 : centres.length > 20 ? 7 : 10) * unit, 16 * unit)
  const directions = freeDirections(drawing.edges, centres)
  const taken = [...centres]
  const labelled = drawing.edges.length <= 70 && spacing > 42 * unit
  // A hub that lay on another edge would look like part of it.
  const pairs = labelled ? drawing.edges.filter((edge) => edge.length === 2) : []
  const lines = pairs.flatMap(([i, j]) => [0.2, 0.35, 0.5, 0.65, 0.8].map((t) => between(centres[i], centres[j], t)))
  const edges = drawing.edges.map((edge) => {
    const shape = isLocal(edge)
      ? localShape(edge, centres[edge[0]], directions[edge[0]].pop(), radius)
      : edge.length === 2
        ? lineShape(centres[edge[0]], centres[edge[1]], labelled ? taken : [])
        : hubShape(edge, centres, labelled ? [...taken, ...lines] : [], radius)
    if (labelled) taken.push(shape.label)
    return { ...shape, path: shape.strokes.map(pathThrough).join("") }
  })
  return { centres, spacing, radius, edges, labelled, outward: directions.map((free) => free[0]), roomy: radius > 9 * unit }
})

/** For each class, angles in its widest opening: one for its rate, then one for each edge of its own. */
function freeDirections(edges, centres) {
  const used = centres.map(() => [])
  const wanted = centres.map(() => 1)
  for (const edge of edges) {
    if (isLocal(edge)) wanted[edge[0]]++
    else for (const i of edge) for (const j of edge) if (i !== j) used[i].push(bearing(centres[i], centres[j]))
  }
  return used.map((angles, i) => {
    angles = angles.length ? angles.sort((a, b) => a - b) : [Math.PI / 2]
    const gaps = angles.map((angle, k) => (angles[k + 1] ?? angles[0] + 2 * Math.PI) - angle)
    const widest = gaps.indexOf(gaps.reduce((a, b) => Math.max(a, b)))
    return Array.from({ length: wanted[i] }, (_, k) => angles[widest] + (gaps[widest] * (k + 1)) / (wanted[i] + 1))
  })
}

/** The first candidate clear of other labels and classes, or else the least crowded. */
function clearest(candidates, taken) {
  const room = candidates.map((p) => taken.reduce((least, q) => Math.min(least, distance(p, q)), 34))
  return candidates[room.indexOf(Math.max(...room))]
}

const lineShape = (p, q, taken) => ({
  strokes: [[p, q]],
  label: clearest([0.5, 0.36, 0.64, 0.27, 0.73].map((t) => between(p, q, t)), taken),
})

function localShape(edge, centre, angle, radius) {
  if (edge.length === 1) {
    const end = toward(centre, angle, radius * 3.4)
    const bar = [1, -1].map((side) => toward(end, angle + (side * Math.PI) / 2, radius * 0.45))
    return { strokes: [[centre, end], bar], label: toward(centre, angle, radius * 2.15) }
  }
  const middle = toward(centre, angle, radius * 1.65)
  const loop = Array.from({ length: 25 }, (_, k) => toward(middle, (k * Math.PI) / 12, radius))
  const counts = edge.length > 2 ? [{ at: middle, count: edge.length }] : []
  return { strokes: [loop], label: toward(centre, angle, radius * 2.65), counts }
}

function hubShape(edge, centres, taken, radius) {
  const classes = [...new Set(edge)]
  const mean = [0, 1].map((axis) => classes.reduce((sum, i) => sum + centres[i][axis], 0) / classes.length)
  const aside = bearing(centres[classes[0]], centres[classes.at(-1)]) + Math.PI / 2
  const around = [0, 4, 2, 6, 1, 3, 5, 7].map((k) => toward(mean, aside + (k * Math.PI) / 4, 2.6 * radius))
  const hub = clearest(classes.length === 2 ? around.slice(0, 2) : [mean, ...around], taken)
  const counts = classes
    .map((i) => ({ at: between(hub, centres[i], 0.5), count: edge.filter((j) => j === i).length }))
    .filter(({ count }) => count > 1)
  return { strokes: classes.map((i) => [hub, centres[i]]), label: hub, hub: true, counts }
}

export function classAt(scene, point, slack) {
  const distances = scene.centres.map((centre) => distance(centre, point))
  const nearest = extent(distances)[0]
  return nearest <= scene.radius + slack ? distances.indexOf(nearest) : -1
}

export function edgeAt(scene, point, slack) {
  const distances = scene.edges.map(({ strokes, label }) => {
    let least = scene.labelled ? distance(label, point) - 8 : Infinity
    for (const stroke of strokes) {
      for (let k = 1; k < stroke.length; k++) least = Math.min(least, toSegment(point, stroke[k - 1], stroke[k]))
    }
    return least
  })
  const nearest = extent(distances)[0]
  return nearest <= slack ? distances.indexOf(nearest) : -1
}

function toSegment(point, p, q) {
  const along = ((point[0] - p[0]) * (q[0] - p[0]) + (point[1] - p[1]) * (q[1] - p[1])) / (distance(p, q) ** 2 || 1)
  return distance(point, between(p, q, clamp(along, 0, 1)))
}
