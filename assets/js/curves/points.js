// One run as a marker, in the curves and in the polytope, and as words.

import { adjust } from "matchscope/core/connection"
import { h, pressWord } from "matchscope/core/dom"
import { count, number } from "matchscope/core/format"
import { diverges, isSettled, markerPath } from "matchscope/core/marks"
import { measuredRates } from "matchscope/core/rates"
import { store, update } from "matchscope/core/store"
import { duration, earning } from "matchscope/core/units"
import { percent, REGRET, uprightQuantity } from "matchscope/curves/quantities"

export const STATUS_WORDS = {
  exact: "exact",
  settled: "settled",
  unconverged: "not yet converged",
  growing: "visibly growing",
  unstable: "unstable by theory",
  capped: "stopped at the memory cap",
}

export const ONLY_DISCARDS = "It only discards here: no item is matched."

export const onlyDiscards = (points) => points.length > 0 && points.every((point) => point.only_discards)

export const shownSeries = (series = store.curves.series) =>
  series.filter(({ name, points }) => points.length && !store.settings.muted.includes(name))

/** The short name in a title's brackets, for where room runs out. */
export const briefTitle = (title) => title.replace(/^.*? \((\D+?)\)/, "$1")

const interval = (range, write, digits = 3) => (range?.every((end) => end != null) ? `  (95%: ${write(range[0], digits, false)} to ${write(range[1], digits, false)})` : "")

export function delayText(point) {
  if (diverges(point)) return `${duration(point.delay)} so far${point.status === "capped" ? "" : ", and growing"}`
  return point.status === "exact" ? duration(point.delay, 6) : duration(point.delay) + interval(point.delay_ci, duration)
}

export function regretText(point) {
  if (point.regret == null) return "undefined"
  if (!store.curves.regret) return diverges(point) ? "undefined while items pile up" : "0 for any stable policy"
  if (point.zero === "proved") return "0, by theory"
  if (point.zero === "unseen") return `none in ${count(point.arrivals)} arrivals`
  return point.status === "exact" ? earning(point.regret, 5) : earning(point.regret) + interval(point.regret_ci, earning)
}

const rewardText = (point) => (point.status === "exact" ? earning(point.reward, 5) : earning(point.reward, 4) + interval(point.reward_ci, earning, 4))

/** The reward and the share lost, where items give up or the plot is about them. */
function outcomeLines(point) {
  if (!store.curves.impatient && [REGRET, null].includes(uprightQuantity())) return []
  return [point.reward != null && `Reward ${rewardText(point)}`, point.lost != null && `Items lost ${percent(point.lost)}`]
}

/** How far a run is from the frontier, as a share. Less than this is within the noise of both. */
export const excessText = (excess) => (excess < 0.005 ? "on the frontier" : `${number(100 * excess, 2)}% worse than the frontier`)

export const describe = (point, excess) =>
  [
    point.label,
    `Delay ${delayText(point)}`,
    `Regret ${regretText(point)}`,
    ...outcomeLines(point),
    point.only_discards && ONLY_DISCARDS,
    excess != null && `It is ${excessText(excess)}.`,
    point.status === "exact" ? point.note : `${point.note} ${count(point.arrivals)} arrivals.`,
  ].filter(Boolean).join("\n")

export const openRun = (point, changes = {}) => adjust({ run: -1, followed: store.runs.keys[point.index], tab: "run", ...changes })

/** What makes a mark stand for a run: its words, its light in the other views, and its click. */
export function runProps(series, point) {
  const chosen = point.index === store.litRun || (point.index === store.run?.index && store.settings.tab === "run")
  const shown = point.rates && measuredRates(`Rates of ${point.label}`, point.rates)
  return {
    class: { hollow: !isSettled(point), chosen: chosen && !store.exporting },
    "data-status": point.status,
    "data-tip": `${describe(point, store.frontier?.excess[point.index])}\n${pressWord()} for its queues.`,
    onclick: () => openRun(point, { picked: series.name }),
    onpointerenter: () => update({ litRun: point.index, shown }),
    onpointerleave: () => update({ litRun: null, shown: null }),
  }
}

export function drawMarker(series, point, [x, y], radius) {
  return h(
    "g.run.pickable",
    runProps(series, point),
    h("circle.ring", { cx: x, cy: y, r: radius * 1.85, class: { exact: point.status === "exact" && radius > 3.5 * store.curvesSize.unit } }),
    h("path.marker", { d: markerPath(series.style, [x, y], radius) }),
  )
}
