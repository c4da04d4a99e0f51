// A picture as a file that stands alone: cropped, on white, with its styles written in and its legend.

import { h, patch } from "matchscope/core/dom"
import { download } from "matchscope/core/download"
import { textWidth } from "matchscope/core/labels"
import { colour, markerPath } from "matchscope/core/marks"
import { extent } from "matchscope/core/scales"
import { store, update } from "matchscope/core/store"

/** @typedef {{ left: number, top: number, right: number, bottom: number }} Frame */

const STYLES = [
  ...["fill", "fill-opacity", "opacity", "paint-order", "text-anchor", "font-size", "font-weight", "font-style"],
  ...["stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"],
]
const SHAPES = "path, line, circle, ellipse, rect, polygon, polyline, text, image"
const UNPAINTED = /^none$|^rgba\(.*, 0\)$/
const MARGIN = 6
// A legend under a narrow picture widens the file to this, or it would be a column of single words.
const LEAST_LEGEND_WIDTH = 260

/** @type {Record<string, string[]>} */
const KEYS = {
  ".polytope-view": ["Vertices: ● bijective, ◇ injective-only.", "Hollow runs: not settled."],
  ".curve-view": ["Ringed: exact.", "Hollow: not settled.", "⋯ growing.", "→ unstable."],
}

/**
 * Download the picture that `selector` finds. It is first drawn again with `store.exporting` set, so that it can
 * write out what the page leaves to hovering. Its `data-note` joins the key, and `.no-export` is left out.
 * @param {string} selector
 * @param {string} name
 */
export async function exportSvg(selector, name) {
  update({ exporting: true })
  // The redraw is already queued, so it comes first.
  await Promise.resolve()
  const live = /** @type {SVGSVGElement | null} */ (document.querySelector(selector))
  const text = live && standAlone(live, KEYS[selector] ?? [])
  update({ exporting: false })
  if (text) download(name, text, "image/svg+xml")
  else update({ notice: { lines: ["That picture is empty or hidden, so there is nothing to export."], error: true } })
}

/**
 * @param {SVGSVGElement} live
 * @param {string[]} key
 */
function standAlone(live, key) {
  const stage = Object.assign(document.createElement("div"), { className: "export-stage" })
  const svg = stage.appendChild(/** @type {SVGSVGElement} */ (live.cloneNode(true)))
  live.after(stage)
  try {
    for (const element of svg.querySelectorAll(".no-export, .ring:not(.exact):not(.target > .ring)")) element.remove()
    const picture = paintedFrame(svg)
    if (!(picture.left < picture.right && picture.top < picture.bottom)) return null
    const { left, top, right, bottom } = svg.querySelector(".series") || svg.matches(".graph-editor") ? addLegend(svg, picture, key) : picture
    writeStyles(svg)
    const [width, height] = [right - left + 2 * MARGIN, bottom - top + 2 * MARGIN].map(Math.ceil)
    svg.setAttribute("width", String(width))
    svg.setAttribute("height", String(height))
    svg.setAttribute("viewBox", `${Math.floor(left - MARGIN)} ${Math.floor(top - MARGIN)} ${width} ${height}`)
    // Its dark ink would vanish on a dark slide.
    const paper = document.createElementNS(svg.namespaceURI, "rect")
    for (const [name, value] of Object.entries({ x: Math.floor(left - MARGIN), y: Math.floor(top - MARGIN), width, height, fill: "#fff" })) paper.setAttribute(name, String(value))
    svg.prepend(paper)
    svg.setAttribute("font-family", "Inter, Helvetica, Arial, sans-serif")
    return new XMLSerializer().serializeToString(svg)
  } finally {
    stage.remove()
  }
}

/**
 * The box of all that is painted, as far as the page shows it.
 * @param {SVGSVGElement} svg
 * @returns {Frame}
 */
