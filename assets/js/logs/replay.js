// What really happened, beside a policy replayed on the log's arrivals and the same policy on the fitted model.

import { cells, hint, table } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { timeText } from "matchscope/core/units"
import { percent } from "matchscope/curves/quantities"
import { warningsBox } from "matchscope/logs/columns"
import { runChoice } from "matchscope/tabs/run"

/** @import { LogFit, OpenLog } from "matchscope/types/server" */

/**
 * @param {LogFit} fit
 * @param {OpenLog["replay"]} replay
 */
export function replayPage({ in_graph }, replay) {
  if (!in_graph) return h("p", "A replay needs to know who can be matched with whom. Open a table of matches, or start from these classes and draw them.")
  const choice = h("label", "Replay the policy ", runChoice())
  if (typeof replay === "string") return [choice, h("div.callout.refusal", { role: "alert" }, replay)]
  if (!replay) return [choice, hint("Replaying…")]
  const time = (/** @type {number} */ wait, digits = 3) => timeText(wait, replay.unit, digits)
  /** @type {(values: (number | null)[], margin: number, write: (value: number, digits?: number) => string) => unknown[]} */
  const sides = (values, margin, write) =>
    [0, 1, 2].map((k) => {
      const value = values[k]
      return value === undefined ? "…" : value === null ? "not told" : [write(value), k === 1 && margin > 1e-9 && h("small.hint", ` ±${write(margin, 1).replace("<", "")}`)]
    })
  const rows = replay.classes.map(({ name, lost, wait, margins }) => h("tr", cells([name, ...sides(lost, margins[0], percent), ...sides(wait, margins[1], time)])))
  return [
    choice,
    h("div.replayed", table(["class", "lost: in the log", "replay", "model", "mean wait: in the log", "replay", "model"], rows)),
    warningsBox(replay.notes),
    h("ul.hint", {}, [
      h("li", "Choose the policy nearest to how you match today. If the replay is far from the log, the graph or the policy is not what really happened."),
      h("li", "If the model is far from the replay, the arrivals are not what it assumes: trust the replay."),
      h("li", "The intervals cover only the patience that had to be drawn, not another month's arrivals."),
    ]),
  ]
}
