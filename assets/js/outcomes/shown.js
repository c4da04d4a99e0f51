// The outcomes to show, and their headline.

import { h } from "matchscope/core/dom"
import { isSettled } from "matchscope/core/marks"
import { store } from "matchscope/core/store"
import { duration } from "matchscope/core/units"
import { acrossEdits } from "matchscope/curves/before"
import { percent } from "matchscope/curves/quantities"
import { lostOf } from "matchscope/tabs/fates"

/** @import { ClassOutcomes } from "matchscope/types/server" */

// A class that loses this share is in trouble, however well the rest do.
export const ALARMING = 0.2
/** @type {Record<string, string>} */
const ROLES = { "Today's rule": "today's rule", Recommended: "the recommended rule", "Recommended before": "the rule recommended before" }

/** @type {ReturnType<typeof acrossEdits<ClassOutcomes | null | undefined>>} */
const keep = acrossEdits()

export const hasOutcomes = () => store.drawing.exits.length > 0 && store.drawing.edges.length > 0 && !store.settings.lesson && store.verdict?.stabilizable !== false

/** The current ones or, for the moment after an edit, the `old` ones. */
export function shownOutcomes() {
  const { outcomes: current, curves, drawing } = store
  const old = keep(current, () => Boolean(current) || ["done", "idle"].includes(curves.state))
  const outcomes = old ?? current
  return hasOutcomes() && outcomes?.classes.every((i) => i < drawing.names.length) ? { outcomes, old: Boolean(old) } : null
}

/** Each listed class's share lost, by its index. */
export function sharesLost() {
  const outcomes = shownOutcomes()?.outcomes
  return new Map(outcomes?.classes.map((i, k) => [i, lostOf(outcomes.fates.own[k])]))
}

/** The banner's tag and sentence. */
export function headline() {
  const shown = shownOutcomes()
  if (!shown) return { tag: "Outcome", bad: false, words: "Items give up here. Simulating who is served…" }
  const { point } = shown.outcomes
  const [worst, share] = [...sharesLost()].reduce((a, b) => (b[1] > a[1] ? b : a))
  const doubt = shown.old ? "Before the edit. " : isSettled(point) ? "" : "Not settled yet. "
  const hit = share > 0 && [" ", h("b", store.drawing.names[worst]), " is hardest hit: ", h("b", percent(share)), " lost."]
  // The figures change with the followed policy, so they say whose they are.
  const words = [doubt, `With ${ROLES[point.label.split(":")[0]] ?? point.label}, ${percent(1 - (point.lost ?? 0))} of items are served, and the average wait is ${duration(point.delay, 2)}.`, hit]
  return { tag: share >= ALARMING ? `Up to ${percent(share)} lost` : `${percent(point.lost ?? 0)} lost`, bad: share >= ALARMING, words }
}
