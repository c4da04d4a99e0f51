// Axes that must change after a drag glide to their new ranges, so that the eye can follow the curves.

import { store, update } from "matchscope/core/store"
import { isLog } from "matchscope/curves/quantities"

/** @import { Quantity } from "matchscope/curves/quantities" */
/** @import { Range } from "matchscope/curves/ranges" */

const DURATION = 300
const STILL = matchMedia("(prefers-reduced-motion: reduce)")

/** @type {{ from: Range[], to: Range[], shown: Range[], start: number }} */
let glide = { from: [], to: [], shown: [], start: -Infinity }
let frame = 0

/** Stop a glide where it is, and give its ranges there. */
export function haltGlide() {
  glide = { from: glide.shown, to: glide.shown, shown: glide.shown, start: -Infinity }
  return glide.shown
}

/**
 * The ranges to draw now, on the way to `to`.
 * @param {Quantity[]} quantities
 * @param {Range[]} to
 * @param {boolean} gently Or at once.
 */
export function glided(quantities, to, gently) {
  void store.glideTime
  const now = Number(document.timeline.currentTime)
  if (!gently || STILL.matches) glide = { from: to, to, shown: to, start: -Infinity }
  else if (String(to) !== String(glide.to)) glide = { ...glide, from: glide.shown, to, start: now }
  const elapsed = (now - glide.start) / DURATION
  cancelAnimationFrame(frame)
  if (elapsed < 1) frame = requestAnimationFrame((glideTime) => update({ glideTime }))
  const share = (1 - Math.cos(Math.PI * elapsed)) / 2
  /** @type {(start: number, end: number, k: number) => number} */
  const between = (start, end, k) => (isLog(quantities[k]) ? start * (end / start) ** share : start + (end - start) * share)
  glide.shown = elapsed < 1 ? glide.from.map((range, k) => range.map((start, side) => between(start, to[k][side], k))) : to
  return glide.shown
}
