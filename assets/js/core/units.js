// Times, rates and rewards as people write them. The twin of engine/text/units.py.
// The units are the `time_unit` and `reward_unit` of the `drawing` part, and "" is none.

import { dust, number } from "matchscope/core/format";
import { store } from "matchscope/core/store";

/** @type {Record<string, number>} */
export const SECONDS = { second: 1, minute: 60, hour: 3600, day: 86400, week: 604800, month: 2629800, year: 31557600 };
/** @type {Record<string, string>} */
const SYMBOLS = { second: "s", minute: "min", hour: "h" };
/** The least time, in seconds, that each unit is used for. @type {[string, number][]} */
const LADDER = [["year", 2 * SECONDS.year], ["day", 2 * SECONDS.day], ["hour", 7200], ["minute", 60]];
const MOST_IN_OWN_UNIT = 120;

/** @param {number} value @param {number} digits */
function figure(value, digits) {
  const size = Math.abs(value);
  if (size && (size < 1e-6 || size >= 1e15)) return String(Number(value.toPrecision(digits)));
  return value.toLocaleString("en-US", { maximumSignificantDigits: digits });
}

/** "25 s" for 0.41 minutes. @param {number} time @param {string} unit */
export function timeText(time, unit, digits = 3) {
  if (!unit || !Number.isFinite(time)) return figure(time, digits);
  const size = Math.abs(time);
  let shown = unit;
  if (size && (size < 1 || size >= MOST_IN_OWN_UNIT)) {
    const best = LADDER.find(([, least]) => size * SECONDS[unit] >= least)?.[0] ?? "second";
    if (size < 1 || SECONDS[best] > SECONDS[unit]) shown = best;
  }
  const text = figure((time * SECONDS[unit]) / SECONDS[shown], digits);
  return `${text} ${SYMBOLS[shown] ?? (text === "1" ? shown : `${shown}s`)}`;
}

/** "a minute", "an hour", or "per unit of time". @param {string} unit */
export function perText(unit) {
  return unit ? `${unit === "hour" ? "an" : "a"} ${unit}` : "per unit of time";
}

/** "12 an hour". @param {number} rate @param {string} unit */
export function rateText(rate, unit, digits = 3) {
  return rewardText(rate, "", unit, digits);
}

/** "$14" or, with a time unit, "$57 a minute". @param {number} reward @param {string} unit */
export function rewardText(reward, unit, timeUnit = "", digits = 3) {
  const text = figure(Math.abs(reward), digits);
  const amount = /^.{0,2}\p{Sc}$/u.test(unit) ? unit + text : `${text} ${unit}`.trimEnd();
  return (reward < 0 ? "-" : "") + amount + (timeUnit ? ` ${perText(timeUnit)}` : "");
}

/** A time in the problem's unit. @param {number | null | undefined} time */
export function duration(time, digits = 3) {
  const unit = store.drawing.time_unit;
  const betweenArrivals = 1 / (store.drawing.values.reduce((sum, rate) => sum + rate, 0) || 1);
  return dust(time, betweenArrivals) ?? (unit && time != null ? timeText(time, unit, digits) : number(time, digits));
}

/** A rate of reward in the problem's units, or with `per` off, its amount alone. @param {number | null | undefined} reward */
export function earning(reward, digits = 3, per = true) {
  const { reward_unit, time_unit } = store.drawing;
  const speck = dust(reward, store.curves.best_reward ?? 0);
  if (speck) return speck;
  if (reward == null || !(reward_unit || time_unit)) return number(reward, digits);
  return rewardText(reward, reward_unit, per ? time_unit : "", digits).replace("-", "−").replace(/e−/, "e-");
}

/** What an axis of times is in: ", in minutes". */
export const inTime = () => (store.drawing.time_unit ? `, in ${store.drawing.time_unit}s` : "");

/** What an axis of reward rates is in: ", $ a minute". */
export function inReward() {
  const { reward_unit, time_unit } = store.drawing;
  const words = [reward_unit, time_unit && (reward_unit ? perText(time_unit) : `per ${time_unit}`)].filter(Boolean).join(" ");
  return words && `, ${words}`;
}
