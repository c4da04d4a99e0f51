// The layer of proved bounds: on the delay of `longest`, and on the trade-off of `epsilon-filter`.

import { h } from "matchscope/core/dom"
import { colour } from "matchscope/core/marks"
import { clamp } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { acrossEdits } from "matchscope/curves/before"
import { clippedPath } from "matchscope/curves/clip"
import { REGRET } from "matchscope/curves/quantities"

/** @import { Plot } from "matchscope/curves/plot" */
/** @import { ProvedBounds } from "matchscope/types/server" */

/** @type {ReturnType<typeof acrossEdits<ProvedBounds | null | undefined>>} */
const keep = acrossEdits()

export const oldBounds = () => keep(store.bounds, () => Boolean(store.bounds) || !store.settings.bounds || store.curves.impatient || store.curves.clock || store.verdict?.stabilizable === false)

export const shownBounds = () => (store.settings.bounds ? (oldBounds() ?? store.bounds) : null)

/** @param {Plot} plot */
export function drawBounds({ x, y, quantities, frame, unit }) {
  const [bounds, old] = [shownBounds(), Boolean(oldBounds())]
  if (!y || quantities[1] !== REGRET || !bounds) return null
  const { longest, epsilon } = bounds
  /** @type {(name: string, path: string, text: string, at: number[]) => unknown} */
  const bound = (name, d, text, [across, down]) =>
    h("g.bound", { style: colour(store.curves.series.find((curve) => curve.name === name)?.style ?? 0), class: { old, "no-export": old } }, [
      h("path", { d }),
      h("text.halo.end", { x: clamp(across, frame.left + 90 * unit, frame.right) - 4 * unit, y: clamp(down, 18 * unit, y.from) }, text),
    ])
  const wall = longest == null ? null : x(longest)
  const side = wall == null || (wall >= frame.left && wall <= frame.right) ? "" : wall > frame.right ? " →" : " ←"
  const points = epsilon.map(([delay, regret]) => [x(delay), y(regret)])
  const path = clippedPath(points, { ...frame, bottom: y.from })
  const start = points.find(([across, down]) => across >= frame.left && down >= frame.top) ?? points[0]
  return [
    wall != null && bound("longest", clippedPath([[wall, frame.top], [wall, frame.bottom]], frame), `longest ≤${side}`, [wall, y.from - 6 * unit]),
    path && bound("epsilon-filter", path, "ε-filter bound", [start[0], start[1] - 6 * unit]),
  ]
}
