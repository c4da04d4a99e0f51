// Words on the polytope's picture. Each takes the first spot that is free, or is left to a tooltip.

import { h } from "matchscope/core/dom"
import { edgeList } from "matchscope/core/format"
import { around, baseline, textExtent } from "matchscope/core/labels"
import { store } from "matchscope/core/store"
import { allKernel } from "matchscope/polytope/axes"
import { facesInView } from "matchscope/polytope/body"
import { mean } from "matchscope/polytope/interior"

/** @import { Box, Extent } from "matchscope/core/labels" */
/** @import { Scene } from "matchscope/types/polytope" */
/** @typedef {Box & { upright?: boolean }} Spot */

const MOST_LABELLED_FACETS = 12
/** The size and the weight that the stylesheet gives each kind. */
const FONTS = { "vertex-name": [12.6, 650], "facet-label": [11.5, 400], "lane-name": [11.5, 400], "steer-note": [12.04, 650], "reward-name": [12.04, 400] }

/**
 * @param {Scene} scene
 * @param {keyof typeof FONTS} kind
 * @param {string[]} wordings The fullest first.
 * @param {(extent: Extent) => Spot[]} spots
 */
export function label({ room, size }, kind, wordings, spots, looks = {}) {
  const [font, weight] = [FONTS[kind][0] * size.unit, FONTS[kind][1]]
  const spot = room.place(wordings.flatMap((text) => spots(textExtent(text, font, weight)).map((box) => ({ ...box, text }))))
  if (!spot) return null
  const transform = spot.upright ? `rotate(-90 ${spot.x} ${spot.y})` : null
  return h(`text.halo.middle.${kind}`, { x: spot.x, y: baseline(spot.y, font), transform, class: looks }, spot.text)
}

/** @type {(scene: Scene, pixel: number[]) => boolean} */
export const inView = ({ view }, [x, y]) => x >= view.x && y >= view.y && x <= view.x + view.width && y <= view.y + view.height

/** @type {(pixel: number[], radius: number) => Box} */
export const square = ([x, y], radius) => ({ x, y, width: 2 * radius, height: 2 * radius })

/**
 * Spots round a mark, away from the shape first.
 * @param {Scene} scene
 * @param {number[]} pixel
 * @param {number} radius
 */
export function outward({ polytope, pixels }, pixel, radius) {
  const [x, y] = mean(pixels)
  const angle = polytope.axes.length < 2 ? -Math.PI / 2 : Math.atan2(pixel[1] - y, pixel[0] - x)
  return (/** @type {Extent} */ extent) => around(pixel, radius, extent, angle)
}

/**
 * The edges that are unused on each facet.
 * @param {Scene} scene
 */
export function facetLabels(scene) {
  const { polytope, pixels, size } = scene
  const { faces, axes, mode } = polytope
  // On axes such as the reward, a side has too many unused edges for a short label to help.
  if (!axes.length || faces.length > MOST_LABELLED_FACETS || (mode === "projection" && !allKernel(axes))) return []
  const roomy = (/** @type {{ front: boolean, area: number }} */ { front, area }) => front && area > 1500 * size.unit ** 2
  /** @type {typeof faces} */
  const shown = axes.length < 3 ? faces : facesInView(faces, pixels).filter(roomy).map((/** @type {{ face: unknown }} */ { face }) => face)
  return shown.map(({ points, edges }) => {
    const ring = points.map((p) => pixels[p])
    if (!edges.length || !inView(scene, mean(ring))) return null
    const wordings = [2, 1].map((most) => `${edgeList(store.drawing, edges, most)}${edges.some((e) => e >= store.drawing.edges.length) ? ": none" : " unused"}`)
    return label(scene, "facet-label", wordings, (extent) => [underEnd, besideSide, onFace][axes.length - 1](scene, ring, extent))
  })
}

/** @typedef {(scene: Scene, ring: number[][], extent: Extent) => Spot[]} FacetSpots */

/** @type {FacetSpots} */
function underEnd({ pixels, size: { unit } }, [[x, y]], extent) {
  const middle = mean(pixels)[0]
  const inward = x < middle ? 1 : -1
  // Each end keeps to its own half.
  return extent.width > Math.abs(x - middle) + 10 * unit ? [] : [{ x: x + inward * (extent.width / 2 - 14 * unit), y: y + 23 * unit, ...extent }]
}

/** @type {FacetSpots} */
function besideSide({ pixels, size: { unit } }, [p, q = p], extent) {
  const [[x, y], centre] = [mean([p, q]), mean(pixels)]
  const length = Math.hypot(q[0] - p[0], q[1] - p[1])
  if (length < 24 * unit) return []
  const [nx, ny] = [(q[1] - p[1]) / length, (p[0] - q[0]) / length]
  const out = Math.sign(nx * (x - centre[0]) + ny * (y - centre[1])) || 1
  // Level words beside a steep side would reach far from it, perhaps across another.
  const upright = Math.abs(ny) < 0.25 && extent.width < length
  const { width, height } = upright ? { width: extent.height, height: extent.width } : extent
  const clear = (Math.abs(nx) * width + Math.abs(ny) * height) / 2 + 3 * unit
  return [out, -out].map((side) => ({ x: x + side * clear * nx, y: y + side * clear * ny, width, height, upright }))
}

/** @type {FacetSpots} */
function onFace(_, ring, extent) {
  const [x, y] = mean(ring)
  return [0, 1, -1].map((line) => ({ x, y: y + line * extent.height, ...extent }))
}
