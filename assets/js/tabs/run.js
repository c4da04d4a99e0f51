// One run in detail. The server draws its queue plots beside this.

import { adjust } from "matchscope/core/connection"
import { cells, hint, select, table, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { alpha, count, edgeLabel, number, shorten } from "matchscope/core/format"
import { term } from "matchscope/core/glossary"
import { colour, diverges } from "matchscope/core/marks"
import { store } from "matchscope/core/store"
import { delayText, regretText, STATUS_WORDS } from "matchscope/curves/points"

/** The policy that the Run, Watch and What-if tabs follow. */
export function runChoice() {
  const { labels, chosen } = store.runs
  return select("Policy", String(chosen), labels.map((label, index) => [String(index), label]), (run) => adjust({ run: Number(run) }))
}

export function runTab() {
  const { run, drawing, runs } = store
  if (!runs.labels.length) return hint("There is no run yet.")
  const point = run?.point
  const status = point && h("span.tag", { class: { warning: diverges(point) }, "data-tip": point.note }, STATUS_WORDS[point.status])
  const top = h("div.row.wrap", runChoice(), status)
  if (!point) return [top, hint(run?.error ?? "Waiting for its first arrivals…")]
  const classRow = ([i, delay]) => h("tr", cells([shorten(drawing.names[i], 12), number(delay)]))
  const plotted = run.classes.filter(([, , style]) => style != null)
  const key = plotted.map(([i, , style]) => h("span", h("span.line-key", { style: colour(style) }), shorten(drawing.names[i], 10)))
  const edgeRow = (rate, e) => h("tr", whileOver({ litEdges: [e] }), cells([edgeLabel(drawing, e), number(rate, 4)]))
  return [
    top,
    h("p", term("delay", "Delay"), " ", h("b", delayText(point))),
    h("p", term("regret", "Regret"), " ", h("b", regretText(point))),
    h("div.row.wrap", "Plotted:", key, ["unstable", "growing"].includes(point.status) && h("span", "┅ √T, to compare")),
    h("div.columns", [
      table(["class", "delay"], run.classes.map(classRow)),
      table(["edge", "rate"], run.rates.map(edgeRow)),
      run.alpha.length > 0 && table(["axis", "value"], run.alpha.map((value, axis) => h("tr", cells([alpha(axis), number(value)])))),
    ]),
    hint(point.note, point.status !== "exact" && ` ${count(point.arrivals)} arrivals.`, run.cut && " Long lists are cut short."),
  ]
}
