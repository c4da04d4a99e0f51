// One number over a range: the choice of it, and the table behind its charts.

import { act, adjust } from "matchscope/core/connection"
import { button, field, hint, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { edgeLabel } from "matchscope/core/format"
import { store } from "matchscope/core/store"
import { runChoice } from "matchscope/tabs/run"
import { exportMenu, MOST_OPTIONS, progressNote, rateOptions, stage } from "matchscope/whatif/chart"
import { drawSweep } from "matchscope/whatif/sweep-charts"

/** @import { ScanChart, ScanResults } from "matchscope/types/server" */

/** @param {unknown} switcher */
export function sweep(switcher) {
  const { drawing, study, settings } = store
  if (study?.kind !== "scan") return [h("div.row.wrap", switcher), !drawing.edges.length && hint("Draw an edge first.")]
  const { results } = study
  const rewards = drawing.edges.slice(0, MOST_OPTIONS).map((_, e) => [`reward:${e}`, `reward of ${edgeLabel(drawing, e)}`])
  const classes = [...drawing.names.slice(0, MOST_OPTIONS).entries()]
  const patience = [["patience:all", "patience of all classes"], ...classes.map(([i, name]) => [`patience:${i}`, `patience of ${name}`])]
  const penalties = classes.filter(([i]) => drawing.patience[i] || study.subject === `penalty:${i}`).map(([i, name]) => [`penalty:${i}`, `penalty of ${name}`])
  const clock = [...(drawing.exits.length ? [["spread:all", "spread of all patience"]] : []), ...(drawing.profiles.length ? [["strength:all", "strength of the profiles"]] : [])]
  const choose = (/** @type {string} */ scan) => adjust({ scan, scan_range: [] })
  const ends = results?.range ?? ["", ""]
  /** @type {(k: number, label: string) => unknown} */
  const end = (k, label) => field(label, ends[k], (/** @type {string} */ text) => act("set_scan_range", { ends: ends.with(k, text), shown: ends }))
  return [
    h("div.row.wrap", [
      switcher,
      select("Value to sweep", study.subject, [...rateOptions("rate:"), ...rewards, ...patience, ...penalties, ...clock], choose),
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
function tabulate({ axis, charts, samples }) {
  const title = (/** @type {string} */ wanted) => charts.find(({ measure }) => measure === wanted)?.title ?? ""
  /** @type {[ScanChart["measure"], string][]} */
  const columns = title("lost")
    ? [["reward", "bound on reward"], ["earned", title("earned")], ["lost", title("lost")], ["delay", title("delay")]]
    : [["reward", "best reward"], ["gap", "CRP gap"], ["delay", title("delay")]]
  const verdict = (/** @type {boolean | null} */ stabilizable) => (stabilizable === null ? "not known" : stabilizable ? "yes" : "no")
  return {
    header: [axis, "stabilizable", ...columns.map(([, heading]) => heading), "status"],
    rows: samples.map((sample) => [sample.value, verdict(sample.stabilizable), ...columns.map(([measure]) => sample[measure]), sample.status]),
  }
}
