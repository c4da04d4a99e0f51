// What the drawing looks like whatever its rates are, and the camera that fits it in the card.

import { textWidth } from "matchscope/core/labels"
import { shortNames } from "matchscope/core/names"
import { clamp, extent } from "matchscope/core/scales"
import { memo } from "matchscope/core/store"
import { distance } from "matchscope/graph/plane"

/** @import { Point } from "matchscope/graph/plane" */
/** @import { Size } from "matchscope/types/page" */
/** @import { Drawing } from "matchscope/types/server" */
/** @typedef {{ x: number, y: number, scale: number, stretch: number }} Camera */
/**
 * @typedef {object} Outline
 * @property {string[]} names
 * @property {Point[]} positions
 * @property {number[][]} edges The exits come last, each as its class alone.
 * @property {number} firstExit
 * @property {number[] | null} sides For a drawing in two columns: −1 on the left, 1 on the right, 0 for a stray class.
 * @property {boolean} brief Every name can go inside its class.
 */

const LONGEST_INSIDE = 5
/** In pixels, at the usual type size. */
export const NAME_SIZE = 12

/** An edge of one class only: a discard, a self-pair or an exit. */
export const isLocal = (/** @type {readonly number[]} */ edge) => edge[0] === edge.at(-1)

const parsed = memo((/** @type {string} */ json) => {
  const outline = /** @type {Outline} */ (JSON.parse(json))
  return { ...outline, sides: sidesOf(outline), brief: outline.names.every((name) => name.length <= LONGEST_INSIDE) }
})

/** The very same object while only rates and rewards change, so that a slider never lays anything out again. */
export const outlineOf = memo((/** @type {Drawing} */ { names, positions, edges, exits }) =>
  parsed(JSON.stringify({ names, positions: positions ?? [], edges: [...edges, ...exits.map((i) => [i])], firstExit: edges.length })),
)

/** @param {Outline} outline */
function sidesOf({ positions, edges }) {
  const [left, right] = extent(positions.map(([x]) => x))
  const sides = positions.map(([x]) => Number(x === right) - Number(x === left))
  const joining = edges.filter((edge) => !isLocal(edge))
  const across = joining.filter((edge) => edge.some((i) => sides[i] !== sides[edge[0]]))
  // A class moved or an edge added by hand leaves it two-sided.
  const holds = sides.filter(Boolean).length > 0.8 * sides.length && across.length > 0.75 * joining.length
  return holds && sides.length > 2 ? sides : null
}

/** The typical distance from a class to its nearest neighbour, with heights multiplied by `stretch`. */
function typicalSpacing(/** @type {Point[]} */ positions, stretch = 1) {
  const points = positions.map(([x, y]) => [x, y * stretch])
  const sample = points.filter((_, i) => i % Math.ceil(points.length / 200) === 0)
  const nearest = sample.map((p) => points.reduce((best, q) => Math.min(best, distance(p, q) || best), Infinity))
  return nearest.filter(Number.isFinite).sort((a, b) => a - b)[nearest.length >> 1] ?? 1
}
export const spacingOf = memo(typicalSpacing)

/** A name on two lines of about one length, if it has a space. */
export function wrapped(/** @type {string} */ name) {
  const offCentre = (/** @type {number} */ place) => Math.abs(2 * place + 1 - name.length)
  const [cut] = [...name.matchAll(/ /g)].map(({ index }) => index).sort((a, b) => offCentre(a) - offCentre(b))
  return cut ? [name.slice(0, cut), name.slice(cut + 1)] : [name]
}

/**
 * The width to keep for names beside the drawing: that of their fullest form which takes at most `most`.
 * @param {Outline} outline
 * @param {number} most
 * @param {number} unit
 */
function nameMargin({ names, brief }, most, unit) {
  if (brief || names.length > 80) return 0
  const { levels } = shortNames(names)
  const widths = [levels[0], levels[1], levels[0].flatMap(wrapped)].map((lines) => Math.max(...lines.map((line) => textWidth(line, NAME_SIZE * unit, 500))))
  return widths[0] <= most ? widths[0] : Math.min(Math.max(widths[1], widths[2]), most)
}

/** @type {(outline: Outline, size: Size) => Camera} */
export const fittedCamera = memo((/** @type {Outline} */ outline, /** @type {Size} */ { width, height, unit }) => {
  const { positions, edges, sides } = outline
  if (!positions.length) return { x: 0, y: 0, scale: 110 * unit, stretch: 1 }
  const [left, right] = extent(positions.map((p) => p[0]))
  const [top, bottom] = extent(positions.map((p) => p[1]))
  const middle = { x: (left + right) / 2, y: (top + bottom) / 2 }
  const room = (/** @type {number} */ pixels, /** @type {number} */ margin) => Math.max(pixels - 2 * margin, pixels / 4)
  const spacing = typicalSpacing(positions)
  const hasLocal = edges.some(isLocal)
  if (sides) {
    const margin = Math.max(nameMargin(outline, 0.25 * width, unit), 44 * unit) + 24 * unit
    const across = Math.min(room(width, margin), 460 * unit) / (right - left)
    const down = Math.min(room(height, (hasLocal ? 27 : 25) * unit) / (bottom - top), (100 * unit) / spacing)
    return { x: middle.x, y: middle.y + (hasLocal ? 6 * unit : 0) / down, scale: across, stretch: down / across }
  }
  const margin = (positions.length > 40 ? 14 : hasLocal ? 46 : 40) * unit
  const aside = Math.max(margin + (positions.length > 12 ? 10 : 19) * unit, nameMargin(outline, 0.17 * width, unit) + 22 * unit)
  const most = [room(width, aside) / (right - left), room(height, margin) / (bottom - top)]
  const even = Math.min(...most, (170 * unit) / spacing)
  // A cramped drawing spreads along the axis that has room to spare, so that its labels fit.
  const wanted = clamp((105 * unit) / spacing, even, 1.7 * even)
  const [across, down] = most.map((limit) => Math.min(limit, wanted))
  return { ...middle, scale: across, stretch: down / across }
})

/** @type {(pixel: Point, camera: Camera, size: Size) => { x: number, y: number }} */
export const toWorld = ([x, y], camera, size) => ({
  x: camera.x + (x - size.width / 2) / camera.scale,
  y: camera.y + (y - size.height / 2) / (camera.scale * camera.stretch),
})
