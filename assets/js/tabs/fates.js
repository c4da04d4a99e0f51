// What becomes of each class's items under one policy, beside another: who pays for a better total.

import { adjust } from "matchscope/core/connection"
import { cells, select, table, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { number } from "matchscope/core/format"
import { colour, isSettled } from "matchscope/core/marks"
import { store } from "matchscope/core/store"
import { duration, earning } from "matchscope/core/units"
import { percent } from "matchscope/curves/quantities"

/** @import { CurvePoint, Fate, Fates } from "matchscope/types/server" */
/** @typedef {{ i: number, style: number | null, own: Fate, other: Fate | undefined }} Row */

// A smaller change in a class's share lost is not put into words.
const NOTABLE = 0.01

export const lostOf = (/** @type {Fate} */ fate) => fate.gave_up + fate.discarded
const lostEnds = (/** @type {Fate} */ fate) => (fate.lost_ci === null ? [0, 1] : (fate.lost_ci ?? [lostOf(fate), lostOf(fate)]))

/** The rise in a class's share lost, or 0 if the two intervals overlap. @param {Row} row */
function worsening({ own, other }) {
  if (!other) return 0
  const [ours, theirs] = [lostEnds(own), lostEnds(other)]
  return ours[0] > theirs[1] || theirs[0] > ours[1] ? lostOf(own) - lostOf(other) : 0
}

/** @type {(ends: readonly number[] | null | undefined, write: (value: number) => string) => string} */
export const marginTip = (ends, write) =>
  ends === null ? "Too few of these items were seen to give an interval, or their queue has yet to level off." : ends ? `95%: ${write(ends[0])} to ${write(ends[1])}` : "Exact."

/**
 * A class's figure with the longer side of its 95% interval. An exact one has no `ends`.
 * @param {number} value
 * @param {readonly number[] | null | undefined} ends
 * @param {(value: number) => string} write
 */
export function withMargin(value, ends, write) {
  if (ends === null) return [write(value), " ", h("small.hint", { "data-tip": marginTip(ends, write) }, "too few")]
  if (!ends?.[1]) return write(value)
  const margin = Number(Math.max(ends[1] - value, value - ends[0]).toPrecision(1))
  return [write(value), " ", h("small.hint", { "data-tip": marginTip(ends, write) }, `±${write === percent ? `${number(100 * margin)}%` : write === duration ? duration(margin, 1) : write(margin)}`)]
}

/** @param {Fates} fates */
export const otherRunChoice = ({ against, choices }) =>
  h("label", {}, "against ", select("Compare with", against, [["none", "nothing"], ...choices], (/** @type {string} */ label) => adjust({ against: label })))

/**
 * @param {CurvePoint} point
 * @param {Fates} fates
 * @param {[number, number, number | null][]} classes
 */
export function fatesTable(point, fates, classes) {
  const rows = classes.map(([i, , style], k) => ({ i, style, own: fates.own[k], other: fates.other?.classes[k] }))
  rows.sort((a, b) => lostOf(b.own) - lostOf(a.own) || b.own.wait - a.own.wait)
  const kinds = [["matched", "matched"], ["gave-up", "gave up"], rows.some(({ own, other }) => own.discarded || other?.discarded) && ["discarded", "discarded"]]
  return h("div.fates", {}, [
    fates.against !== "none" && h("p.who-pays", {}, fates.other ? whoPays(point, fates.other.point, rows) : "That policy has no result to compare with."),
    table(["class", "matched", "lost", "wait"], rows.map(drawRow)),
    h("p.hint", {}, [
      kinds.map((kind) => kind && h("span.fate-key", {}, h(`span.${kind[0]}`, {}), kind[1])),
      fates.other && ` Thin bars and brackets: ${fates.other.point.label}.`,
    ]),
  ])
}

/** @param {Row} row */
function drawRow({ i, style, own, other }) {
  /** @type {(write: (fate: Fate) => unknown) => unknown[]} */
  const both = (write) => [h("span", {}, write(own)), other && [" ", h("span.hint", {}, ["(", write(other), ")"])]]
  const name = [h("span.line-key", { style: style == null ? "color: transparent" : colour(style) }), store.drawing.names[i]]
  const bars = h("div", {}, bar(own, false), other && bar(other, true))
  const figures = [both((fate) => percent(fate.matched)), both((fate) => withMargin(lostOf(fate), fate.lost_ci, percent)), both((fate) => withMargin(fate.wait, fate.wait_ci, duration))]
  return h("tr", whileOver({ litClass: i }), cells([h("div.fate-class", {}, h("span", {}, name), bars), ...figures]))
}

/** @type {(fate: Fate, thin: boolean) => unknown} */
export function bar({ matched, gave_up, discarded }, thin) {
  const words = `${percent(matched)} matched, ${percent(gave_up)} gave up${discarded ? `, ${percent(discarded)} discarded` : ""}`
  const parts = Object.entries({ matched, "gave-up": gave_up, discarded })
  return h("div.fate-bar", { class: { thin }, role: "img", "aria-label": words, "data-tip": words }, parts.map(([kind, share]) => h(`span.${kind}`, { style: `width: ${100 * share}%` })))
}

/**
 * @param {CurvePoint} point
 * @param {CurvePoint} other
 * @param {Row[]} rows
 */
function whoPays(point, other, rows) {
  if (!isSettled(point) || !isSettled(other)) return `${isSettled(point) ? "That" : "This"} run has not settled, so its shares may still move.`
  const ranked = rows.toSorted((a, b) => worsening(b) - worsening(a))
  const [payer, gainer] = [ranked[0], ranked[ranked.length - 1]]
  /** @type {(row: Row, verb: string) => unknown} */
  const change = ({ i, own, other }, verb) => other && [" ", h("b", {}, store.drawing.names[i]), ` ${verb} most: ${percent(lostOf(own))} lost, not ${percent(lostOf(other))}.`]
  return [
    ["It earns ", h("b", {}, earning(point.reward, 4)), ` against ${earning(other.reward, 4, false)}.`],
    worsening(payer) >= NOTABLE ? change(payer, "pays") : ` No ${store.run?.cut ? "listed " : ""}class's share lost clearly rises by a point.`,
    worsening(gainer) <= -NOTABLE && change(gainer, "gains"),
  ]
}
