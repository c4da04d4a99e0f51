// What the sweep and the map share: their room, their words and their exports.

import { act } from "matchscope/core/connection"
import { button } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { download } from "matchscope/core/download"
import { textWidth } from "matchscope/core/labels"
import { menu } from "matchscope/core/menu"
import { measure, store } from "matchscope/core/store"
import { exportSvg } from "matchscope/shell/svg"

/** @import { Size } from "matchscope/types/page" */

export const MOST_OPTIONS = 300
/** The size of a chart's text and the height of its line, in units. */
export const [TYPE, LINE] = [12, 16]

/** Each class's rate, as the options of a select. */
export const rateOptions = (prefix = "") => store.drawing.names.slice(0, MOST_OPTIONS).map((name, i) => [`${prefix}${i}`, `rate of ${name}`])

/** @param {{ progress: number, error: string | null }} study */
export const progressNote = ({ progress, error }) =>
  error ? h("span.error", error) : progress < 1 && h("span.hint", `Filling in: ${Math.floor(100 * progress)}%`)

/**
 * All the room that the tab has left, with a picture drawn to fit it.
 * @param {string} kind
 * @param {(size: Size) => unknown} draw
 */
export function stage(kind, draw) {
  const size = store.studySize
  const created = (/** @type {Element} */ element) => measure(element, "studySize")
  return h(`div.study.${kind}`, { key: kind, created }, size?.width > 0 && draw(size))
}

/**
 * @param {string} name
 * @param {() => { header: string[], rows: (string | number | null)[][] }} tabulate
 */
export const exportMenu = (name, tabulate) =>
  menu("Export", [
    button("Chart as SVG", () => exportSvg(".study-view", `${name}.svg`)),
    button("Chart as CSV", async () => {
      const { result } = await act("write_csv", tabulate())
      if (result) download(`${name}.csv`, result, "text/csv;charset=utf-8")
    }),
  ])

/**
 * Pieces joined into lines of at most this width.
 * @param {string[]} pieces
 * @param {number} width
 * @param {number} unit
 */
export function wrapped(pieces, width, unit) {
  /** @type {string[]} */
  const lines = []
  for (const piece of pieces) {
    const longer = `${lines.at(-1)} ${piece}`
    if (lines.length && textWidth(longer, TYPE * unit) <= width) lines[lines.length - 1] = longer
    else lines.push(fitted(piece, width, unit))
  }
  return lines
}

/**
 * A line that is cut in its middle if need be, since long names tend to differ at their ends.
 * @param {string} text
 * @param {number} width
 * @param {number} unit
 */
export function fitted(text, width, unit, weight = 400) {
  const letters = [...text]
  let line = text
  for (let kept = letters.length >> 1; kept > 0 && textWidth(line, TYPE * unit, weight) > width; kept--) {
    line = `${letters.slice(0, kept).join("")}…${letters.slice(-kept).join("")}`
  }
  return line
}

/**
 * Why there is no chart, in its place.
 * @param {string} reason
 * @param {number[]} centre
 * @param {number} width
 * @param {number} unit
 */
export function excuse(reason, [x, y], width, unit) {
  const lines = wrapped(reason.split(" "), width - 2 * LINE * unit, unit)
  return h("g.excuse", lines.map((line, k) => h("text.caption.middle", { x, y: y + (k + 1 - lines.length / 2) * LINE * unit }, `${line} `)))
}
