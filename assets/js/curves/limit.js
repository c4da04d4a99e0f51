// The layers of the user's limit, a line to drag across the plot, and of the run that is recommended under it.

import { adjust, newGesture } from "matchscope/core/connection"
import { h, pointerIn } from "matchscope/core/dom"
import { textWidth } from "matchscope/core/labels"
import { colour, isSettled, markerPath } from "matchscope/core/marks"
import { clamp, pathThrough } from "matchscope/core/scales"
import { store, update } from "matchscope/core/store"
import { duration, earning } from "matchscope/core/units"
import { acrossEdits } from "matchscope/curves/before"
import { currentPlot, pixel } from "matchscope/curves/plot"
import { describe } from "matchscope/curves/points"
import { LOST, plotsRegret, REGRET } from "matchscope/curves/quantities"
import { clearest } from "matchscope/graph/plane"

/** @import { Plot } from "matchscope/curves/plot" */
/** @import { Advice } from "matchscope/types/server" */
/** @typedef {{ currentTarget: SVGGElement }} OnLimit */

export const NO_LIMIT = -1
// Pixels that an arrow key moves the limit.
const NUDGE = 8

/** It keeps its first scale, since a new answer can add a line to the legend. @type {{ gesture: number, offset: number, place: ReturnType<typeof placeOf> } | null} */
let drag = null

export const hasLimit = () => store.settings.limit >= 0

/** The server's answer, if it is for the limit on screen. During a drag it lags behind. */
export function currentAnswer() {
  const { answer, settings } = store
  return answer?.limit === settings.limit && answer.limit_on === settings.limit_on ? answer : null
}

/** @type {ReturnType<typeof acrossEdits<Advice | null>>} */
const keep = acrossEdits()

/** The answer before the edit, until there is a new one or the runs end with none. */
export function oldAnswer() {
  const [answer, { limit, limit_on }] = [currentAnswer(), store.settings]
  const answered = Boolean(answer?.ranking.length || answer?.note) || ["done", "idle"].includes(store.curves.state)
  const old = keep(answer, (before) => answered || before?.limit !== limit || before.limit_on !== limit_on)
  return old?.ranking.length ? old : null
}

/**
 * The limit's axis, 0 or 1, and its pixel. With no limit, it waits at the high end.
 * @param {Plot} plot
 */
function placeOf({ x, y }) {
  const axis = store.settings.limit_on === "regret" ? 1 : 0
  const scale = axis && y ? y : x
  const at = hasLimit() ? pixel(scale, store.settings.limit) : scale.to
  return { axis, scale, at: clamp(at, Math.min(scale.from, scale.to), Math.max(scale.from, scale.to)) }
}

/**
 * Two digits are a round number to ask for, unless the view is too narrow for them.
 * @param {ReturnType<typeof placeOf>} place
 * @param {number} at
 */
function limitAt({ scale }, at) {
  const value = clamp(scale.invert(at), scale.low, scale.high)
  const roundings = [2, 3, 4].map((digits) => Number(value.toPrecision(digits)))
  return roundings.find((rounded) => Math.abs(scale(rounded) - scale(value)) < NUDGE / 2) ?? value
}

/** @type {(event: PointerEvent & OnLimit, axis: number) => number} */
const pointerAlong = (event, axis) => pointerIn(event.currentTarget.ownerSVGElement, event)[axis]

const GESTURES = {
  /** @param {PointerEvent & OnLimit} event */
  onpointerdown(event) {
    const plot = currentPlot()
    if (!plot || event.button !== 0) return
    event.stopPropagation()
    event.currentTarget.setPointerCapture(event.pointerId)
    const place = placeOf(plot)
    drag = { gesture: newGesture(), offset: place.at - pointerAlong(event, place.axis), place }
  },
  /** @param {PointerEvent & OnLimit} event */
  onpointermove(event) {
    if (!drag) return
    const limit = limitAt(drag.place, pointerAlong(event, drag.place.axis) + drag.offset)
    if (limit !== store.settings.limit) adjust({ limit, tab: "policies" }, drag.gesture)
    if (store.tuning) update({ tuning: false })
  },
  onlostpointercapture: () => (drag = null),
  /** @param {TouchEvent} event Or the finger would scroll the page. */
  ontouchmove: (event) => event.cancelable && event.preventDefault(),
  /** @param {Event} event */
  onclick: (event) => event.stopPropagation(),
  /** @param {KeyboardEvent} event */
  onkeydown(event) {
    const plot = currentPlot()
    const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key]
    if (!plot || !step) return
    event.preventDefault()
    event.stopPropagation()
    const place = placeOf(plot)
    adjust({ limit: limitAt(place, place.at + step * NUDGE * (place.axis ? -1 : 1)) })
  },
}

