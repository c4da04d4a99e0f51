// The layer of the bound: where the frontier stops, the region that a linear program proves out of every policy's reach.

import { h } from "matchscope/core/dom"
import { store } from "matchscope/core/store"
import { earning } from "matchscope/core/units"
import { acrossEdits } from "matchscope/curves/before"
import { oldFrontier, shading } from "matchscope/curves/frontier"
import { currentPlot } from "matchscope/curves/plot"

/** @import { Plot } from "matchscope/curves/plot" */
/** @import { Ceiling } from "matchscope/types/server" */

/** @type {ReturnType<typeof acrossEdits<{ ceiling: Ceiling | null | undefined, best: number | null }>>} */
const keep = acrossEdits()

/**
 * The bound as it falls on the plot, or null if none of its region is in view. After an edit it is the old one, until the new one rules something out.
 * @param {Plot} plot
 */
function traced(plot) {
  const now = { ceiling: store.ceiling, best: store.curves.best_reward }
  const old = keep(now, () => (now.ceiling ? now.ceiling.corners[0][1] > 0 || !now.ceiling.busy : !store.curves.regret || store.curves.state === "idle"))
  const { ceiling, best } = old ?? now
  const frontier = oldFrontier()?.frontier ?? store.frontier
  if (!ceiling || frontier?.levels_off) return null
  const points = ceiling.corners.map(([delay, regret]) => ({ delay, regret, weight: 0 }))
  const shade = shading(plot, points, best, frontier?.points.at(-1)?.delay ?? 0, Infinity)
  return shade && shade.depth > 1 ? { ...shade, ceiling, old: Boolean(old) } : null
}

/** @param {Plot} plot */
export const showsOldCeiling = (plot) => Boolean(traced(plot)?.old)

/** @param {Plot} plot */
export function drawCeiling(plot) {
  const trace = traced(plot)
  if (!trace) return null
  const { old, region, line, caption } = trace
  if (old) return h("g.old-ceiling.no-export", {}, h("path.old-region", { d: region }), h("path.old-line", { d: line }))
  return h("g.ceiling", {}, [h("path.beyond-ceiling", { d: region }), caption && h("text", caption, "impossible (bound)"), h("path.ceiling-line", { d: line })])
}

export function ceilingLegend() {
  const plot = currentPlot()
  const trace = plot && traced(plot)
  if (!trace) return null
  const { most, failed, busy } = trace.old ? { most: null, failed: false, busy: true } : trace.ceiling
  const { clock } = store.curves
  const tip = [
    "Bound",
    "Proved: no stable policy gets past the dashed line, however many matches it makes at once. The best policy may stop well short of it.",
    "It is about the long run, so a simulated point can stray over it by chance.",
    most != null && `At any delay, none earns more than ${earning(most, 4)}.`,
    clock && "With a clock, less can be proved, so the bound is looser.",
    failed && "A solve failed, so this is the last bound that was proved.",
    busy && "Still being tightened.",
  ]
  const swatch = h("svg.swatch", { viewBox: "-7 -7 14 14" }, h("path.beyond-ceiling", { d: "M-6 -5L6 5H-6Z" }), h("path.ceiling-line", { d: "M-6 -5L6 5" }))
  const text = busy ? "Bound…" : failed ? "Bound (a solve failed)" : clock ? "Bound (looser with a clock)" : "Bound (proved)"
  return h("span.ceiling-key", { tabindex: 0, "data-tip": tip.filter(Boolean).join("\n") }, swatch, text)
}
