// A log's first rows, with each column's role and the other choices of how to read it.

import { act } from "matchscope/core/connection"
import { button, checkbox, field, hint, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { plural } from "matchscope/core/format"
import { SECONDS } from "matchscope/core/units"

/** @import { Actions, LogTable, OpenLog } from "matchscope/types/server" */

const ROLES = Object.entries({
  time: "Arrival",
  clock: "Its time of day",
  class_: "Class",
  wait: "Wait",
  left: "Departure",
  outcome: "Outcome",
  patience: "Own patience",
  ignored: "Not used",
})
const AUTO = "auto"
const UNITS = [AUTO, ...Object.keys(SECONDS)].map((unit) => [unit, unit === AUTO ? unit : `${unit}s`])

/** @type {(name: string, value: Actions["set_log_choice"]["value"]) => Promise<unknown>} */
const choose = (name, value) => act("set_log_choice", { name, value: value === AUTO ? null : value })

/** @param {OpenLog} log */
export function columnsPage(log) {
  const { table, error, asks_order, warnings, notes, fit } = log
  const order = (/** @type {boolean} */ dayFirst) => button(dayFirst ? "The day comes first" : "The month comes first", () => choose("day_first", dayFirst), { "aria-pressed": log.day_first === dayFirst })
  return [
    error && h(asks_order ? "div.callout" : "div.callout.refusal", { role: "alert" }, h("p", error)),
    (asks_order || log.day_first !== null) && h("div.row.wrap", {}, order(true), order(false)),
    table ? [firstRows(table), choices(log, table)] : !error && hint("Reading…"),
    h("div.findings", {}, [
      fit && h("p", h("b", plural(fit.classes.length + fit.more, "class", "classes")), `. ${fit.origin}`),
      warningsBox(warnings),
      notes.length > 0 && h("ul", notes.map((note) => h("li", note))),
    ]),
  ]
}

/** @param {readonly string[]} warnings */
export const warningsBox = (warnings) => warnings.length > 0 && h("div.callout", {}, h("b", "Check this"), warnings.map((warning) => h("p", warning)))

/** @param {LogTable} table */
function firstRows({ headers, roles, rows, count }) {
  const roleOf = (/** @type {string} */ column, /** @type {number} */ k) =>
    h("td", select(`Role of ${column}`, roles[k], ROLES, (/** @type {string} */ role) => act("set_log_role", { column, role })))
  const row = (/** @type {readonly string[]} */ cells) => cells.map((cell, k) => h("td", { class: { unused: roles[k] === "ignored" } }, cell))
  return h("div.as-table", {}, [
    h("h3", `The first of ${plural(count, "row")}`),
    h("div.cells", { tabindex: 0, role: "group", "aria-label": "The first rows" }, [
      h("table", h("thead", h("tr", headers.map(roleOf))), h("tbody", h("tr.header", row(headers)), rows.map((cells) => h("tr", row(cells))))),
    ]),
  ])
}

/**
 * @param {OpenLog} log
 * @param {LogTable} table
 */
function choices({ unit, wait_unit, zone, where }, { outcomes, sheets, sheet }) {
  /** @type {(name: string) => (value: string) => unknown} */
  const setter = (name) => (value) => choose(name, value)
  /** @type {(value: string, on: boolean) => unknown} */
  const mark = (value, on) => choose("gave_up", outcomes.filter(([other, lost]) => (other === value ? on : lost)).map(([other]) => other))
  return [
    outcomes.length > 0 && h("div.row.wrap", {}, h("b", "It gave up if its outcome is"), outcomes.map(([value, lost]) => checkbox(value, lost, (/** @type {boolean} */ on) => mark(value, on)))),
    h("div.row.wrap", {}, [
      sheets.length > 1 && h("label", "Sheet ", select("Sheet", sheet, sheets.map((name) => [name, name]), setter("sheet"))),
      h("label", "Keep rows where ", field("Keep rows where", where, setter("where"), { class: { long: true }, placeholder: "status != test", "data-tip": "Separate several conditions with ;" })),
      h("label", "Waits in ", select("Waits in", wait_unit || AUTO, UNITS, setter("wait_unit"))),
      h("label", "Results in ", select("Results in", unit || AUTO, UNITS, setter("unit"))),
      h("label", "Time zone ", field("Time zone", zone, setter("zone"), { class: { long: true }, placeholder: "such as Europe/Paris" })),
    ]),
  ]
}
