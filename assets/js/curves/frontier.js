// The layer of the frontier: the least regret at each delay with at most one match an arrival, and the region beyond it.

import { h } from "matchscope/core/dom"
import { number } from "matchscope/core/format"
import { meaning } from "matchscope/core/glossary"
import { clamp, pathThrough } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { acrossEdits } from "matchscope/curves/before"
import { clippedPath } from "matchscope/curves/clip"
import { currentPlot, pixel } from "matchscope/curves/plot"
import { LOST, REWARD, uprightQuantity } from "matchscope/curves/quantities"

/** @import { Plot, Scale } from "matchscope/curves/plot" */
/** @import { FrontierPoint, KnownFrontier } from "matchscope/types/server" */

// Pixels between two samples: a straight line bends on log axes.
const STEP = 3

/** @type {ReturnType<typeof acrossEdits<{ frontier: KnownFrontier | null | undefined, best: number | null }>>} */
const keep = acrossEdits()

/** The frontier before the edit, with the optimal reward of that time. It stays until the new one has two points, or ends. */
export function oldFrontier() {
  const { frontier, curves } = store
  const old = keep({ frontier, best: curves.best_reward }, () => (frontier ? frontier.points.length > 1 || !frontier.busy : !curves.regret || curves.state === "idle"))
  return old?.frontier?.points.length && uprightQuantity() !== LOST ? old : null
}

/**
 * Between two points, mixing their policies gives the chord. Left of the first, the bound is the line of equal cost through it.
 * @param {FrontierPoint[]} points
 * @param {number} delay
 */
function leastRegret(points, delay) {
  const next = points.findIndex((point) => point.delay >= delay)
  if (next < 0) return points[points.length - 1].regret
  const [left, right] = [points[next - 1], points[next]]
  const slope = left ? (left.regret - right.regret) / (right.delay - left.delay) : right.weight
  return right.regret + slope * (right.delay - delay)
}

/**
 * The frontier in pixels, from the left of the view to its last known point, or on from there if it levels off.
 * @param {KnownFrontier} frontier
 * @param {Scale} x
 * @param {Scale} y
 * @param {(regret: number) => number} plotted
 */
function outline({ points, levels_off }, x, y, plotted) {
  const end = levels_off ? x.high : Math.min(points[points.length - 1].delay, x.high)
  const samples = Array.from({ length: Math.ceil((x.to - x.from) / STEP) }, (_, k) => x.invert(x.from + k * STEP))
  const delays = [...samples, ...points.map(({ delay }) => delay), x.high].filter((delay) => delay >= x.low * (1 - 1e-9) && delay <= end)
  return delays.sort((a, b) => a - b).map((delay) => [x(delay), pixel(y, plotted(leastRegret(points, delay)))])
}

/**
 * The frontier as it falls on the plot. Its `line` is empty if none of it is in view.
 * @param {Plot} plot
 */
function traced({ x, y, quantities, frame }) {
  const old = oldFrontier()
  const { frontier, best } = old ?? { frontier: store.frontier, best: store.curves.best_reward }
  if (!y || !frontier?.points.length || quantities[1] === LOST) return null
  const above = quantities[1] === REWARD
  /** @param {number} regret On the axis of reward, it is measured down from the optimum. */
  const plotted = (regret) => (above ? (best ?? 0) - regret : regret)
  const edge = outline(frontier, x, y, plotted)
  if (edge.length < 2) return null
  const line = clippedPath(edge, { ...frame, left: x.from - 1, right: x.to + 1, bottom: y.from })
  return { old, frontier, above, plotted, edge, line, y }
}

/** @param {Plot} plot */
export function drawFrontier(plot) {
  const { x, unit } = plot
  const trace = traced(plot)
  if (!trace) return null
  const { old, frontier, above, plotted, edge, line, y } = trace
  const side = above ? y.to : y.from
  const region = [[x.from, side], ...edge.map(([across, down]) => [across, clamp(down, y.to, y.from)]), [edge[edge.length - 1][0], side]]
  const roomy = edge.some(([across, down]) => across > x.from + 120 * unit && (above ? down - side : side - down) > 22 * unit)
  if (old) return h("g.old-frontier.no-export", {}, h("path.old-region", { d: `${pathThrough(region)}Z` }), h("path.old-line", { d: line }))
  const inView = frontier.points.filter(({ delay, regret }) => delay >= x.low && delay <= x.high && plotted(regret) >= y.low && plotted(regret) <= y.high)
  return h("g.frontier", {}, [
    h("path.beyond-frontier", { d: `${pathThrough(region)}Z` }),
    roomy && h("text", { x: x.from + 6 * unit, y: side + (above ? 14 : -6) * unit }, "beyond the frontier"),
    h("path.frontier-line", { d: line }),
    inView.map((point) => h("circle.ring", { cx: x(point.delay), cy: y(plotted(point.regret)), r: 7 * unit, "data-tip": describe(point) })),
  ])
}

/** @param {number} share */
const percent = (share) => `${number(100 * share, 1)}%`

/** @param {FrontierPoint} point */
const describe = ({ weight, delay, regret, error }) =>
  ["Frontier", "The best with at most one match an arrival.", `Delay ${number(delay)}`, `Regret ${number(regret)}`, `At w = ${number(weight)}. Numerical, with an error of about ${percent(error)}.`].join("\n")

export function frontierLegend() {
  const old = oldFrontier()
  if (!(store.frontier || old) || uprightQuantity() === LOST) return null
  const { points, note, busy } = store.frontier ?? { points: [], note: null, busy: true }
  const last = points.at(-1)
  const known = last && `Numerical, with an error of at most about ${percent(Math.max(...points.map(({ error }) => error)))}, out to a delay of ${number(last.delay)}.`
  const tip = [meaning("frontier"), known, busy ? "Still being computed." : note].filter(Boolean).join("\n")
  const swatch = h("svg.swatch.frontier", { viewBox: "-7 -7 14 14" }, h("path.beyond-frontier", { d: "M-6 -5L6 5H-6Z" }), h("path.frontier-line", { d: "M-6 -5L6 5" }))
  const plot = currentPlot()
  const drawn = Boolean(plot && traced(plot)?.line)
  const missing = last ? "Frontier: outside the view" : store.curves.clock ? "No frontier with a clock" : "Frontier: out of reach"
  const text = busy ? "Frontier…" : drawn ? "Frontier (numerical)" : missing
  return h("span.frontier-key", { tabindex: 0, "data-tip": tip, class: { absent: !drawn } }, drawn && swatch, text)
}
