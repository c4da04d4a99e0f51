// The edges as a table: edit them without a mouse, and read each one's range, formula and inequality.

import { act } from "matchscope/core/connection"
import { chooser, field, iconButton, pagedRows, tabDetail, table, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { allColumns, columnsSwitch } from "matchscope/core/extras"
import { edgeInFull, edgeLabel, edgeNames, exitClass, exitReward, rateCount, shorten } from "matchscope/core/format"
import { term } from "matchscope/core/glossary"
import { store } from "matchscope/core/store"
import { hidden } from "matchscope/graph/scene"
import { nameColumn } from "matchscope/numbers/row"
import { exactCell } from "matchscope/tabs/vertices"

// Longer names are quicker to pick than to type.
const LONGEST_TYPED_NAME = 3
const MOST_PICKABLE = 300
const LONGEST_FORMULA = 36

/** @param {string[]} names */
const written = (names) => names.map((name) => (/[,;"–]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name)).join(", ")

/**
 * Class names apart by commas, or by pluses, spaces or dashes where that is no class's name, so that an edge can be typed
 * as the page names it. Quotes keep any name together.
 * @param {string} text
 */
function namesIn(text) {
  const { names } = store.drawing
  /** @type {(words: string, breaks: RegExp[]) => string[]} */
  const split = (words, [first, ...finer]) =>
    !first || names.includes(words) ? [words] : words.split(first).flatMap((word) => split(word, finer))
  const whole = text.trim()
  const listed = (names.includes(whole) ? whole : whole.replace(/\s\(discard\)$|–∅$/, ""))
    .split(/(?<=^|\s\+\s)“(.*?)”(?=$|\s\+\s)/)
    .flatMap((part, k) => (k % 2 ? [part] : part.split(/\s\+\s/).map((name) => name.trim())))
    .filter(Boolean)
  if (!names.includes(whole) && listed.every((name) => names.includes(name))) return listed
  return [...text.matchAll(/"((?:[^"]|"")*)"|[^,;–"]+/g)]
    .flatMap(([words, inQuotes]) => (inQuotes === undefined ? split(words.trim(), [/\s*\+\s+|\s+\+\s*/, /\s+/, /\+/, /-/]) : [inQuotes.replaceAll('""', '"')]))
    .filter(Boolean)
}

const newEdgeField = () => /** @type {HTMLInputElement} */ (document.getElementById("new-edge"))

/** @param {Event} event */
async function addEdge(event) {
  event.preventDefault()
  const input = newEdgeField()
  const { error } = await act("add_edge", { names: namesIn(input.value) })
  if (!error) input.value = ""
}

/** @param {string} name */
function pick(name) {
  const input = newEdgeField()
  input.value = [input.value.trim(), written([name])].filter(Boolean).join(", ")
}

export function edgesTab() {
  const { drawing } = store
  const { indices, pager } = pagedRows(rateCount(drawing))
  const pickable = drawing.names.length <= MOST_PICKABLE && drawing.names.some((name) => name.length > LONGEST_TYPED_NAME)
  const headings = ["classes", term("reward"), "", "min", "max", ...(allColumns() ? [term("kernel", "rate formula"), term("tight"), term("irredundant")] : [])]
  return [
    h("form.row.wrap.new-edge", { onsubmit: addEdge }, [
      !hidden("editing") && [
        h("input.field", { id: "new-edge", "aria-label": "Classes of a new edge", placeholder: "A + B, or one class for a discard", autocomplete: "off" }),
        pickable && chooser("Pick a class", drawing.names.map((name) => [name, name]), pick),
        h("button", { type: "submit" }, "Add edge"),
      ],
      indices.length > 0 && columnsSwitch("Inequalities"),
      pager,
    ]),
    indices.length > 0 &&
      h("div.edge-table", { style: nameColumn(indices.map((e) => written(edgeNames(drawing, e))), 400) }, table(headings, indices.map(edgeRow))),
  ]
}

/**
 * An exit comes with its class's patience, so it is not edited here.
 * @param {number} e
 */
function exitCells(e) {
  const { drawing } = store
  return [h("td.classes", edgeInFull(drawing, e)), h("td", { "data-name": "reward" }, exactCell(exitReward(drawing, exitClass(drawing, e)))), h("td")]
}

/** @param {number} e */
function edgeRow(e) {
  const { drawing } = store
  const [names, label, locked] = [edgeNames(drawing, e), edgeLabel(drawing, e), hidden("editing")]
  const detail = tabDetail()
  const { range, formula, fixed, tight, irredundant } = (detail?.tab === "edges" && detail.rows[e]) || {}
  const answer = (/** @type {boolean | null | undefined} */ holds) => holds != null && (holds ? "yes" : "no")
  // On a narrow card the table has no headings, and these say what they are.
  const fact = (/** @type {string} */ name, /** @type {unknown} */ value) => h("td.fact", { "data-name": name, class: { unknown: !value } }, value || "–")
  const change = (/** @type {string} */ text) => act("change_edge", { names, to: namesIn(text) })
  const pay = (/** @type {string} */ reward) => act("set_reward", { names, reward })
  const short = shorten(formula ?? "", LONGEST_FORMULA)
  const edgeCells = () => [
    h("td.classes", field(`Classes of edge ${label}`, written(names), change, { disabled: locked }), names.length === 1 && h("span.tag", "discard")),
    h("td", { "data-name": "reward" }, field(`Reward of edge ${label}`, drawing.rewards[e], pay)),
    h("td", !locked && iconButton("close", `Delete edge ${label}`, () => act("remove_edge", { names }), { class: { quiet: true } })),
  ]
  return h("tr", whileOver({ litEdges: [e] }), [
    e < drawing.edges.length ? edgeCells() : exitCells(e),
    ["min", "max"].map((name, end) => fact(name, range && exactCell(range[end]))),
    allColumns() && [
      fact("rate", formula && [h("span", { "data-tip": short === formula ? null : formula }, short), fixed && h("span.tag", term("fixed"))]),
      fact("tight", answer(tight)),
      fact("irredundant", answer(irredundant)),
    ],
  ])
}
