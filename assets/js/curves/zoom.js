// Moving the view of the curves: wheel, drag, pinch and buttons.

import { pointerIn } from "matchscope/core/dom"
import { clamp } from "matchscope/core/scales"
import { store, update } from "matchscope/core/store"
import { extendTo } from "matchscope/curves/further"
import { currentPlot } from "matchscope/curves/plot"
import { isLog } from "matchscope/curves/quantities"
import { rangeOf } from "matchscope/curves/ranges"

/** @import { Plot } from "matchscope/curves/plot" */
/** @typedef {{ currentTarget: SVGSVGElement }} OnPicture */

// Pixels that a press may slip and still be a click.
const SLIP = 4
// No closer than this share of the values shown, or the ticks would need too many digits.
const NARROWEST = 0.03
// The powers of ten that floats can hold.
const POWERS = [-300, 300]

/** @type {Map<number, number[]>} */
const pointers = new Map()
let dragged = false

/**
 * Magnify the view about the pixel `from`, and bring that pixel to `to`.
 * @param {number} factor
 * @param {number[]} from
 * @param {number[]} to
 */
function move(factor, from, to) {
  const plot = currentPlot()
  if (!plot) return
  const ranges = [plot.x, plot.y].flatMap((scale, k) => {
    if (!scale) return []
    const log = isLog(plot.quantities[k])
    const [low, high] = log ? plot.ranges[k].map(Math.log10) : plot.ranges[k]
    const [least, most] = log ? POWERS : [plot.quantities[k].signed ? -(10 ** POWERS[1]) : 0, 10 ** POWERS[1]]
    const narrowest = Math.min(high - low, NARROWEST * (log ? Math.LOG10E : Math.max(high, -low, 1e-30)))
    const span = clamp((high - low) / factor, narrowest, most - least)
    const share = (/** @type {number[]} */ at) => (at[k] - scale.from) / (scale.to - scale.from)
    const start = clamp(low + share(from) * (high - low) - share(to) * span, least, most - span)
    return [[start, start + span].map((end) => (log ? 10 ** end : end))]
  })
  update({ curvesZoom: { subject: plot.subject, ranges } })
  if (factor < 1) extendTo(ranges[0][1], plot)
}

/** @param {number} factor */
export function zoomBy(factor) {
  const plot = currentPlot()
  if (!plot) return
  const middle = [plot.x, plot.y ?? plot.x].map(({ from, to }) => (from + to) / 2)
  move(factor, middle, middle)
}

export const resetZoom = () => update({ curvesZoom: null })

/** @param {Plot} plot */
export const isZoomed = (plot) => store.curvesZoom?.subject === plot.subject

export function showAllPoints() {
  const plot = currentPlot()
  if (!plot) return
  const points = plot.series.flatMap((curve) => curve.points)
  const ranges = plot.quantities.map((quantity) => rangeOf(quantity, points.map(quantity.value), Infinity))
  update({ curvesZoom: { subject: plot.subject, ranges } })
}

const fillsWindow = () => store.settings.full === "curves"

/** The middle of the pointers that are down, and how far apart they are. */
function grip() {
  const [first, second = first] = pointers.values()
  return { middle: first.map((value, k) => (value + second[k]) / 2), spread: Math.hypot(first[0] - second[0], first[1] - second[1]) }
}

/** @param {PointerEvent} event */
const release = (event) => pointers.delete(event.pointerId)

/** Whether the click that is under way only ends a drag. */
export const endsDrag = () => dragged

export const GESTURES = {
  /** @param {WheelEvent & OnPicture} event */
  onwheel(event) {
    // Where the page scrolls, so does the wheel. A touchpad's pinch comes with Ctrl.
    if (document.documentElement.scrollHeight > innerHeight + 1 && !event.ctrlKey && !fillsWindow()) return
    event.preventDefault()
    const at = pointerIn(event.currentTarget, event)
    const turn = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1)
    move(Math.exp(-clamp(turn, -240, 240) / 480), at, at)
  },
  /** @param {PointerEvent & OnPicture} event */
  onpointerdown(event) {
    if (event.isPrimary) pointers.clear()
    dragged = false
    if (event.button === 0) pointers.set(event.pointerId, pointerIn(event.currentTarget, event))
  },
  /** @param {PointerEvent & OnPicture} event */
  onpointermove(event) {
    if (!event.buttons) release(event)
    const last = pointers.get(event.pointerId)
    if (!last) return
    const at = pointerIn(event.currentTarget, event)
    if (!dragged && Math.hypot(at[0] - last[0], at[1] - last[1]) < SLIP) return
    const before = grip()
    pointers.set(event.pointerId, at)
    if (event.pointerType === "touch" && pointers.size === 1 && !fillsWindow()) return
    dragged = true
    event.currentTarget.setPointerCapture(event.pointerId)
    const after = grip()
    move(before.spread && after.spread ? after.spread / before.spread : 1, before.middle, after.middle)
  },
  onpointerup: release,
  onpointercancel: release,
  /** @param {TouchEvent} event Or two fingers that move together would scroll the page. */
  ontouchmove: (event) => event.touches.length > 1 && event.cancelable && event.preventDefault(),
  ondblclick: resetZoom,
}
