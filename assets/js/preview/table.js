// A table's first cells, and the choices on how to read them.

import { act } from "matchscope/core/connection"
import { hint, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store, update } from "matchscope/core/store"

/** @import { Actions, CellsAsRead, ShownRow, TableAsRead } from "matchscope/types/server" */

/** @type {Record<string, [name: string, meaning: string]>} */
const KINDS = {
  edges: ["List of edges", "Each row is one possible match: its classes or their counts, and perhaps its reward."],
  compatibility: ["Two-sided table", "The rows are one side of a market and the columns the other. A cell is a mark or a reward."],
  adjacency: ["Adjacency matrix", "The rows and the columns are the same classes. A cell says whether two can be matched."],
  "adjacency-list": ["Lists of partners", "Each row is a class, then every class that it can be matched with."],
  incidence: ["Incidence matrix", "Each row is a class and each column a match. A cell counts the items that the match takes."],
  rates: ["Rates", "Each row is a class of the current graph, with its numbers."],
}
/** @type {Record<string, string>} */
const ROLES = {
  class: "Class",
  side: "Class of this side",
  list: "List of classes",
  product: "Product",
  count: "Quantity",
  entry: "Entry",
  compatible: "Yes or no",
  reward: "Reward",
  rate: "Rate",
  patience: "Patience",
  penalty: "Penalty",
  ignored: "Ignore",
}
const OF_A_CLASS = ["rate", "patience", "penalty", "ignored"]
/** @type {Record<string, string[]>} */
const ROLES_IN = { edges: Object.keys(ROLES), "adjacency-list": ["class", "entry", "list", ...OF_A_CLASS], rates: ["class", ...OF_A_CLASS] }
const TIMES = ["second", "minute", "hour", "day", "week", "month", "year"]
const MONEY = ["$", "€", "£", "¥"]
/** @type {Record<string, [units: string[], name: (unit: string) => string]>} */
const UNITS = {
  rate: [TIMES, (unit) => `per ${unit}`],
  patience: [TIMES, (unit) => `in ${unit}s`],
  reward: [MONEY, (unit) => `in ${unit}`],
  penalty: [MONEY, (unit) => `in ${unit}`],
}
const NO_UNIT = "none"

/**
 * The reader's advice is also for a shell and for Python. Here it names the control.
 * @param {string} text
 */
export const inPageWords = (text) =>
  text.replace(/“([a-z-]+)” \(--as \1[^)]*\)/g, (whole, kind) => (kind in KINDS ? `“${KINDS[kind][0]}”` : whole)).replace(/ \(--two-way[^)]*\)| \(--column ".*?", or columns=\)/g, "")

/**
 * The dialog shows a `choice` at once, and waits for its `answer`.
 * @param {NonNullable<typeof store.choosing>} choice
 * @param {() => Promise<unknown>} answer
 */
async function awaiting(choice, answer) {
  const choosing = { ...store.choosing, ...choice }
  update({ choosing })
  await answer()
  if (store.choosing === choosing) update({ choosing: null })
}

/** @param {Actions["choose_reading"]} choice */
export const choose = (choice) => awaiting(choice, () => act("choose_reading", choice))

/** @param {TableAsRead} table */
export function tableSection(table) {
  const { kind, header, sheet } = { ...table, ...store.choosing }
  const chosen = (table.settled || store.choosing?.kind) && kind
  // A print may have several rows on one line, which then names none of them.
  const single = table.cells[0].rows.map((row) => row.line).filter((line, _, all) => all.indexOf(line) === all.lastIndexOf(line))
  const lines = [...new Set([...single, table.header])].filter(Boolean)
  const headers = [[0, "None"], ...lines.map((line) => [line, `${table.sheet ? "Row" : "Line"} ${line}`])]
  return h("section.as-table", [
    h("div.kinds", { role: "radiogroup", "aria-label": "Read it as" }, h("h3", "Read it as"), table.kinds.map((each) => kindChoice(each, each === chosen, table.fitting))),
    h("div.row.wrap", [
      hint(KINDS[kind ?? table.kind][1]),
      table.sheets.length > 1 && h("label", "Sheet ", select("Sheet", sheet ?? "", table.sheets.map((name) => [name, name]), (/** @type {string} */ name) => choose({ sheet: name }))),
      h("label", "Header ", select("Header", header, headers, (/** @type {string} */ line) => choose({ header: Number(line) }))),
    ]),
    h("div.tables", table.cells.map((cells, place) => cellTable(cells, place, table.cells.length > 1))),
  ])
}

/**
 * @param {CellsAsRead} cells
 * @param {number} table
 * @param {boolean} named
 */
const cellTable = (cells, table, named) =>
  h("div.cells", { tabindex: 0, role: "group", "aria-label": table ? `The first cells of ${cells.sheet}` : "The first cells" }, [
    named && h("h3", cells.sheet),
    h("table", [
      h("thead", h("tr", h("td.line"), cells.columns.map((_, column) => h("td", columnChoices(cells, table, column))))),
      h("tbody", cells.rows.map((row) => cellRow(row, cells))),
    ]),
  ])

/**
 * @param {string} kind
 * @param {boolean} checked
 * @param {readonly string[]} fitting
 */
const kindChoice = (kind, checked, fitting) =>
  h("label", { class: { chosen: checked, unlikely: !fitting.includes(kind) } }, h("input", { type: "radio", name: "kind", checked, onchange: () => choose({ kind }) }), KINDS[kind][0])

/**
 * A column's role, and where they apply, its unit and its side of the market.
 * @param {CellsAsRead} cells
 * @param {number} table
 * @param {number} column
 */
function columnChoices({ kind, sheet, columns, sides }, table, column) {
  const waiting = store.choosing?.pick
  const { role, unit, side } = { ...columns[column], ...(waiting?.table === table && waiting.column === column && waiting) }
  const name = `${column + 1}${table ? ` of ${sheet}` : ""}`
  /** @param {{ role?: string, unit?: string | null, side?: string | null }} change */
  const change = (change) => {
    const pick = { table, column, role, unit: unit || null, side: side || null, ...change }
    return awaiting({ pick }, () => act("choose_column", pick))
  }
  const roles = [...new Set([...(ROLES_IN[kind] ?? ["class", "entry", ...OF_A_CLASS]), role])].map((each) => [each, ROLES[each]])
  const [units, unitName] = UNITS[role] ?? []
  const offered = units && [[NO_UNIT, "no unit"], ...[...new Set([...units, unit || units[0]])].map((each) => [each, unitName(each)])]
  return [
    select(`Column ${name}`, role, roles, (/** @type {string} */ role) => change({ role, unit: null, side: null }), { "data-role": role }),
    offered && select(`Unit of column ${name}`, unit || NO_UNIT, offered, (/** @type {string} */ unit) => change({ unit: unit === NO_UNIT ? "" : unit })),
    side && select(`Side of column ${name}`, side, sides.map((each) => [each, `for ${each}`]), (/** @type {string} */ side) => change({ side })),
  ]
}

/**
 * @param {ShownRow} row
 * @param {CellsAsRead} table
 */
const cellRow = ({ line, cells, use }, { columns }) =>
  h(`tr.${use}`, [
    h("th.line", { scope: "row" }, use !== "data" && h("span", `${use} `), line),
    columns.map(({ role }, column) => h("td", { "data-role": role, title: cells[column] }, cells[column])),
  ])
