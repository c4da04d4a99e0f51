// The policies: what each does, ranked under the user's limit, folded under the answer. Grids, options, the seed and the budget are a click away.

import { act, adjust } from "matchscope/core/connection"
import { button, checkbox, chooser, field, icon, iconButton, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { extrasShown } from "matchscope/core/extras"
import { edgeList } from "matchscope/core/format"
import { term } from "matchscope/core/glossary"
import { diverges, isSettled, swatch } from "matchscope/core/marks"
import { sliding } from "matchscope/core/sliding"
import { store, update } from "matchscope/core/store"
import { duration } from "matchscope/core/units"
import { isShown, pick, show } from "matchscope/curves/choosing"
import { hasLimit, oldAnswer } from "matchscope/curves/limit"
import { ONLY_DISCARDS, onlyDiscards, openRun } from "matchscope/curves/points"
import { plotsRegret } from "matchscope/curves/quantities"
import { bestSettled } from "matchscope/curves/reading"
import { answerHead, rankedResult } from "matchscope/tabs/answer"

/** @import { ChosenPolicy, PolicyEntry, Series } from "matchscope/types/server" */

export function policiesTab() {
  const { tuning, curves, verdict } = store
  const asking = !tuning && plotsRegret() && curves.state !== "idle" && (sliding() || verdict?.stabilizable !== false)
  const ranking = (asking && hasLimit() && (oldAnswer() ?? store.answer)?.ranking) || []
  const rank = (/** @type {Series} */ curve) => (ranking.findIndex(({ name }) => name === curve.name) + 1 || Infinity)
  const rows = store.policies.choices.map((choice, index) => ({ choice, index, curve: curves.series[index] }))
  rows.sort((a, b) => rank(a.curve) - rank(b.curve) || a.index - b.index)
  const tune = button(tuning ? "Back to the results" : "Add or tune…", () => update({ tuning: !tuning, policiesListed: true }), { class: { small: true } })
  // With no question to ask, the list is all that the page has.
  const listed = !asking || (store.policiesListed ?? extrasShown())
  const fold = button(["Compare the policies", icon(listed ? "up" : "down")], () => update({ policiesListed: !listed }), { class: { small: true }, "aria-expanded": listed })
  return h("div.policies", { class: { tuning, ranked: ranking.length > 0 } }, [
    asking && answerHead(),
    h("div.policy.headings", {}, asking ? fold : "Policy", listed && tune, listed && ranking.length > 0 && "Best first"),
    tuning && sharedSettings(),
    listed && rows.map(({ choice, index, curve }, k) =>
      h("div.policy", { key: curve.name, class: { picked: store.settings.picked === curve.name, unshown: !isShown(curve.name) } }, [
        policyName(curve),
        tuning
          ? choiceSettings(choice, index)
          : [gist(curve, rows.slice(0, k).findLast((row) => row.curve.error)?.curve.error), rank(curve) < Infinity ? rankedResult(ranking[rank(curve) - 1]) : unranked(curve, ranking.length > 0)],
      ]),
    ),
  ])
}

/** @param {Series} curve */
function policyName({ name, title, style }) {
  const shown = isShown(name)
  const choose = () => (shown ? pick(name) : adjust({ muted: store.settings.muted.filter((other) => other !== name), picked: name }))
  return h("span.policy-name", {}, [
    h("input", { type: "checkbox", checked: shown, "aria-label": `Show ${title}`, "data-tip": "Show its curve", onchange: () => show(name, !shown) }),
    button([swatch(style), title], choose, { class: { plain: true } }),
  ])
}

/**
 * @param {Series} curve
 * @param {Series["error"] | undefined} errorAbove A reason is spelled out once.
 */
function gist({ summary, error, points }, errorAbove) {
  if (!error && onlyDiscards(points)) return h("span.gist.error", { "data-tip": summary }, ONLY_DISCARDS)
  const repeated = Boolean(error) && error === errorAbove
  const text = repeated ? "Can't run here, for the same reason." : (error ?? summary)
  return h("span.gist", { class: { error: Boolean(error) && !repeated }, "data-tip": error ?? summary }, text)
}

/**
 * Where only waits differ there is no limit to set, and the shortest is the answer.
 * @param {Series} curve
 * @param {boolean} othersRanked
 */
function unranked({ points }, othersRanked) {
  const best = !store.curves.regret && bestSettled(points)
  if (!best) return h("span.result.none", {}, whyNoResult(points, othersRanked))
  const open = { class: { plain: true, result: true }, "data-tip": `${best.label}\nClick for its queues.` }
  return button(["waits ", h("b", {}, duration(best.delay))], () => openRun(best), open)
}

/**
 * @param {Series["points"]} points
 * @param {boolean} othersRanked
 */
function whyNoResult(points, othersRanked) {
  if (!points.length) return ""
  if (points.every(({ status }) => status === "unstable")) return "unstable"
  if (points.some(isSettled)) return othersRanked ? "nothing settled in your limit" : ""
  if (points.some(({ status }) => status === "capped")) return "at the memory cap"
  return points.every(diverges) ? "queues growing" : "not settled"
}

function sharedSettings() {
  const { seed, budget } = store.policies
  const kinds = store.menu.policies.map(({ name, title }) => [name, title])
  return h("div.row.wrap", {}, [
    chooser("Add a policy", kinds, (/** @type {string} */ name) => act("add_policy", { name })),
    button("Defaults", () => act("default_policies")),
    h("label", {}, term("seed", "Seed"), " ", field("Seed", seed, (/** @type {string} */ seed) => act("set_seed", { seed }))),
    h("label", {}, term("budget", "Budget"), " ", field("Budget of arrivals", budget, (/** @type {string} */ budget) => act("set_budget", { budget }))),
    checkbox("Solve exactly where possible", store.settings.exact, (/** @type {boolean} */ exact) => adjust({ exact })),
    checkbox("Recommend only these", store.settings.only_listed, (/** @type {boolean} */ only_listed) => adjust({ only_listed })),
  ])
}

/**
 * @param {ChosenPolicy} choice
 * @param {number} index
 */
function choiceSettings(choice, index) {
  const kind = store.menu.policies.find(({ name }) => name === choice.name)
  const setGrid = (/** @type {string} */ text) => act("set_grid", { index, text })
  const help = choice.suited ? "Chosen for this problem. Type values, apart by spaces, to fix them." : "Values apart by spaces. Empty it to let the page choose."
  const grid = choice.grid && h("label.grid-values", { "data-tip": `${kind?.meaning}\n${help}` }, [
    `${kind?.symbol} `,
    field(`Grid of ${choice.name}`, choice.suited ? "" : choice.grid, setGrid, { placeholder: choice.suited ? `auto: ${choice.grid}` : "auto" }),
  ])
  const options = kind?.options
    .filter(({ name }) => name !== "planned_rates" || name in choice.options)
    .map((option) => optionInput(choice, index, option))
  return [
    h("div.row.wrap", {}, grid || (!options?.length && h("span.gist", {}, kind?.summary)), options, choice.error && h("span.error", {}, choice.error)),
    iconButton("close", `Remove ${choice.name}`, () => act("remove_policy", { index }), { class: { quiet: true } }),
  ]
}

/**
 * @param {ChosenPolicy} choice
 * @param {number} index
 * @param {PolicyEntry["options"][number]} option
 */
function optionInput(choice, index, { name, label, kind, choices, ...option }) {
  const value = choice.options[name] ?? option.default ?? ""
  const commit = (/** @type {string} */ text) => act("set_option", { index, name, text })
  const title = `${label} of ${choice.name}`
  const { drawing } = store
  /** @type {Record<string, string>} */
  const tips = {
    "edge-values": `One number for each edge, in this order\n${edgeList(drawing, [...drawing.edges.keys()], 20)}`,
    "class-values": "It is set up for these, and run on the real ones. One for each class, in the order of the Rates card",
    policy: "A policy and its parameter, such as k-filter 8; or priority and a weight for each edge",
  }
  const input =
    kind === "choice"
      ? select(title, value, choices.map((/** @type {string} */ text) => [text, text]), commit)
      : field(title, value, commit, { class: { long: kind in tips }, placeholder: "default" })
  return h("label", { "data-tip": tips[kind] }, `${label} `, input)
}
