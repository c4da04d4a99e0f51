// What the curves' axes measure. The rest of the picture knows a quantity only through these fields.

import { meaning } from "matchscope/core/glossary"

/** @import { CurvePoint } from "matchscope/types/server" */
/**
 * @typedef {object} Quantity
 * @property {string} title
 * @property {string} brief The title where it has no room.
 * @property {string} tip
 * @property {"log_delay" | "log_regret"} log The setting that makes its axis logarithmic.
 * @property {(point: CurvePoint) => number | null} value
 * @property {(point: CurvePoint) => (number | null)[] | null | undefined} interval
 * @property {Lane[]} lanes For the points that have no place on its axis.
 */
/** @typedef {{ label: string, tip: string, holds: (point: CurvePoint) => boolean }} Lane */

/** @type {Quantity} */
export const DELAY = {
  title: "average wait (delay)",
  brief: "wait",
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
