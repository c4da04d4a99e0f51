// Where each class and edge lies on the screen, and where an edge's label may go.

import { extent, pathThrough } from "matchscope/core/scales"
import { memo } from "matchscope/core/store"
import { bodiesOf, clearance, rim, toBody } from "matchscope/graph/bodies"
import { isLocal, spacingOf } from "matchscope/graph/outline"
import { bearing, between, clearest, distance, mean, toStroke, toward } from "matchscope/graph/plane"

/** @import { Body } from "matchscope/graph/bodies" */
/** @import { Outline } from "matchscope/graph/outline" */
/** @import { Point } from "matchscope/graph/plane" */
/** @import { Size } from "matchscope/types/page" */
/**
 * @typedef {object} Shape
 * @property {Point[][]} strokes
 * @property {Point[]} spots For the label, the best first.
 * @property {number} [angle] The way that a discard or a self-pair points. Its label goes beyond its spot.
 * @property {boolean} [hub]
 * @property {boolean} [exit]
 * @property {{ at: Point, count: number }[]} [counts]
 */
/** @typedef {ReturnType<typeof sceneOf>} Scene */

// In a larger graph no arc is clear either, and straight edges are easier to follow.
const MOST_ROUTED_EDGES = 150
const MOST_ROUTED_CLASSES = 40
export const MOST_LABELLED_EDGES = 70
const ALONG = [0.5, 0.4, 0.6, 0.32, 0.68, 0.24, 0.76, 0.17, 0.83]
// How far an edge's middle may swing round a class, in radii.
const BENDS = [0, ...[0.5, 1, 1.5, 2, 2.75, 3.5, 4.5, 6].flatMap((bend) => [bend, -bend])]
const CURVE_PIECES = 16

/** @type {(outline: Outline, x: number, y: number, scale: number, stretch: number, size: Size) => ReturnType<typeof build>} */
export const sceneOf = memo(build)

/**
 * @param {Outline} outline
 * @param {number} x
 * @param {number} y
 * @param {number} scale
 * @param {number} stretch
 * @param {Size} size
 */
function build(outline, x, y, scale, stretch, size) {
  const { unit } = size
  /** @type {Point[]} */
  const centres = outline.positions.map((p) => [(p[0] - x) * scale + size.width / 2, (p[1] - y) * scale * stretch + size.height / 2])
  const { radius, bodies } = bodiesOf(outline, centres, spacingOf(outline.positions, stretch) * scale, size)
  const { outward, own } = directions(outline, centres)
  const routed = outline.edges.length <= MOST_ROUTED_EDGES && centres.length <= MOST_ROUTED_CLASSES
  const others = (/** @type {number[]} */ edge) => (routed ? bodies.filter((_, i) => !edge.includes(i)) : [])
  const middle = mean(centres)
  const pairs = outline.edges.map((edge) =>
    edge.length === 2 && !isLocal(edge) ? pairShape(centres[edge[0]], centres[edge[1]], others(edge), middle, radius) : null,
  )
  // A hub that lay on another edge would look like part of it.
  const lines = routed ? pairs.flatMap((shape) => shape?.strokes ?? []) : []
  const shapes = outline.edges.map((edge, e) => {
    if (e >= outline.firstExit) return exitShape(bodies[edge[0]], own[edge[0]].shift() ?? 0, radius)
    if (isLocal(edge)) return localShape(edge, bodies[edge[0]], own[edge[0]].shift() ?? 0, radius)
    const shape = pairs[e] ?? hubShape(edge, centres, others(edge), lines, radius)
    if (routed && shape.hub) lines.push(...shape.strokes)
    return shape
  })
  if (shapes.length <= MOST_LABELLED_EDGES) for (const shape of shapes) preferClearSpots(shape, lines, 9 * unit)
  const edges = shapes.map((shape) => ({ ...shape, path: shape.strokes.map(pathThrough).join("") }))
  return { outline, size, centres, radius, bodies, edges, outward }
}

/**
 * For each class, the way that is most open, and one near it for each edge of its own.
 * @param {Outline} outline
 * @param {Point[]} centres
 */
function directions({ edges, sides }, centres) {
  const used = centres.map(() => /** @type {number[]} */ ([]))
  const wanted = centres.map(() => 0)
  for (const edge of edges) {
    if (isLocal(edge)) wanted[edge[0]]++
    else for (const i of edge) for (const j of edge) if (i !== j) used[i].push(bearing(centres[i], centres[j]))
  }
  const middle = mean(centres)
  const outward = used.map((angles, i) => {
    if (sides?.[i]) return sides[i] < 0 ? Math.PI : 0
    if (!angles.length) return -Math.PI / 2
    angles.sort((a, b) => a - b)
    const gaps = angles.map((angle, k) => (angles[k + 1] ?? angles[0] + 2 * Math.PI) - angle)
    const widest = gaps.indexOf(extent(gaps)[1])
    const [open, away] = [angles[widest] + gaps[widest] / 2, bearing(middle, centres[i])]
    // Among many classes, the widest opening often faces a neighbour.
    return centres.length > 12 && Math.cos(away - open) > Math.cos(gaps[widest] / 2 - 0.5) ? away : open
  })
  const own = wanted.map((count, i) =>
    Array.from({ length: count }, (_, k) => {
      // In a column they slant down, then up, which leaves the row to the name.
      if (sides?.[i]) return outward[i] + sides[i] * (k % 2 ? -1 : 1) * (0.95 + 0.6 * (k >> 1))
      return outward[i] + (k - (count - 1) / 2) * Math.min(1.05, 4 / count)
    }),
  )
  return { outward, own }
}

