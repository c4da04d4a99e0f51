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

/** @import { Plot } from "matchscope/curves/plot" */
/** @import { FrontierPoint, KnownFrontier } from "matchscope/types/server" */
/** @typedef {Omit<FrontierPoint, "error">} Corner */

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
 * @param {Corner[]} points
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
 * The region of less regret than `points` allow, between two delays, as it falls on the plot. Its `line` is empty if none of it is in view.
 * @param {Plot} plot
 * @param {Corner[]} points
 * @param {number | null} best The optimal reward.
 * @param {number} start
 * @param {number} end
 */
export function shading({ x, y, quantities, frame, unit }, points, best, start, end) {
  if (!y || quantities[1] === LOST) return null
  const above = quantities[1] === REWARD
  /** @param {number} regret On the axis of reward, it is measured down from the optimum. */
  const plotted = (regret) => (above ? (best ?? 0) - regret : regret)
  const samples = Array.from({ length: Math.ceil((x.to - x.from) / STEP) }, (_, k) => x.invert(x.from + k * STEP))
  const delays = [...samples, ...points.map(({ delay }) => delay), start, x.high].filter((delay) => delay >= Math.max(start, x.low * (1 - 1e-9)) && delay <= Math.min(end, x.high))
  const edge = delays.sort((a, b) => a - b).map((delay) => [x(delay), pixel(y, plotted(leastRegret(points, delay)))])
  if (edge.length < 2) return null
  const [left, side] = [edge[0][0], above ? y.to : y.from]
  const inside = edge.map(([across, down]) => [across, clamp(down, y.to, y.from)])
  const roomy = inside.some(([across, down]) => across > left + 120 * unit && Math.abs(down - side) > 22 * unit)
  return {
    plotted,
    y,
    line: clippedPath(edge, { ...frame, left: x.from - 1, right: x.to + 1, bottom: y.from }),
    region: `${pathThrough([[left, side], ...inside, [edge[edge.length - 1][0], side]])}Z`,
    depth: Math.abs(inside[0][1] - side),
    caption: roomy && { x: left + 6 * unit, y: side + (above ? 14 : -6) * unit },
  }
}

/**
 * The frontier, from the left of the view to its last known point, or on from there if it levels off.
 * @param {Plot} plot
 */
function traced(plot) {
  const old = oldFrontier()
  const { frontier, best } = old ?? { frontier: store.frontier, best: store.curves.best_reward }
  const last = frontier?.points.at(-1)
  const shade = frontier && last && shading(plot, frontier.points, best, 0, frontier.levels_off ? Infinity : last.delay)
  return shade ? { ...shade, old, frontier } : null
}

/** @param {Plot} plot */
export function drawFrontier(plot) {
  const { x, unit } = plot
  const trace = traced(plot)
  if (!trace) return null
  const { old, frontier, plotted, region, line, caption, y } = trace
  if (old) return h("g.old-frontier.no-export", {}, h("path.old-region", { d: region }), h("path.old-line", { d: line }))
  const inView = frontier.points.filter(({ delay, regret }) => delay >= x.low && delay <= x.high && plotted(regret) >= y.low && plotted(regret) <= y.high)
  return h("g.frontier", {}, [
    h("path.beyond-frontier", { d: region }),
    caption && h("text", caption, "beyond the frontier"),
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
