// A table's first cells, and the choices on how to read them.

import { act } from "matchscope/core/connection"
import { hint, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store, update } from "matchscope/core/store"

/** @import { Actions, ShownRow, TableAsRead } from "matchscope/types/server" */

/** @type {Record<string, [name: string, meaning: string]>} */
const KINDS = {
  edges: ["List of edges", "Each row is one possible match: its classes, and perhaps its reward."],
  compatibility: ["Two-sided table", "The rows are one side of a market and the columns the other. A cell is a mark or a reward."],
  adjacency: ["Adjacency matrix", "The rows and the columns are the same classes. A cell says whether two can be matched."],
  "adjacency-list": ["Lists of partners", "Each row is a class, then every class that it can be matched with."],
  incidence: ["Incidence matrix", "Each row is a class and each column a match. A cell counts the items that the match takes."],
  rates: ["Rates", "Each row is a class of the current graph, with its numbers."],
}
/** @type {Record<string, string>} */
const ROLES = { class: "Class", entry: "Entry", reward: "Reward", rate: "Rate", patience: "Patience", penalty: "Penalty", ignored: "Ignore" }
const OF_A_MATRIX = ["class", "entry", "rate", "patience", "penalty", "ignored"]
/** @type {Record<string, string[]>} */
const ROLES_IN = { edges: ["class", "reward", "ignored"], "adjacency-list": ["class", "entry", "ignored"] }

/**
 * The reader's advice is also for a shell and for Python. Here it names the control.
 * @param {string} text
 */
export const inPageWords = (text) =>
  text.replace(/“([a-z-]+)” \(--as \1[^)]*\)/g, (whole, kind) => (kind in KINDS ? `“${KINDS[kind][0]}”` : whole)).replace(/ \(--two-way[^)]*\)/g, "")

/** @param {Actions["choose_reading"]} choice */
export async function choose(choice) {
  const choosing = { ...store.choosing, ...choice }
  update({ choosing })
  await act("choose_reading", choice)
  if (store.choosing === choosing) update({ choosing: null })
}

/** @param {TableAsRead} table */
export function tableSection(table) {
  const { kind, header, roles, sheet } = { ...table, ...store.choosing }
  const chosen = (table.settled || store.choosing?.kind) && kind
  const adjustable = table.kind !== "rates"
  // A print may have several rows on one line, which then names none of them.
  const single = table.rows.map((row) => row.line).filter((line, _, all) => all.indexOf(line) === all.lastIndexOf(line))
  const lines = [...new Set([...single, table.header])].filter(Boolean)
  const headers = [[0, "None"], ...lines.map((line) => [line, `${table.sheet ? "Row" : "Line"} ${line}`])]
  const width = Math.max(0, ...table.rows.map((row) => row.cells.length))
  const columns = Array.from({ length: width }, (_, column) => column)
  return h("section.as-table", [
    h("div.kinds", { role: "radiogroup", "aria-label": "Read it as" }, h("h3", "Read it as"), table.kinds.map((each) => kindChoice(each, each === chosen, table.fitting))),
    h("div.row.wrap", [
      hint(KINDS[kind ?? table.kind][1]),
      table.sheets.length > 1 && h("label", "Sheet ", select("Sheet", sheet ?? "", table.sheets.map((name) => [name, name]), (/** @type {string} */ name) => choose({ sheet: name }))),
      adjustable && h("label", "Header ", select("Header", header, headers, (/** @type {string} */ line) => choose({ header: Number(line) }))),
    ]),
    h("div.cells", { tabindex: 0, role: "group", "aria-label": "The first cells" }, [
      h("table", [
        adjustable && h("thead", h("tr", h("td.line"), columns.map((column) => h("td", roleChoice(table.kind, roles ?? [], column))))),
        h("tbody", table.rows.map((row) => cellRow(row, columns, adjustable ? table.roles : []))),
      ]),
    ]),
  ])
}

/**
 * @param {string} kind
 * @param {boolean} checked
 * @param {readonly string[]} fitting
 */
const kindChoice = (kind, checked, fitting) =>
  h("label", { class: { chosen: checked, unlikely: !fitting.includes(kind) } }, h("input", { type: "radio", name: "kind", checked, onchange: () => choose({ kind }) }), KINDS[kind][0])

/**
 * @param {string} kind
 * @param {readonly string[]} roles
 * @param {number} column
 */
function roleChoice(kind, roles, column) {
  const role = roles[column]
  if (!role) return null
  const offered = [...new Set([...(ROLES_IN[kind] ?? OF_A_MATRIX), role])].map((each) => [each, ROLES[each]])
  const change = (/** @type {string} */ chosen) => choose({ roles: roles.map((old, k) => (k === column ? chosen : old)) })
  return select(`Column ${column + 1}`, role, offered, change, { "data-role": role })
}

/**
 * @param {ShownRow} row
 * @param {number[]} columns
 * @param {readonly string[]} roles
 */
const cellRow = ({ line, cells, use }, columns, roles) =>
  h(`tr.${use}`, [
    h("th.line", { scope: "row" }, use !== "data" && h("span", `${use} `), line),
    columns.map((column) => h("td", { "data-role": roles[column], title: cells[column] }, cells[column])),
  ])