function paintedFrame(svg) {
  const whole = svg.getBoundingClientRect()
  const boxes = [...svg.querySelectorAll(SHAPES)]
    .filter((shape) => {
      const { fill, stroke } = getComputedStyle(shape)
      return shape.checkVisibility({ opacityProperty: true }) && !(UNPAINTED.test(fill) && UNPAINTED.test(stroke))
    })
    .map((shape) => shape.getBoundingClientRect())
    .filter((box) => box.width + box.height > 0)
    .filter((box) => box.right > whole.left && box.left < whole.right && box.bottom > whole.top && box.top < whole.bottom)
  const [left, right] = extent(boxes.flatMap((box) => [box.left - whole.left, box.right - whole.left]))
  const [top, bottom] = extent(boxes.flatMap((box) => [box.top - whole.top, box.bottom - whole.top]))
  return { left: Math.max(left, 0), top: Math.max(top, 0), right: Math.min(right, whole.width), bottom: Math.min(bottom, whole.height) }
}

/**
 * Write the policies and the key under the picture.
 * @param {SVGSVGElement} svg
 * @param {Frame} picture
 * @param {string[]} key
 * @returns {Frame} That of the picture with its legend.
 */
function addLegend(svg, picture, key) {
  const { unit } = store.curvesSize
  const limit = Math.max(picture.right, picture.left + LEAST_LEGEND_WIDTH * unit)
  let [x, y, right] = [Infinity, picture.bottom + 2 * unit, picture.right]
  /** @type {(text: string, indent: number) => number} Where the text starts, on a new line if need be. */
  const flow = (text, indent) => {
    const width = indent + textWidth(text, 12 * unit)
    if (x + width > limit) [x, y] = [picture.left, y + 17 * unit]
    const start = x + indent
    right = Math.max(right, x + width)
    x += width + 8 * unit
    return start
  }
  const series = svg.querySelector(".series") ? store.curves.series : []
  const shown = series.filter(({ name, points }) => points.length && !store.settings.muted.includes(name))
  const entries = shown.map(({ title, style }) => {
    const start = flow(title, 15 * unit)
    return h("g", { style: colour(style) }, [
      h("path.marker", { d: markerPath(style, [start - 9 * unit, y - 4 * unit], 4 * unit) }),
      h("text", { x: start, y }, title),
    ])
  })
  x = Infinity
  const pinned = svg.querySelector(".ghost, .ghost-series") ? "Dashed: the pinned result." : ""
  const frontier = svg.querySelector(".frontier") ? "Shaded: out of reach with one match an arrival (numerical)." : ""
  const ceiling = svg.querySelector(".ceiling") ? "Shaded past a dashed line: out of every stable policy's reach (a proved bound)." : ""
  const recommended = svg.querySelector(".recommended") ? `Gold ring: recommended${svg.querySelector(".provisional") ? ", provisionally" : ""}.` : ""
  const notes = [...key, frontier, ceiling, recommended, pinned, svg.dataset.note ?? ""].filter(Boolean).map((text) => h("text.caption", { x: flow(text, 0), y }, text))
  patch(svg.appendChild(document.createElementNS(svg.namespaceURI, "g")), [...entries, ...notes])
  return { ...picture, right, bottom: y + 4 * unit }
}

/** @param {SVGSVGElement} svg */
function writeStyles(svg) {
  const elements = [...svg.querySelectorAll("*")]
  const looks = elements.map((element) => STYLES.map((style) => [style, getComputedStyle(element).getPropertyValue(style)]))
  for (const [k, element] of [...elements, svg].entries()) {
    for (const { name } of [...element.attributes]) {
      if (/^(class|style|role|tabindex|data-|aria-)/.test(name)) element.removeAttribute(name)
    }
    for (const [style, value] of looks[k] ?? []) element.setAttribute(style, plainColour(value).replaceAll("px", ""))
  }
  // Slide programs ignore `paint-order`, and would paint the halo over the letters.
  for (const text of svg.querySelectorAll("text[paint-order^=stroke]")) {
    text.before(text.cloneNode(true))
    text.setAttribute("stroke", "none")
  }
}

/**
 * Drawing programs know no `oklab(…)`.
 * @param {string} value
 */
function plainColour(value) {
  if (!value.startsWith("okl")) return value
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(1, 1).getContext("2d"))
  context.fillStyle = value
  context.fillRect(0, 0, 1, 1)
  return `rgb(${context.getImageData(0, 0, 1, 1).data.slice(0, 3).join(", ")})`
}
