// The head of the Policies page: the user's question, and the policy to use against today's.

import { question } from "matchscope/advice/question"
import { reportButton } from "matchscope/advice/report"
import { showRule } from "matchscope/advice/rule"
import { act, adjust } from "matchscope/core/connection"
import { button } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { term } from "matchscope/core/glossary"
import { store } from "matchscope/core/store"
import { duration, earning } from "matchscope/core/units"
import { currentAnswer, hasLimit, oldAnswer } from "matchscope/curves/limit"
import { delayText, describe, regretText } from "matchscope/curves/points"

/** @import { Advice, Ranked } from "matchscope/types/server" */

const MOST_WAITS = 6
const MOST_IN_TIP = 20
const SMALL = { class: { small: true } }

export function answerHead() {
  const old = oldAnswer()
  const answer = old ?? store.answer
  const body = () => (answer?.ranking.length ? advice(answer, answer.ranking[0], Boolean(old)) : noAnswer(answer))
  const busy = store.answer?.searching
  return h("div.answer", { class: { busy } }, [question(), (answer || hasLimit()) && h("div.advice", { class: { outdated: Boolean(old) || !currentAnswer() }, inert: Boolean(old) }, body())])
}

/** @param {Advice | null | undefined} answer */
function noAnswer(answer) {
  if (!answer?.note) return h("p.hint", "Simulating policies to find one that fits. This can take a minute…")
  const next = answer.searching ? h("span.hint", "Looking for the nearest…") : answer.said.choice && h("span.takings", {}, leversButton(), reportButton())
  return h("div.row.wrap", {}, h("p.grow", answer.note), next)
}

const leversButton = () => button("What to change", () => adjust({ tab: "whatif", study: "levers", run: -1, followed: "" }), SMALL)

/**
 * @param {Advice} answer
 * @param {Ranked} best
 * @param {boolean} old
 */
function advice({ provisional, reward, classes, note, least, limit_on, said, plain }, { point, policy }, old) {
  const impatient = store.drawing.exits.length > 0
  /** @type {(text: string, tip: string) => unknown} */
  const figure = (text, tip) => h("b", { "data-tip": tip }, text)
  const tag = old ? h("span.tag", {}, "before the edit") : provisional && h("span.tag", { "data-tip": "The search is still going, so a better choice may turn up." }, "provisional")
  const loss = figure(point.zero === "unseen" ? "nothing so far" : earning(point.regret, 3, false), `Regret ${regretText(point)}`)
  return [
    h("p.sentence", { "aria-live": provisional || old ? "off" : "polite" }, [
      [tag, " ", said.gain && h("span.gain", {}, h("b", said.gain), " ", said.classes, h("br", {}))],
      ["Use ", h("b.choice", {}, point.label), ". Items wait ", figure(duration(point.delay), `Delay ${delayText(point)}`)],
      [" and it earns ", figure(earning(reward, impatient ? 4 : 5), "Reward, less any penalties"), store.drawing.time_unit ? "" : " a time unit", !impatient && [", losing ", loss], "."],
      least != null && !impatient && [" ", term("frontier", "With one match an arrival"), `, the least ${limit_on === "delay" ? "loss" : "wait"} within your limit is about ${(limit_on === "delay" ? earning : duration)(least)}.`],
      [said.bound, said.plain].map((sentence) => sentence && ` ${sentence}`),
      note && h("span.hint", {}, ` ${note}`),
    ]),
    h("div.row.wrap", {}, [
      h("span.hint.grow", {}, !impatient && classWaits(classes)),
      h("span.takings", {}, [
        button("The rule", () => showRule(policy), SMALL),
        plain && button("The plain rule", () => showRule(plain), SMALL),
        button("Watch it", () => act("open_answer", { policy, tab: "watch" }), SMALL),
        leversButton(),
        reportButton(),
      ]),
    ]),
  ]
}

/**
 * A wait for each class, or for the slowest few with the rest in a tip.
 * @param {Advice["classes"]} figures
 */
function classWaits(figures) {
  const { names } = store.drawing
  const text = (/** @type {number} */ delay) => duration(delay, 2)
  /** @type {(value: number, ends: Advice["classes"][number][2]) => string} */
  const margin = (value, ends) => (ends ? (ends[1] - ends[0] > 1e-3 * value ? ` ±${duration(Math.max(ends[1] - value, value - ends[0]), 1)}` : "") : ", too few seen")
  const all = names.length <= MOST_WAITS
  const listed = all ? figures.toSorted(([i], [j]) => i - j) : figures.slice(0, MOST_WAITS / 2)
  const items = listed.map(([i, value, ends], k) => [k > 0 && ", ", h("span.class-wait", {}, h("b", {}, text(value)), `${margin(value, ends)} (${names[i]})`)])
  const tip = ["Waits, slowest first", ...figures.slice(0, MOST_IN_TIP).map(([i, value, ends]) => `${names[i]}: ${text(value)}${margin(value, ends)}`)].join("\n")
  return items.length > 0 && [all ? "The classes" : h("span.term", { tabindex: 0, "data-tip": tip }, "The slowest classes"), " wait ", items]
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
