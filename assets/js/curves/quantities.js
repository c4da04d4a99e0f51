// What the curves' axes measure. The rest of the picture knows a quantity only through these fields.

import { number } from "matchscope/core/format"
import { meaning } from "matchscope/core/glossary"
import { heldInSlide } from "matchscope/core/sliding"
import { store } from "matchscope/core/store"
import { inReward, inTime } from "matchscope/core/units"

/** @import { CurvePoint } from "matchscope/types/server" */
/**
 * @typedef {object} Quantity
 * @property {string} title
 * @property {string} brief The title where it has no room.
 * @property {() => string} [unit] What follows either title.
 * @property {string} tip
 * @property {"log_delay" | "log_regret"} [log] The setting that makes its axis logarithmic. Without one, the axis is linear and fits the values.
 * @property {boolean} [signed] Whether it can be below 0.
 * @property {(point: CurvePoint) => number | null} value
 * @property {(point: CurvePoint) => (number | null)[] | null | undefined} interval
 * @property {Lane[]} lanes For the points that have no place on its axis.
 */
/** @typedef {{ label: string, tip: string, holds: (point: CurvePoint) => boolean }} Lane */

/** @type {Quantity} */
export const DELAY = {
  title: "average wait (delay)",
  brief: "wait",
  unit: inTime,
  tip: meaning("delay"),
  log: "log_delay",
  value: (point) => point.delay,
  interval: (point) => point.delay_ci,
  lanes: [],
}

/** @type {Quantity} */
export const REGRET = {
  title: "reward lost (regret)",
  brief: "reward lost",
  unit: inReward,
  tip: meaning("regret"),
  log: "log_regret",
  value: (point) => point.regret,
  interval: (point) => point.regret_ci,
  // Zero has no place on a log axis, and "none seen" is not zero.
  lanes: [
    {
      label: "none seen",
      tip: "No match off the target in all the arrivals so far. That is not a proof of zero regret.",
      holds: (point) => point.zero === "unseen",
    },
    { label: "0", tip: "Zero regret, by theory.", holds: (point) => point.zero === "proved" },
  ],
}

/** @type {Quantity} */
export const REWARD = {
  title: "reward earned",
  brief: "reward",
  unit: inReward,
  tip: "Reward earned\nPer unit of time, less any penalties for lost items.",
  signed: true,
  value: (point) => point.reward ?? null,
  interval: (point) => point.reward_ci,
  lanes: [],
}

/** @type {Quantity} */
export const LOST = {
  title: "share of items lost (%)",
  brief: "% lost",
  tip: "Share lost\nThe items that give up or are discarded, out of all that arrive. No interval is computed for it.",
  value: (point) => (point.lost == null ? null : 100 * point.lost),
  interval: () => null,
  lanes: [],
}

/** Whether policies differ in reward. A drag keeps the axes that it began on. */
export const plotsRegret = heldInSlide(() => store.curves.regret)

/** What is plotted against the delay: the user's choice where the problem has it, or nothing if only waits differ. */
export function uprightQuantity() {
  const { curves, settings } = store
  if (settings.measure === "lost" && curves.losses) return LOST
  if (!plotsRegret()) return null
  return settings.measure === "reward" ? REWARD : REGRET
}

export function plotTitle() {
  const upright = uprightQuantity()
  return upright === REWARD ? "Delay–reward" : upright === LOST ? "Delay–items lost" : "Delay–regret"
}

/** @param {Quantity} quantity */
export const isLog = ({ log }) => log !== undefined && store.settings[log]

/** @param {number} share */
export const percent = (share) => (share > 0 && share < 0.001 ? "<0.1%" : `${number(Math.round(1000 * share) / 10)}%`)