/**
 * Where on a level line its handle covers no point, or else comes least close.
 * @type {(plot: Plot, level: number, width: number, height: number) => number[]}
 */
function clearOfPoints({ x, series, place, unit }, level, width, height) {
  const points = series.flatMap((curve) => curve.points.map((point) => place(curve, point).edge))
  const spots = [1, 0, 0.75, 0.25, 0.5].map((share) => [x.from + width / 2 + share * (x.to - x.from - width), level])
  const gap = (/** @type {number[]} */ spot) => Math.min(...points.map((at) => Math.max(Math.abs(at[0] - spot[0]) - width / 2, Math.abs(at[1] - level) - height / 2)))
  return clearest(spots, gap, 12 * unit)
}

/** @param {Plot} plot */
export function drawLimit(plot) {
  const { x, y, quantities, frame, unit } = plot
  if (!y || !plotsRegret() || (store.exporting && !hasLimit())) return null
  const { axis, scale, at } = placeOf(plot)
  // A limit on regret has no place on another axis.
  if (axis && quantities[1] !== REGRET) return null
  const { limit } = store.settings
  const beyond = limit > scale.high ? ["→", "↑"][axis] : limit < scale.low ? ["←", "↓"][axis] : ""
  const text = hasLimit() ? `${axis ? "loss" : "wait"} ≤ ${(axis ? earning : duration)(limit, 4)} ${beyond}`.trim() : `${axis ? "↓" : "←"} your limit`
  const [width, height] = [textWidth(text, 11.2 * unit, 600) + 14 * unit, 18 * unit]
  const middle = axis ? clearOfPoints(plot, at, width, height) : [clamp(at, x.from + width / 2, frame.right + 16 * unit - width / 2), height / 2 + unit]
  const line = pathThrough(axis ? [[frame.left, at], [frame.right, at]] : [[at, middle[1]], [at, frame.bottom]])
  /** @type {(spare: number) => object} */
  const box = (spare) => ({ x: middle[0] - width / 2, y: middle[1] - height / 2 - spare, width, height: height + 2 * spare })
  const props = {
    class: { unset: !hasLimit() },
    role: "slider",
    tabindex: 0,
    "aria-label": `Limit on ${axis ? "regret" : "delay"}`,
    "aria-orientation": axis ? "vertical" : "horizontal",
    "aria-valuenow": hasLimit() ? limit : null,
    "aria-valuetext": hasLimit() ? text : "none",
    ...GESTURES,
  }
  return h("g.limit", props, [
    hasLimit() && h("path.limit-line", { d: line }),
    hasLimit() && h("path.line-grip.no-export", { d: line }),
    h("rect.handle", { ...box(0), rx: height / 2 }),
    h("text.middle", { x: middle[0], y: middle[1] + 4 * unit }, text),
    h("rect.ring", { ...box(8 * unit), "data-tip": "Drag it to the most that you can bear, to get the policy to use." }),
  ])
}

/** @param {Plot} plot */
export function drawRecommended({ y, quantities, place, unit }) {
  const old = oldAnswer()
  const answer = old ?? currentAnswer()
  const best = answer?.ranking[0]
  // The advice is about reward, so it says nothing of the share lost.
  if (!y || !best || quantities[1] === LOST) return null
  const { at, inside } = place(best, { ...best.point, reward: answer.reward ?? undefined })
  if (old) return inside && h("circle.old-choice.no-export", { cx: at[0], cy: at[1], r: 9 * unit })
  const props = { style: colour(best.style), class: { hollow: !isSettled(best.point) }, "data-tip": `Recommended\n${describe(best.point)}` }
  return (
    inside &&
    h("g.recommended", props, [
      h("circle", { cx: at[0], cy: at[1], r: 9 * unit, class: { provisional: answer.provisional } }),
      h("path.marker", { d: markerPath(best.style, [at[0], at[1]], 4.5 * unit) }),
    ])
  )
}
