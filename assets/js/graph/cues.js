// What other cards point at on the graph: the class whose row is hovered, and the edges that a repair would add.

import { h } from "matchscope/core/dom"
import { store } from "matchscope/core/store"
import { previewedRepair } from "matchscope/shell/repairs"

/** @import { Scene } from "matchscope/graph/shapes" */

/** @param {Scene} view */
export function drawCues({ centres, radius, size }) {
  const lit = centres[store.litClass ?? -1]
  const proposed = (previewedRepair()?.edges ?? []).map((edge) => {
    const [[x, y], other] = edge.map((i) => centres[i])
    if (!other) return h("circle.proposed", { cx: x, cy: y, r: 1.7 * radius })
    // Bowed, since two classes of one side have others in line between them; inwards, since names are outside.
    const [dx, dy] = [other[0] - x, other[1] - y]
    const inwards = Math.sign(dy * (size.width / 2 - x) - dx * (size.height / 2 - y)) || 1
    const bow = (5 * inwards * radius) / (Math.hypot(dx, dy) || 1)
    return h("path.proposed", { d: `M${x} ${y}q${dx / 2 + bow * dy} ${dy / 2 - bow * dx} ${dx} ${dy}` })
  })
  return h("g.no-export", lit && h("circle.lit-class", { cx: lit[0], cy: lit[1], r: 1.6 * radius }), proposed)
}
