// The head of the Policies page: the user's limit as a question, and the policy to use as a sentence.

import { act, adjust } from "matchscope/core/connection"
import { button, field, hint, iconButton, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { download } from "matchscope/core/download"
import { term } from "matchscope/core/glossary"
import { store } from "matchscope/core/store"
import { duration, earning, perText } from "matchscope/core/units"
import { currentAnswer, hasLimit, NO_LIMIT, oldAnswer } from "matchscope/curves/limit"
import { delayText, describe, regretText } from "matchscope/curves/points"

/** @import { Advice, Ranked } from "matchscope/types/server" */

const MOST_WAITS = 6
const MOST_IN_TIP = 20

export function answerHead() {
  const old = oldAnswer()
  const answer = old ?? store.answer
  return h("div.answer", {}, [
    question(),
    hasLimit() && h("div.advice", { class: { outdated: Boolean(old) || !currentAnswer() }, inert: Boolean(old) }, answer?.ranking.length ? advice(answer, answer.ranking[0], Boolean(old)) : hint(answer?.note ?? "Looking…")),
  ])
}

function question() {
  const { limit, limit_on } = store.settings
  const kinds = [["delay", "a wait"], ["regret", "a loss"]]
  // Switching between wait and loss sets the limit to the recommended run's own value, so that it stays recommended.
  const turn = (/** @type {"delay" | "regret"} */ to) => adjust({ limit_on: to, limit: roundedUp(currentAnswer()?.ranking[0]?.point[to]) })
  return h("div.row.wrap.question", {}, [
    h("b", {}, "I can bear"),
    select("What to limit", limit_on, kinds, turn),
    h("b", {}, "of"),
    field("Your limit", hasLimit() ? limit : "", (/** @type {string} */ text) => act("set_limit", { text }), { inputmode: "decimal", placeholder: "?" }),
    term(limit_on, limit_on === "delay" ? `${store.drawing.time_unit || "time unit"}s` : perText(store.drawing.time_unit || "time unit")),
    hasLimit()
      ? iconButton("close", "Remove the limit", () => adjust({ limit: NO_LIMIT }), { class: { quiet: true } })
      : h("span.hint", {}, "Type it, or drag it across the curves, to get the policy to use."),
  ])
}

/** @param {number | null | undefined} value */
function roundedUp(value) {
  if (!value) return value ?? NO_LIMIT
  const step = 10 ** (Math.floor(Math.log10(value)) - 1)
  return Number((Math.ceil(value / step) * step).toPrecision(2))
}

/**
 * @param {Advice} answer
 * @param {Ranked} best
 * @param {boolean} old
 */
function advice({ provisional, reward, classes, lost, note, least, limit_on }, { point, policy }, old) {
  /** @type {(text: string, tip: string) => unknown} */
  const figure = (text, tip) => h("b", { "data-tip": tip }, text)
  /** @type {(text: string, tab: string) => unknown} */
  const opener = (text, tab) => button(text, () => act("open_answer", { policy, tab }), { class: { small: true } })
  return [
    h("p.sentence", { "aria-live": provisional || old ? "off" : "polite" }, [
      old ? h("span.tag", {}, "before the edit") : provisional && h("span.tag", { "data-tip": "The search or the runs are still going, so a better choice may turn up." }, "provisional"),
      [" Use ", h("b.choice", {}, point.label), ". Items wait ", figure(duration(point.delay), `Delay ${delayText(point)}`)],
      [" and it earns ", figure(earning(reward, 5), "Reward, less any penalties"), store.drawing.time_unit ? "" : " a time unit", ", losing "],
      figure(point.zero === "unseen" ? "nothing so far" : earning(point.regret, 3, false), `Regret ${regretText(point)}`),
      [".", least != null && [" ", term("frontier", "With one match an arrival"), `, the least ${limit_on === "delay" ? "loss" : "wait"} within your limit is about ${(limit_on === "delay" ? earning : duration)(least)}.`]],
      note && h("span.hint", {}, ` ${note}`),
    ]),
    h("div.row.wrap", {}, [
      h("span.hint.grow", {}, classWaits(classes), lost && h("div.class-losses", {}, classLosses(lost))),
      h("span", {}, [
        opener("Watch it", "watch"),
        opener("Its queues", "run"),
        button("Export its rule", () => exportRule(policy), { class: { small: true }, "data-tip": "A table to put it into practice" }),
      ]),
    ]),
  ]
}

/** @param {Advice["classes"]} classes */
const classWaits = (classes) => byClass(classes, (delay) => duration(delay, 2), "wait", "The slowest classes", "Waits, slowest first")

/** @param {Advice["classes"]} lost */
const classLosses = (lost) => byClass(lost, (share) => `${(100 * share).toFixed(1)}%`, "give up at", "The hardest hit", "Shares that give up, largest first")

/**
 * A figure for each class, or for the first few with the rest in a tip.
 * @param {Advice["classes"]} figures
 * @param {(value: number) => string} text
 * @param {string} verb
 * @param {string} few
 * @param {string} heading
 */
function byClass(figures, text, verb, few, heading) {
  const { names } = store.drawing
  /** @type {(value: number, ends: Advice["classes"][number][2]) => string} */
  const margin = (value, ends) => (ends ? (ends[1] > ends[0] ? ` ±${text(Math.max(ends[1] - value, value - ends[0]))}` : "") : ", too few seen")
  const all = names.length <= MOST_WAITS
  const listed = all ? figures.toSorted(([i], [j]) => i - j) : figures.slice(0, MOST_WAITS / 2)
  const items = listed.map(([i, value, ends], k) => [k > 0 && ", ", h("span.class-wait", {}, h("b", {}, text(value)), `${margin(value, ends)} (${names[i]})`)])
  const tip = [heading, ...figures.slice(0, MOST_IN_TIP).map(([i, value, ends]) => `${names[i]}: ${text(value)}${margin(value, ends)}`)].join("\n")
  return items.length > 0 && [all ? "The classes" : h("span.term", { tabindex: 0, "data-tip": tip }, few), ` ${verb} `, items]
}

/** @param {string} policy */
async function exportRule(policy) {
  const { result } = await act("export_rule", { policy })
  if (result) download(result.name, result.text, "text/csv")
}

/**
 * A policy's best setting within the limit, for its row.
 * @param {Ranked} ranked
 */
export function rankedResult({ point, tied }) {
  return h("span.result", oldAnswer() ? { class: { old: true } } : { "data-tip": describe(point) }, [
    tied && h("span.tag", { "data-tip": "Its interval overlaps that of the first, so neither is clearly better." }, "tie"),
    point.parameter && ` ${point.parameter}:`,
    [" waits ", h("b", {}, duration(point.delay)), ", loses ", h("b", {}, point.zero === "unseen" ? "none seen" : earning(point.regret))],
  ])
}
