// Measuring text, and placing labels so that none covers another.

/** @typedef {{ x: number, y: number, width: number, height: number }} Box By its centre, in pixels. */
/** @typedef {{ width: number, height: number }} Extent */

const MOST_REMEMBERED = 5000
// Small text is hinted, so it can be a little wider than its large shape scaled down.
const HINTING = 1.03
/** The height of a line's box, in font sizes. */
export const LINE_HEIGHT = 1.25

const pen = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"))
/** @type {Map<string, number>} */
const widths = new Map()
let family = ""

/**
 * The width of a line in the page's typeface. A font of `r` rem has a `size` of `14 * r * unit` pixels.
 * @param {string} text
 * @param {number} size
 */
export function textWidth(text, size, weight = 400) {
  const key = `${weight} ${text}`
  let width = widths.get(key)
  if (width === undefined) {
    if (widths.size > MOST_REMEMBERED) widths.clear()
    family ||= getComputedStyle(document.body).fontFamily
    pen.font = `${weight} 100px ${family}`
    width = (HINTING * pen.measureText(text).width) / 100
    widths.set(key, width)
  }
  return width * size
}

/**
 * @param {string} text
 * @param {number} size
 * @returns {Extent}
 */
export const textExtent = (text, size, weight = 400) => ({ width: textWidth(text, size, weight), height: LINE_HEIGHT * size })

/**
 * The `y` of a line of SVG text whose box is centred on `middle`.
 * @param {number} middle
 * @param {number} size
 */
export const baseline = (middle, size) => middle + 0.35 * size

/**
 * @param {Box} a
 * @param {Box} b
 */
export const overlap = (a, b, gap = 0) =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 + gap && Math.abs(a.y - b.y) < (a.height + b.height) / 2 + gap

/**
 * The box that just clears a disc, in the direction `angle` (clockwise from the right).
 * @param {readonly number[]} centre
 * @param {number} radius
 * @param {number} angle
 * @param {Extent} extent
 * @returns {Box}
 */
export function beside([x, y], radius, angle, { width, height }) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  const reach = Math.max(Math.abs(cos), Math.abs(sin))
  return { x: x + (cos / reach) * (radius + width / 2), y: y + (sin / reach) * (radius + height / 2), width, height }
}

/**
 * Boxes all round a disc, those nearest to the direction `angle` first.
 * @param {readonly number[]} centre
 * @param {number} radius
 * @param {Extent} extent
 */
export const around = (centre, radius, extent, angle = -Math.PI / 4) =>
  [0, 1, -1, 2, -2, 3, -3, 4].map((turn) => beside(centre, radius, angle + (turn * Math.PI) / 4, extent))

/** The room in a picture. Ask for the labels that matter most first: each gets the first of its spots that is free. */
export class Room {
  /**
   * @param {Extent} picture
   * @param {Box[]} obstacles What no label may cover.
   */
  constructor({ width, height }, obstacles = [], gap = 1) {
    this.width = width
    this.height = height
    this.gap = gap
    this.taken = [...obstacles]
  }

  /** @param {Box} box */
  holds({ x, y, width, height }) {
    return x >= width / 2 && y >= height / 2 && x + width / 2 <= this.width && y + height / 2 <= this.height
  }

  /** @param {Box} box */
  isFree(box) {
    return this.holds(box) && !this.taken.some((other) => overlap(box, other, this.gap))
  }

  /**
   * Take the first free spot, or return null: the label is then left to a tooltip.
   * A spot keeps its other fields, so shorter wordings can follow the full one as further spots.
   * @template {Box} Spot
   * @param {Iterable<Spot>} spots
   * @returns {Spot | null}
   */
  place(spots) {
    for (const spot of spots) {
      if (!this.isFree(spot)) continue
      this.taken.push(spot)
      return spot
    }
    return null
  }
}
