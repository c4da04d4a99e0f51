// One number of the problem: its name, a slider and a field.

import { field } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { number } from "matchscope/core/format"
import { textWidth } from "matchscope/core/labels"
import { clamp, roundUp } from "matchscope/core/scales"
import { endSlide, slide, sliding } from "matchscope/core/sliding"
import { store } from "matchscope/core/store"

/** @typedef {{ low: number, high: number, step: number }} Scale */
/** @typedef {HTMLInputElement & { editing?: boolean, sent?: Promise<unknown>, props?: { value: number } }} Slider */
/**
 * @typedef {object} Quantity
 * @property {string} label
 * @property {string} text Its exact value.
 * @property {number} value
 * @property {(value: string | number, gesture?: number) => Promise<unknown>} set
 * @property {(event: ClipboardEvent) => void} [onpaste]
 */

const STEPS = 100
/** @type {{ drawing: number, tops: Map<string, number> }} */
let known = { drawing: -1, tops: new Map() }

/** @param {number} value */
const tidy = (value) => Number(value.toPrecision(12))

/**
 * A scale from 0 on which `size` can double. It stays while `size` is easy to reach, and throughout a drag.
 * @param {string} key What the scale is remembered by.
 * @param {number} size
 * @returns {Scale}
 */
export function scaleFor(key, size) {
  if (known.drawing !== store.drawing.id) known = { drawing: store.drawing.id, tops: new Map() }
  const before = known.tops.get(key)
  const held = sliding()
  const high = before && (held || (size < before && size > before / 12)) ? before : tidy(roundUp(2 * size))
  known.tops.set(key, high)
  return { low: 0, high, step: tidy(high / STEPS) }
}

/**
 * The style that gives every name in a list the width of the longest.
 * @param {string[]} names
 */
export const nameColumn = (names, weight = 600) => `--name: ${Math.max(...names.map((name) => textWidth(name, 1, weight))).toFixed(2)}em`

/**
 * @param {Quantity} quantity
 * @param {Scale} scale
 * @param {{ band?: [number, number] | null, unknown?: boolean, tip?: string }} [track]
 */
export function sliderAndField({ label, text, value, set, onpaste }, { low, high, step }, { band, unknown, tip } = {}) {
  const [from, to] = (band ?? [low, low]).map((end) => clamp((100 * (end - low)) / (high - low), 0, 100))
  return [
    h("input.rate-slider", {
      type: "range",
      class: { unknown },
      "aria-label": `${label}, slider`,
      min: low,
      max: high,
      step,
      value,
      style: `--from: ${from}%; --to: ${to}%`,
      "data-tip": [tip, `This slider runs from ${number(low)} to ${number(high)}. Type to go further.`].filter(Boolean).join("\n"),
      oninput: (/** @type {{ target: Slider }} */ { target }) => {
        target.editing = true
        target.sent = set(tidy(Number(target.value)), slide())
      },
      onchange: release,
      onpointerup: release,
      onpointercancel: release,
    }),
    field(label, text, set, { onpaste, "data-tip": "Type a number, 1/3, 5*1.2 or +20%, or paste a column" }),
  ]
}

/** @param {{ target: Slider }} event */
async function release({ target }) {
  endSlide()
  await target.sent
  target.editing = sliding()
  if (!target.editing) target.value = String(target.props?.value)
}
