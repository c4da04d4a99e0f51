// In Watch, the items that gave up before the last arrival, on their way out by their class's exit.

import { h } from "matchscope/core/dom"
import { baseline, textWidth } from "matchscope/core/labels"
import { clamp } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { watching } from "matchscope/graph/scene"

/** @import { Scene } from "matchscope/graph/shapes" */

/** @param {Scene} view */
export function drawLeavers({ centres, edges, size: { width, height, unit } }) {
  const { drawing, watch } = store
  const leavers = (watching() ? (watch.left ?? []) : []).flatMap(([i, count]) => {
    const exit = edges[drawing.edges.length + drawing.exits.indexOf(i)]
    if (!exit?.exit) return []
    const [text, size, half] = [`${count} gave up`, 11.2 * unit, 8.5 * unit]
    const length = textWidth(text, size, 600) + 24 * unit
    const [[fromX, fromY], [tipX, tipY]] = [centres[i], exit.spots[0]]
    // The words go on the far side of the item from its class.
    const leftwards = tipX < fromX
    const [left, y] = [clamp(leftwards ? tipX - length : tipX, 0, width - length), clamp(tipY, half, height - half)]
    const x = left + (leftwards ? length - half : half)
    return h("g.leaver", { key: `${watch.count} ${i}` }, [
      h("path", { d: exit.path }),
      h("rect", { x: left, y: y - half, width: length, height: 2 * half, rx: half }),
      h("text", { x: left + (leftwards ? 7 : 17) * unit, y: baseline(y, size), style: `font-size: ${size}px` }, text),
      h("circle", { cx: x, cy: y, r: 4.4 * unit, style: `--from: ${fromX - x}px ${fromY - y}px` }),
    ])
  })
  return h("g", {}, leavers)
}