/** @type {(strokes: Point[][], bodies: Body[]) => number} */
const leastClearance = (strokes, bodies) => Math.min(...strokes.flatMap((stroke) => bodies.map((body) => clearance(stroke, body))))

/**
 * A straight line, or the slightest arc that misses the `others`, toward the drawing's `middle` if either way will do.
 * @type {(p: Point, q: Point, others: Body[], middle: Point, radius: number) => Shape}
 */
function pairShape(p, q, others, middle, radius) {
  const [half, square] = [between(p, q, 0.5), bearing(p, q) + Math.PI / 2]
  const inward = Math.cos(bearing(half, middle) - square) >= 0 ? square : square + Math.PI
  const at = (/** @type {number} */ bend, /** @type {number} */ t) => toward(between(p, q, t), inward, 4 * t * (1 - t) * bend * radius)
  const stroke = (/** @type {number} */ bend) => (bend ? Array.from({ length: CURVE_PIECES + 1 }, (_, k) => at(bend, k / CURVE_PIECES)) : [p, q])
  const near = others.filter((body) => clearance([p, q], body) < 7 * radius)
  const bend = near.length ? clearest(BENDS, (tried) => leastClearance([stroke(tried)], near), 0.4 * radius) : 0
  return { strokes: [stroke(bend)], spots: ALONG.map((t) => at(bend, t)) }
}

/** @type {(edge: number[], body: Body, angle: number, radius: number) => Shape} */
function localShape(edge, body, angle, radius) {
  const start = rim(body, angle)
  if (edge.length === 1) {
    const end = toward(start, angle, radius * 0.75)
    const bar = [1, -1].map((side) => toward(end, angle + (side * Math.PI) / 2, radius * 0.32))
    return { strokes: [[start, end], bar], spots: [end], angle }
  }
  const middle = toward(start, angle, radius * 0.35)
  const loop = Array.from({ length: 25 }, (_, k) => toward(middle, (k * Math.PI) / 12, radius * 0.52))
  const counts = edge.length > 2 ? [{ at: middle, count: edge.length }] : []
  return { strokes: [loop], spots: [toward(middle, angle, radius * 0.52)], angle, counts }
}

/**
 * An arrow that leaves the class, where a discard ends in a bar.
 * @type {(body: Body, angle: number, radius: number) => Shape}
 */
function exitShape(body, angle, radius) {
  const start = rim(body, angle)
  const tip = toward(start, angle, radius * 0.85)
  const [left, right] = [1, -1].map((side) => toward(tip, angle + side * 2.5, radius * 0.4))
  return { strokes: [[start, tip], [left, tip, right]], spots: [tip], angle, exit: true }
}

/** @type {(edge: number[], centres: Point[], others: Body[], lines: Point[][], radius: number) => Shape} */
function hubShape(edge, centres, others, lines, radius) {
  const classes = [...new Set(edge)]
  const ends = classes.map((i) => centres[i])
  const [middle, aside] = [mean(ends), bearing(ends[0], ends[ends.length - 1]) + Math.PI / 2]
  const around = [2.6, 4].flatMap((reach) => [0, 4, 2, 6, 1, 3, 5, 7].map((k) => toward(middle, aside + (k * Math.PI) / 4, reach * radius)))
  const spokes = (/** @type {Point} */ point) => ends.map((end) => [point, end])
  const roomAt = (/** @type {Point} */ point) =>
    Math.min(3 * leastClearance(spokes(point), others), ...ends.map((end) => distance(point, end) - radius), ...lines.map((line) => toStroke(point, line)))
  const hub = clearest(classes.length === 2 ? around.slice(0, 2) : [middle, ...around], roomAt, 1.3 * radius)
  const counts = classes
    .map((i) => ({ at: between(hub, centres[i], 0.5), count: edge.filter((j) => j === i).length }))
    .filter(({ count }) => count > 1)
  return { strokes: spokes(hub), spots: [hub, ...ends.map((end) => between(hub, end, 0.3))], hub: true, counts }
}

/**
 * A label on a crossing could belong to either edge, so such spots come last.
 * @type {(shape: Shape, lines: Point[][], reach: number) => void}
 */
function preferClearSpots(shape, lines, reach) {
  if (shape.hub || shape.spots.length < 2) return
  const crossings = (/** @type {Point} */ spot) => lines.filter((line) => toStroke(spot, line) < reach).length
  const ranked = shape.spots.map((spot) => ({ spot, rank: crossings(spot) }))
  shape.spots = ranked.sort((a, b) => a.rank - b.rank).map(({ spot }) => spot)
}

/** @type {(distances: number[], slack: number) => number} */
function nearestWithin(distances, slack) {
  const nearest = extent(distances)[0]
  return nearest <= slack ? distances.indexOf(nearest) : -1
}

/**
 * A discard or a self-pair is small and near its class, so it wins where it is nearer.
 * @type {(scene: Scene, point: Point, slack: number) => number}
 */
export function classAt({ bodies, edges }, point, slack) {
  const toLocal = edges.reduce((least, { angle, spots }) => (angle === undefined ? least : Math.min(least, distance(point, spots[0]))), Infinity)
  return nearestWithin(bodies.map((body) => toBody(point, body)), Math.min(slack, toLocal))
}

/** @type {(scene: Scene, point: Point, slack: number) => number} */
export const edgeAt = ({ edges }, point, slack) =>
  nearestWithin(edges.map(({ strokes }) => Math.min(...strokes.map((stroke) => toStroke(point, stroke)))), slack)
