// Points, lines and distances.

import { clamp } from "matchscope/core/scales"

/** @typedef {readonly number[]} Point */

/** @type {(p: Point, q: Point) => number} */
export const distance = (p, q) => Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2)
/** @type {(p: Point, q: Point) => number} */
export const bearing = (p, q) => Math.atan2(q[1] - p[1], q[0] - p[0])
/** @type {(p: Point, angle: number, length: number) => Point} */
export const toward = ([x, y], angle, length) => [x + length * Math.cos(angle), y + length * Math.sin(angle)]
/** @type {(p: Point, q: Point, t: number) => Point} */
export const between = (p, q, t) => [p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])]
/** @type {(points: readonly Point[]) => Point} */
export const mean = (points) => [0, 1].map((axis) => points.reduce((sum, p) => sum + p[axis], 0) / points.length)

/** @type {(point: Point, stroke: readonly Point[]) => number} */
export function toStroke(point, stroke) {
  let least = Infinity
  for (let k = 1; k < stroke.length; k++) {
    const [p, q] = [stroke[k - 1], stroke[k]]
    const along = ((point[0] - p[0]) * (q[0] - p[0]) + (point[1] - p[1]) * (q[1] - p[1])) / (distance(p, q) ** 2 || 1)
    least = Math.min(least, distance(point, between(p, q, clamp(along, 0, 1))))
  }
  return least
}

/**
 * The first candidate with `enough` room, or else the one with the most.
 * @template Candidate
 * @param {Candidate[]} candidates
 * @param {(candidate: Candidate) => number} roomOf
 * @param {number} enough
 */
export function clearest(candidates, roomOf, enough) {
  let [best, most] = [candidates[0], -Infinity]
  for (const candidate of candidates) {
    const room = roomOf(candidate)
    if (room >= enough) return candidate
    if (room > most) [best, most] = [candidate, room]
  }
  return best
}
