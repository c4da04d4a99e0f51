// Zooming the polytope's picture, by the wheel or by two fingers. It is a way of looking, so no link keeps it.

import { pointerIn } from "matchscope/core/dom"
import { clamp, extent } from "matchscope/core/scales"
import { store, update } from "matchscope/core/store"

/** @import { Scene } from "matchscope/types/polytope" */
/** @import { Polytope } from "matchscope/types/server" */
/** @typedef {{ currentTarget: SVGSVGElement }} OnPicture */

const CLOSEST = 500
/** @type {{ middle: number[], spread: number } | null} */
let fingers = null

/** @param {Polytope} polytope */
const viewOf = (polytope) => `${polytope.frame} ${store.drawing.id} ${store.polytopeSize.width} ${store.polytopeSize.height}`

/**
 * A pixel `p` of the whole picture is drawn at `scale * p + shift`.
 * @param {Polytope} polytope
 */
export const zoomOf = (polytope) => (store.polytopeZoom?.view === viewOf(polytope) ? store.polytopeZoom : { scale: 1, shift: [0, 0] })

/**
 * Magnify by `factor`, and bring what is at the pixel `from` to the pixel `to`.
 * @param {Polytope} polytope
 * @param {number} factor
 * @param {number[]} from
 */
export function zoomBy(polytope, factor, from, to = from) {
  const before = zoomOf(polytope)
  const scale = clamp(before.scale * factor, 1, CLOSEST)
  const { width, height } = store.polytopeSize
  const shift = [width, height].map((side, k) => clamp(to[k] - ((from[k] - before.shift[k]) * scale) / before.scale, side * (1 - scale), 0))
  update({ polytopeZoom: { view: viewOf(polytope), scale, shift } })
}

/**
 * Fill the view with the first place and those nearest to it: as many as still fit at twice the size.
 * @param {Scene} scene
 * @param {number[][]} places
 */
export function zoomTo({ polytope, camera, view }, places) {
  const [x, y] = camera.project(places[0])
  const pixels = places.map(camera.project).sort((p, q) => Math.hypot(p[0] - x, p[1] - y) - Math.hypot(q[0] - x, q[1] - y))
  for (; ; pixels.pop()) {
    const [[left, right], [top, bottom]] = [0, 1].map((k) => extent(pixels.map((pixel) => pixel[k])))
    const factor = pixels.length > 1 ? 0.8 * Math.min(view.width / (right - left), view.height / (bottom - top), 25) : 3
    if (factor >= 2) return zoomBy(polytope, factor, [(left + right) / 2, (top + bottom) / 2], [view.x + view.width / 2, view.y + view.height / 2])
  }
}

/** @param {Polytope} polytope */
export function zoomGestures(polytope) {
  /** @param {TouchEvent & OnPicture} event */
  const pinch = (event) => {
    const before = fingers
    fingers = null
    if (event.touches.length !== 2) return
    if (event.cancelable) event.preventDefault()
    const [p, q] = [...event.touches].map((touch) => pointerIn(event.currentTarget, touch))
    fingers = { middle: [(p[0] + q[0]) / 2, (p[1] + q[1]) / 2], spread: Math.hypot(p[0] - q[0], p[1] - q[1]) || 1 }
    if (before && event.type === "touchmove") zoomBy(polytope, fingers.spread / before.spread, before.middle, fingers.middle)
  }
  /** @param {WheelEvent & OnPicture} event */
  const onwheel = (event) => {
    // Where the page scrolls, the wheel is the page's. A trackpad's pinch comes with `ctrlKey`.
    if (!event.ctrlKey && store.settings.full !== "polytope" && document.documentElement.scrollHeight > innerHeight + 1) return
    event.preventDefault()
    zoomBy(polytope, Math.exp(-event.deltaY / (event.ctrlKey ? 100 : 400)), pointerIn(event.currentTarget, event))
  }
  return polytope.axes.length ? { ontouchstart: pinch, ontouchmove: pinch, onwheel } : {}
}
