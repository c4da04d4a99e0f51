// One rate or reward over a range: the choice of it, and the table behind its charts.

import { act, adjust } from "matchscope/core/connection"
import { button, field, hint, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { edgeLabel } from "matchscope/core/format"
import { store } from "matchscope/core/store"
import { runChoice } from "matchscope/tabs/run"
import { exportMenu, MOST_OPTIONS, progressNote, rateOptions, stage } from "matchscope/whatif/chart"
import { drawSweep } from "matchscope/whatif/sweep-charts"

/** @import { ScanResults } from "matchscope/types/server" */

/** @param {unknown} switcher */
export function sweep(switcher) {
  const { drawing, study, settings } = store
  if (study?.kind !== "scan") return [h("div.row.wrap", switcher), !drawing.edges.length && hint("Draw an edge first.")]
  const { results } = study
  const rewards = drawing.edges.slice(0, MOST_OPTIONS).map((_, e) => [`reward:${e}`, `reward of ${edgeLabel(drawing, e)}`])
  const choose = (/** @type {string} */ scan) => adjust({ scan, scan_range: [] })
  const ends = results?.range ?? ["", ""]
  /** @type {(k: number, label: string) => unknown} */
  const end = (k, label) => field(label, ends[k], (/** @type {string} */ text) => act("set_scan_range", { ends: ends.with(k, text), shown: ends }))
  return [
    h("div.row.wrap", [
      switcher,
      select("Value to sweep", study.subject, [...rateOptions("rate:"), ...rewards], choose),
      h("span.row.ends", "from", end(0, "Sweep from"), "to", end(1, "Sweep to")),
      settings.scan_range.length > 0 && button("Reset the range", () => adjust({ scan_range: [] })),
      store.runs.labels.length > 0 && runChoice(),
      results && exportMenu("sweep", () => tabulate(results)),
    ]),
    h("p.finding", results?.reading ?? "Computing…", " ", progressNote(study)),
    stage("sweep", (size) => results && drawSweep(results, size)),
  ]
}

/** @param {ScanResults} results */
const tabulate = ({ axis, charts, samples }) => ({
  header: [axis, "stabilizable", "best reward", "CRP gap", charts.find(({ measure }) => measure === "delay")?.title ?? "", "status"],
  rows: samples.map(({ value, stabilizable, reward, gap, delay, status }) => [value, stabilizable ? "yes" : "no", reward, gap, delay, status]),
})
