// The pinned result against the present one: a sentence, and then the tables.

import { act } from "matchscope/core/connection"
import { button, cells, hint, table } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store } from "matchscope/core/store"
import { runChoice } from "matchscope/tabs/run"

/** @param {unknown} switcher */
export function compare(switcher) {
  const { comparison } = store
  if (!comparison) {
    return [
      h("div.row.wrap", switcher, button("Pin this result", () => act("pin"), { class: { primary: true } })),
      hint("Then change a rate, a reward or the graph, and read here what that did."),
    ]
  }
  return [
    h("div.row.wrap", [
      switcher,
      store.runs.labels.length > 0 && runChoice(),
      button("Pin this one instead", () => act("pin")),
      button("Go back to it", () => act("restore_pin"), { "data-tip": "Return to the pinned problem" }),
      button("Unpin", () => act("unpin")),
    ]),
    h("p.finding", comparison.sentence),
    store.misplanned && h("p.misplanned", {}, store.misplanned, " ", plotIt()),
    h("div.comparison", differences("you changed", comparison.changes), differences("result", comparison.effects)),
    comparison.note && hint(comparison.note),
  ]
}

const plotIt = () =>
  button("Plot it", () => act("add_curve_as_pinned"), {
    class: { small: true },
    "data-tip": "Add this policy's whole curve, planned for the pinned rates",
  })

/**
 * @param {string} heading
 * @param {string[][]} rows
 */
const differences = (heading, rows) =>
  rows.length > 0 && table([heading, "pinned", "now", "change"], rows.map((row) => h("tr", { class: { changed: row[3] } }, cells(row))))
