// One run in detail. The server draws its queue plots beside this.

import { adjust } from "matchscope/core/connection"
import { cells, hint, select, table, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { allColumns, columnsSwitch } from "matchscope/core/extras"
import { alpha, count, edgeLabel, number, ratesInWords } from "matchscope/core/format"
import { term } from "matchscope/core/glossary"
import { colour, diverges } from "matchscope/core/marks"
import { store } from "matchscope/core/store"
import { duration, perText } from "matchscope/core/units"
import { delayText, ONLY_DISCARDS, regretText, STATUS_WORDS } from "matchscope/curves/points"
import { LOST, percent } from "matchscope/curves/quantities"
import { fatesTable, otherRunChoice, withMargin } from "matchscope/tabs/fates"

/** The policy that the Run, Watch and What-if tabs follow. */
export function runChoice() {
  const { labels, keys, chosen } = store.runs
  const options = labels.map((label, index) => [keys[index], label])
  return select("Policy", keys[chosen], options, (/** @type {string} */ followed) => adjust({ run: -1, followed }))
}

/** @param {string} text A value, perhaps with its interval in brackets. */
function emphasized(text) {
  const [value, interval] = text.split(/(?=\()/)
  return [h("b", {}, value), h("span.hint", {}, interval)]
}

/** @param {import("matchscope/types/server").SecondMoment} moment */
function secondMoment({ low, high, bound }) {
  const ends = high == null ? [`at least ${number(low)}`] : [...new Set([number(low), number(high)])]
  const tip = `The mean of the sum of the squared queues.${ends.length > 1 ? " Past 32, lengths are recorded in steps, hence the range." : ""}`
  return h("p.second-moment", { "data-tip": tip }, [
    "Squared queues, E‖Q‖² ",
    h("b", {}, ends.join(" to ")),
    ".",
    h("span.hint", {}, ` No stable policy this close to the best plan has under ${number(bound)}.`),
  ])
}

/**
 * @param {number} i
 * @param {[number | null, number[] | null][]} figures
 */
function percentileRow(i, figures) {
  const texts = figures.map(([value, ends]) => (value == null ? "none matched" : withMargin(value, ends, duration)))
  return h("tr.percentiles", whileOver({ litClass: i }), cells([store.drawing.names[i], ...texts]))
}

export function runTab() {
  const { run, drawing, runs } = store
  if (!runs.labels.length) return hint("There is no run yet.")
  const point = run?.point
  const status = point && h("span.tag", { class: { warning: diverges(point) }, "data-tip": point.note }, STATUS_WORDS[point.status])
  const top = h("div.row.wrap", {}, runChoice(), status, run?.fates && otherRunChoice(run.fates))
  if (!point) return [top, hint(run?.error ?? "Waiting for its first arrivals…")]
  const { classes = [], rates = [], alpha: coordinates = [] } = run
  const classRows = classes
    .map(([i, delay, style], k) => ({ i, delay, style, ends: run.wait_cis?.[k] }))
    .toSorted((a, b) => b.delay - a.delay)
    .map(({ i, delay, style, ends }) => {
      const key = h("span.line-key", { style: style == null ? "color: transparent" : colour(style) })
      return h("tr", {}, cells([[key, drawing.names[i]], withMargin(delay, ends, duration)]))
    })
  const edgeRows = ratesInWords(rates, 4).slice(0, drawing.edges.length).map((rate, e) => h("tr", whileOver({ litEdges: [e] }), cells([edgeLabel(drawing, e), rate])))
  const axisRows = coordinates.map((value, axis) => h("tr", {}, cells([alpha(axis), number(value)])))
  const guided = ["unstable", "growing"].includes(point.status)
  return [
    top,
    h("div.run-answer", { class: { periodic: run.periodic } }, [
      h("p", {}, term("delay", "Average wait"), " ", emphasized(delayText(point))),
      h("p", {}, term("regret", "Reward lost"), " ", emphasized(regretText(point))),
      run.fates && h("p", { "data-tip": LOST.tip }, "Items lost ", h("b", {}, percent(point.lost ?? 0))),
    ]),
    point.only_discards && h("p.error", {}, ONLY_DISCARDS),
    run.fates && fatesTable(point, run.fates, classes),
    run.percentiles && table(["wait of those matched", "median", "90%", "99%"], run.percentiles.map((figures, k) => percentileRow(classes[k][0], figures))),
    run.second_moment && secondMoment(run.second_moment),
    h("div.run-tables", {}, [
      !run.fates && table(["class, slowest first", "wait"], classRows),
      table(["edge", drawing.time_unit ? `matches ${perText(drawing.time_unit)}` : "rate"], edgeRows),
      axisRows.length > 0 && [columnsSwitch("α coordinates"), allColumns() && table(["axis", "value"], axisRows)],
    ]),
    hint(
      point.note,
      point.arrivals != null && ` ${count(point.arrivals)} arrivals.`,
      guided && !run.percentiles && " The dashed line is √T, to compare.",
      run.cut && " Long lists are cut short.",
    ),
  ]
}
