// The shape of each class, and what is written inside it.

import { overlap, textWidth } from "matchscope/core/labels"
import { shortNames } from "matchscope/core/names"
import { clamp } from "matchscope/core/scales"
import { toStroke } from "matchscope/graph/plane"

/** @import { Box } from "matchscope/core/labels" */
/** @import { Outline } from "matchscope/graph/outline" */
/** @import { Point } from "matchscope/graph/plane" */
/** @import { Size } from "matchscope/types/page" */
/** @typedef {Box & { text: string, size: number }} Body A pill around `text`, or a solid dot where none would fit. */

const SMALLEST_PILL = 7.5

/**
 * @param {Outline} outline
 * @param {Point[]} centres
 * @param {number} spacing
 * @param {Size} picture
 * @returns {{ radius: number, bodies: Body[] }}
 */
export function bodiesOf({ names, brief, sides }, centres, spacing, { width, height, unit }) {
  const radius = clamp(spacing * (sides ? 0.3 : 0.26), Math.min(Math.max(spacing * 0.42, 2.5 * unit), 10 * unit), 16 * unit)
  const dot = (/** @type {Point} */ [x, y]) => {
    const across = 2 * Math.min(radius, 4.5 * unit)
    return { x, y, width: across, height: across, text: "", size: 0 }
  }
  if (radius < SMALLEST_PILL * unit) return { radius, bodies: centres.map(dot) }

  const pills = (/** @type {readonly string[]} */ texts) => {
    const longest = texts.reduce((most, text) => Math.max(most, text.length), 0)
    const size = Math.max(radius * (longest > 2 ? 0.78 : longest > 1 ? 0.88 : 0.98), 10 * unit)
    /** @type {Body[]} */
    const inView = []
    return centres.map(([x, y], i) => {
      const pill = { x, y, width: Math.max(2 * radius, textWidth(texts[i], size, 650) + 0.55 * size), height: 2 * radius, text: texts[i], size }
      if (x < -pill.width || x > width + pill.width || y < -radius || y > height + radius) return pill
      if (inView.some((other) => overlap(pill, other, -0.55 * size))) return dot([x, y])
      inView.push(pill)
      return pill
    })
  }
  const dots = (/** @type {Body[]} */ bodies) => bodies.filter(({ text }) => !text).length
  const whole = brief ? pills(names) : null
  if (whole && !dots(whole)) return { radius, bodies: whole }
  const tagged = pills(shortNames(names).tags)
  return { radius, bodies: whole && dots(whole) <= dots(tagged) ? whole : tagged }
}

/** The segment between the centres of a pill's two ends. */
function spine(/** @type {Body} */ { x, y, width, height }) {
  const half = (width - height) / 2
  return [[x - half, y], [x + half, y]]
}

/** @type {(point: Point, body: Body) => number} */
export const toBody = (point, body) => toStroke(point, spine(body)) - body.height / 2

/** @type {(stroke: Point[], body: Body) => number} */
export function clearance(stroke, body) {
  const points = body.width > body.height ? [[body.x, body.y], ...spine(body)] : [[body.x, body.y]]
  return Math.min(...points.map((point) => toStroke(point, stroke))) - body.height / 2
}

/**
 * The point of a body's rim that faces `angle`, about.
 * @type {(body: Body, angle: number) => Point}
 */
export const rim = ({ x, y, width, height }, angle) => [
  x + (clamp(1.4 * Math.cos(angle), -1, 1) * (width - height) + Math.cos(angle) * height) / 2,
  y + (Math.sin(angle) * height) / 2,
]
