// In Watch, the items that gave up before the last arrival, on their way out.

import { h } from "matchscope/core/dom"
import { baseline, textWidth } from "matchscope/core/labels"
import { clamp } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { watching } from "matchscope/graph/scene"

/** @import { Scene } from "matchscope/graph/shapes" */

/** @param {Scene} view */
export function drawLeavers({ bodies, size: { width, unit } }) {
  const left = watching() ? (store.watch.left ?? []) : []
  const leavers = left.flatMap(([i, count]) => {
    if (!bodies[i]) return []
    const text = `${count} gave up`
    const [size, height] = [11.2 * unit, 17 * unit]
    const length = textWidth(text, size, 600) + 24 * unit
    // Above its class, or below one that is at the top of the picture.
    const reach = bodies[i].height / 2 + 13 * unit
    const rise = bodies[i].y > reach + height / 2 ? reach : -reach
    const [x, y] = [clamp(bodies[i].x - length / 2, 0, width - length), bodies[i].y - rise]
    return h("g.leaver", { key: `${store.watch.count} ${i}`, style: `--rise: ${rise}px` }, [
      h("rect", { x, y: y - height / 2, width: length, height, rx: height / 2 }),
      h("circle", { cx: x + 9 * unit, cy: y, r: 4.4 * unit }),
      h("text", { x: x + 17 * unit, y: baseline(y, size), style: `font-size: ${size}px` }, text),
    ])
  })
  return h("g", {}, leavers)
}
