// A small picture of the graph in a file, with as many of its names as fit.

import { h } from "matchscope/core/dom"
import { plural } from "matchscope/core/format"
import { around, baseline, Room, textExtent, textWidth } from "matchscope/core/labels"
import { shortNames } from "matchscope/core/names"
import { store } from "matchscope/core/store"
import { bearing, mean } from "matchscope/graph/plane"

/** @import { GraphAsRead, Sketch } from "matchscope/types/server" */
/** @import { Size } from "matchscope/types/page" */
/** @typedef {{ x: number, y: number, text: string, anchor: string }} Label */

const FONT = 12
const SMALLEST_FONT = 9
const MOST_NAMED = 60

/** @param {GraphAsRead} graph */
export function drawSketch({ sketch, classes, edges }) {
  const size = store.sketchSize
  if (!size?.width) return null
  const partial = sketch.names.length < classes || sketch.edges.length < edges
  const room = { ...size, height: size.height - (partial ? 18 * size.unit : 0) }
  const radius = (sketch.names.length > 30 ? 2.5 : 4.5) * size.unit
  const { points, labels, font } = (sketch.two_sided ? inColumns : spread)(sketch, room, radius)
  const linked = new Set(sketch.edges.flat())
  const weight = Math.min(1, Math.max(0.2, 5 / Math.sqrt(sketch.edges.length)))
  return h("svg", { width: size.width, height: size.height, role: "img", "aria-label": "The graph as read" }, [
    h("g.links", { opacity: weight ** 0.6, "stroke-width": 0.4 + 1.2 * weight }, sketch.edges.map((edge) => link(edge, points, radius))),
    points.map(([cx, cy], i) => h("circle", { cx, cy, r: radius, class: { far: sketch.two_sided && sketch.points[i][0] > 0, lone: !linked.has(i), marked: sketch.marked.includes(i) } }, h("title", sketch.names[i]))),
    labels.map(({ x, y, text, anchor }) => h("text.halo", { x, y: baseline(y, font), "text-anchor": anchor, style: `font-size: ${font}px` }, text)),
    partial && h("text.caption.middle", { x: size.width / 2, y: size.height - 8 * size.unit }, `The first ${plural(sketch.edges.length, "edge")} of ${edges.toLocaleString("en")}`),
  ])
}

/**
 * A line; a ring for a pair of one class; a stub for a discard; spokes from a hub for more items.
 * @param {readonly number[]} edge
 * @param {number[][]} points
 * @param {number} radius
 */
function link(edge, points, radius) {
  const ends = [...new Set(edge)].map((i) => points[i])
  const [x, y] = ends[0]
  if (edge.length === 1) return h("path", { d: `M${x} ${y}v${3 * radius}m${-radius} 0h${2 * radius}` })
  if (ends.length === 1) return h("path", { d: `M${x} ${y}a${1.7 * radius} ${1.7 * radius} 0 1 0 -0.1 0` })
  if (edge.length === 2) return h("path", { d: `M${ends.join("L")}` })
  const hub = mean(ends)
  return h("path.several", { d: `${ends.map((end) => `M${hub}L${end}`).join("")}M${hub}m-2 -2h4v4h-4z` })
}

/**
 * The fullest form of these names that fits `width`, in which no two are alike.
 * @param {readonly string[]} names
 * @param {number} font
 * @param {number} width
 */
function fitted(names, font, width) {
  const { levels, tags } = shortNames(names)
  return levels.find((level) => level.every((name) => textWidth(name, font) <= width)) ?? tags
}

/**
 * Two sides face each other, with their names on the outside.
 * @param {Sketch} sketch
 * @param {Size} size
 * @param {number} radius
 */
function inColumns({ names, points: unit }, { width, height, unit: scale }, radius) {
  const sides = [0, 1].map((side) => names.filter((_, i) => unit[i][0] === side))
  const longest = Math.max(...sides.map((side) => side.length))
  const span = Math.min(height - 12, 64 * scale * longest)
  const font = Math.max(Math.min(FONT * scale, span / longest / 1.15), SMALLEST_FONT)
  const texts = sides.map((side) => (span / side.length >= 1.1 * font ? fitted(side, font, 0.36 * width) : []))
  const gap = radius + 6
  const margins = texts.map((side) => gap + 6 + Math.max(0, ...side.map((text) => textWidth(text, font))))
  const between = Math.min(width - margins[0] - margins[1], 220 * scale)
  const left = (width - between + margins[0] - margins[1]) / 2
  const points = unit.map(([x, y]) => [left + x * between, (height - span) / 2 + y * span])
  const labels = points.flatMap(([x, y], i) => {
    const side = unit[i][0]
    const text = texts[side][sides[side].indexOf(names[i])]
    return text ? { x: x + (side ? gap : -gap), y, text, anchor: side ? "start" : "end" } : []
  })
  return { points, labels, font }
}

/**
 * @param {Sketch} sketch
 * @param {Size} size
 * @param {number} radius
 */
function spread({ names, edges, points: given }, size, radius) {
  const font = FONT * size.unit
  const named = names.length <= MOST_NAMED ? fitted(names, font, 0.3 * size.width) : []
  const widest = Math.max(0, ...named.map((name) => textWidth(name, font)))
  const room = [size.width - 2 * Math.min(widest + 20, 0.2 * size.width), size.height - (named.length ? 4.6 : 2) * font]
  const ranges = [0, 1].map((axis) => [Math.min(...given.map((point) => point[axis])), Math.max(...given.map((point) => point[axis]))])
  const fits = ranges.map(([low, high], axis) => room[axis] / (high - low || 1e-9))
  // A little stretching makes room for names, and more would distort the shape.
  const scales = fits.map((fit) => Math.min(fit, 1.6 * Math.min(...fits)))
  const centre = [size.width / 2, size.height / 2]
  const points = given.map((point) => ranges.map(([low, high], axis) => centre[axis] + (point[axis] - (low + high) / 2) * scales[axis]))
  const free = new Room(size, points.map(([x, y]) => ({ x, y, width: 2 * radius, height: 2 * radius })))
  /** @type {Label[]} */
  const labels = named.flatMap((name, i) => {
    const partners = edges.flatMap((edge) => (edge.includes(i) ? edge.filter((j) => j !== i) : []))
    const clear = widestGap(partners.map((j) => bearing(points[i], points[j])))
    const spots = [name, shortNames(names).levels[3][i]].flatMap((text) =>
      around(points[i], radius + 3, textExtent(text, font), clear).map((box) => ({ ...box, text, anchor: "middle" })),
    )
    return free.place(spots) ?? []
  })
  return { points, labels, font }
}

/**
 * The direction that is farthest from all these.
 * @param {number[]} angles
 */
function widestGap(angles) {
  const sorted = [...angles].sort((a, b) => a - b)
  const gaps = sorted.map((angle, k) => (sorted[k + 1] ?? sorted[0] + 2 * Math.PI) - angle)
  const widest = gaps.indexOf(Math.max(...gaps))
  return gaps.length ? sorted[widest] + gaps[widest] / 2 : Math.PI / 2
}
