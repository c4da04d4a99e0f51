// The polytope's axes: grid lines, ticks and names, or a triad for a solid. They take their room first.

import { h, pressWord } from "matchscope/core/dom"
import { number, shorten } from "matchscope/core/format"
import { around, baseline, textExtent, textWidth } from "matchscope/core/labels"
import { arrowPath } from "matchscope/core/marks"
import { update } from "matchscope/core/store"
import { axisMeaning, axisName } from "matchscope/polytope/axes"

/** @import { Scale, Scene } from "matchscope/types/polytope" */

export const OPTIONS = "Polytope options"
// In pixels at the usual type size, as in the stylesheet.
const [TICK, TITLE, NOTE] = [11.2, 13.3, 12.04]

/**
 * Each tick with as many digits as tell it from the next.
 * @param {Scale} scale
 * @param {number} spacing
 */
function ticksOf(scale, spacing) {
  const values = scale.ticks(spacing)
  const step = Math.abs(values[1] - values[0]) || scale.high - scale.low
  const digits = Math.ceil(Math.log10(Math.max(...values.map(Math.abs), step) / step)) + 1
  return values.map((value) => ({ at: scale(value), text: number(value, Math.min(Math.max(digits, 3), 15)) }))
}

/** @type {(ticks: { text: string }[], unit: number) => number} */
const widest = (ticks, unit) => Math.max(0, ...ticks.map(({ text }) => textWidth(text, TICK * unit)))

/**
 * The width that an upright axis needs for its name and its ticks.
 * @param {Scale} y
 * @param {number} unit
 */
export const gutterFor = (y, unit) => 26 * unit + widest(ticksOf(y, 30 * unit), unit)

/** @type {(key: string, width: number, size: number) => string} */
function fittedName(key, width, size) {
  if (textWidth(axisName(key, true), size, 600) <= width) return axisName(key, true)
  const text = axisName(key)
  let letters = text.length
  while (letters > 4 && textWidth(shorten(text, letters), size, 600) > width) letters--
  return shorten(text, letters)
}

/** @type {(key: string, text: string, props: object) => unknown} */
function title(key, text, props) {
  const tip = `${axisName(key, true)}\n${axisMeaning(key)}\n${pressWord()} to choose another axis.`
  return h("text.middle.pickable", { ...props, "data-tip": tip, onclick: () => setTimeout(update, 0, { openMenu: OPTIONS }) }, text)
}

/** @param {Scene} scene */
export function drawGrid(scene) {
  const { polytope, camera, size, room } = scene
  const { axes } = polytope
  const { x, y, bottom = 0, level } = camera
  const { width, height, unit } = size
  if (axes.length === 3) return drawTriad(scene)
  if (!x) return []
  const across = ticksOf(x, Math.max(52 * unit, widest(ticksOf(x, 52 * unit), unit) + 10 * unit))
  const inside = (/** @type {{ at: number, text: string }} */ { at, text }) => room.holds({ x: at, y: bottom, ...textExtent(text, TICK * unit) })
  /** @type {(key: string, length: number, props: object) => unknown} */
  const name = (key, length, props) => title(key, fittedName(key, length, TITLE * unit), { ...props, class: { "axis-title": true } })
  room.taken.push({ x: width / 2, y: (bottom + height) / 2, width, height: height - bottom })
  if (y) room.taken.push({ x: x.from / 2, y: height / 2, width: x.from, height })
  return [
    h("g.axis", [
      across.map((tick) => [
        h("line.grid", { x1: tick.at, x2: tick.at, y1: y ? y.to : level, y2: bottom }),
        inside(tick) && h("text.middle", { x: tick.at, y: bottom + 14 * unit }, tick.text),
      ]),
      h("line.spine", { x1: x.from, x2: x.to, y1: bottom, y2: bottom }),
    ]),
    name(axes[0], x.to - x.from, { x: (x.from + x.to) / 2, y: height - 4 * unit }),
    y && [
      h("g.axis", [
        ticksOf(y, 30 * unit).map(({ at, text }) => [
          h("line.grid", { x1: x.from, x2: x.to, y1: at, y2: at }),
          // The lowest could touch the first tick of the other axis.
          at < bottom - 3 * unit && h("text.end", { x: x.from - 5 * unit, y: baseline(at, TICK * unit) }, text),
        ]),
        h("line.spine", { x1: x.from, x2: x.from, y1: y.from, y2: y.to }),
      ]),
      name(axes[1], y.from - y.to, { transform: `translate(${13 * unit} ${(y.from + y.to) / 2}) rotate(-90)` }),
    ],
  ]
}

/** @param {Scene} scene */
function drawTriad({ polytope, camera, size: { width, height, unit }, room }) {
  const from = [42 * unit, height - 42 * unit]
  room.taken.push({ x: from[0], y: from[1], width: 30 * unit, height: 30 * unit })
  return polytope.axes.map((key, k) => {
    const turned = camera.rotate?.([0, 0, 0].with(k, 1)) ?? []
    const [u, v] = turned.map((value) => value / Math.hypot(...turned))
    const to = [from[0] + u * 20 * unit, from[1] - v * 20 * unit]
    const spots = [width / 2, width / 5].flatMap((length) => {
      const text = fittedName(key, length, NOTE * unit)
      return [2, 14].flatMap((gap) => around(to, gap * unit, textExtent(text, NOTE * unit), Math.atan2(-v, u)).map((box) => ({ ...box, text })))
    })
    const spot = room.place(spots)
    return [
      h("path.spine", { d: arrowPath([from[0], from[1]], [to[0], to[1]], 4 * unit) }),
      spot && title(key, spot.text, { x: spot.x, y: baseline(spot.y, NOTE * unit), class: { halo: true } }),
    ]
  })
}
