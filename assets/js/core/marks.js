// Each policy's colour and marker. The shape repeats what the colour says.

import { h } from "matchscope/core/dom"
import { pathThrough } from "matchscope/core/scales"

const corners = (count, turn, radii) =>
  Array.from({ length: count }, (_, k) => {
    const angle = turn + (2 * Math.PI * k) / count
    const radius = radii[k % radii.length]
    return [radius * Math.sin(angle), -radius * Math.cos(angle)]
  })

const SHAPES = [
  corners(20, 0, [1]),
  corners(4, Math.PI / 4, [1.25]),
  corners(3, 0, [1.35]),
  corners(4, 0, [1.3]),
  corners(3, Math.PI, [1.35]),
  corners(10, 0, [1.5, 0.7]),
  corners(8, Math.PI / 4, [1.5, 0.6]),
  corners(5, 0, [1.15]),
  corners(3, Math.PI / 2, [1.35]),
  corners(8, 0, [1.5, 0.6]),
  corners(3, -Math.PI / 2, [1.35]),
]
const COLOURS = 19

export const colour = (style) => `color: var(--series-${style % COLOURS})`

export const markerPath = (style, [x, y], radius) =>
  `${pathThrough(SHAPES[style % SHAPES.length].map(([dx, dy]) => [x + dx * radius, y + dy * radius]))}Z`

export const swatch = (style) =>
  h("svg.swatch", { viewBox: "-7 -7 14 14", style: colour(style) }, h("path.marker", { d: markerPath(style, [0, 0], 4.5) }))

/** Whether a run's queues grow, so that its delay says nothing about the long run. */
export const diverges = (point) => ["unstable", "growing", "capped"].includes(point.status)

export const isSettled = (point) => ["settled", "exact"].includes(point.status)

/** An arrow as one stroked path. */
export function arrowPath([x, y], [toX, toY], head) {
  const angle = Math.atan2(toY - y, toX - x)
  const barb = (turn) => [toX - head * Math.cos(angle + turn), toY - head * Math.sin(angle + turn)]
  return pathThrough([[x, y], [toX, toY]]) + pathThrough([barb(0.5), [toX, toY], barb(-0.5)])
}
