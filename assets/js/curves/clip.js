// Lines cut to a frame. Cutting them here, not with a clip path, keeps exported files plain and their boxes true.

import { pathThrough } from "matchscope/core/scales"

/** @import { Frame } from "matchscope/curves/plot" */

/**
 * The path through `points`, as far as it lies in the frame.
 * @param {number[][]} points
 * @param {Frame} frame
 */
export function clippedPath(points, { left, top, right, bottom }) {
  /** @type {number[][][]} */
  const strokes = []
  let joined = false
  for (const [k, end] of points.slice(1).entries()) {
    const start = points[k]
    const [across, upright] = [sharesWithin(start[0], end[0], left, right), sharesWithin(start[1], end[1], top, bottom)]
    const [enters, leaves] = [Math.max(0, across[0], upright[0]), Math.min(1, across[1], upright[1])]
    const at = (/** @type {number} */ share) => start.map((value, axis) => value + share * (end[axis] - value))
    if (enters <= leaves) {
      if (!joined) strokes.push([at(enters)])
      strokes.at(-1)?.push(at(leaves))
    }
    joined = enters <= leaves && leaves === 1
  }
  return strokes.map(pathThrough).join("")
}

/**
 * The shares of the way from `start` to `end` between which a coordinate is from `low` to `high`.
 * @param {number} start
 * @param {number} end
 * @param {number} low
 * @param {number} high
 */
function sharesWithin(start, end, low, high) {
  if (start === end) return start >= low && start <= high ? [0, 1] : [1, 0]
  return [low, high].map((side) => (side - start) / (end - start)).sort((a, b) => a - b)
}
