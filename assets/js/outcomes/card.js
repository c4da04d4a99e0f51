// Where items give up, the middle card shows what becomes of each class, and can turn back to the polytope.

import { adjust } from "matchscope/core/connection"
import { cells, segments, table, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { isSettled } from "matchscope/core/marks"
import { store } from "matchscope/core/store"
import { duration } from "matchscope/core/units"
import { percent } from "matchscope/curves/quantities"
import { hasOutcomes, shownOutcomes } from "matchscope/outcomes/shown"
import { bar, lostOf, marginTip } from "matchscope/tabs/fates"

/** @import { Fate } from "matchscope/types/server" */

const MIDDLES = [["outcomes", "Outcomes"], ["polytope", "Polytope"]]

const isOn = () => hasOutcomes() && store.settings.middle === "outcomes"
const isToday = (/** @type {{ label: string }} */ { label }) => label.startsWith("Today's rule:")
const switcher = () => h("h2", {}, segments("The middle card", store.settings.middle, MIDDLES, (/** @type {string} */ middle) => adjust({ middle })))

/** @type {(outcomes: () => unknown, polytope: () => unknown) => () => unknown} */
export const either = (outcomes, polytope) => () => (isOn() ? outcomes() : polytope())

/** @param {() => unknown[]} polytope Its first element is its title. */
export const middleHeader = (polytope) => () => (isOn() ? switcher() : hasOutcomes() ? [switcher(), polytope().slice(1)] : polytope())

export function outcomesReading() {
  const shown = shownOutcomes()
  if (!shown) return null
  const { point, fates } = shown.outcomes
  const state = shown.old ? "Before the edit" : !isSettled(point) && "Not settled yet"
  return [state && h("span.tag.warning", state), " ", h("b", point.label), fates.other && `, against ${isToday(fates.other.point) ? "today's rule" : fates.other.point.label}${isSettled(fates.other.point) ? "" : " (not settled)"}`, "."]
}

export function outcomesTable() {
  const shown = shownOutcomes()
  if (!shown) return h("p.placeholder", store.runs.labels.length ? "Simulating…" : "Choose a policy to see its outcomes.")
  const { point, classes, fates } = shown.outcomes
  const rows = classes.map((i, k) => ({ i, own: fates.own[k], other: fates.other?.classes[k] }))
  // Rows that changed places while a run settles would be hard to follow, so only long lists are sorted.
  if (store.drawing.names.length > 16) rows.sort((a, b) => lostOf(b.own) - lostOf(a.own))
  const versus = fates.other ? h("span.hint", isToday(fates.other.point) ? "today" : "other") : ""
  return h("div.outcomes.fates", { class: { rough: shown.old || !isSettled(point) }, style: `--rows: ${rows.length + 1}`, tabindex: 0, role: "group", "aria-label": "Outcomes by class" }, [
    table(["class", "", "lost", versus, "wait", versus], rows.map((row) => drawRow(row, point.delay))),
  ])
}

/**
 * @param {{ i: number, own: Fate, other: Fate | undefined }} row
 * @param {number} delay Beside a thousandth of this mean wait, a class's is none.
 */
function drawRow({ i, own, other }, delay) {
  /** @type {(value: number, ends: Fate["lost_ci"], write: (value: number) => string) => unknown} */
  const figure = (value, ends, write) => h("span", { "data-tip": marginTip(ends, write) }, write(value), ends === null && "?")
  const wait = (/** @type {number} */ time) => (time && time < delay / 1000 ? "≈0" : duration(time, 2))
  return h("tr", whileOver({ litClass: i }), cells([
    store.drawing.names[i],
    [bar(own, false), other && bar(other, true)],
    h("b", figure(lostOf(own), own.lost_ci, percent)),
    other && h("span.hint", figure(lostOf(other), other.lost_ci, percent)),
    figure(own.wait, own.wait_ci, wait),
    other && h("span.hint", figure(other.wait, other.wait_ci, wait)),
  ]))
}

export const outcomesFooter = () =>
  h("p.fates.fate-legend", {}, [
    [["matched", "served"], ["gave-up", "gave up"], store.drawing.edges.some((edge) => edge.length === 1) && ["discarded", "discarded"]].map((kind) => kind && h("span.fate-key", {}, h(`span.${kind[0]}`, {}), kind[1])),
    store.drawing.names.length > (store.outcomes?.classes.length ?? Infinity) && "Only the classes that lose most.",
  ])
