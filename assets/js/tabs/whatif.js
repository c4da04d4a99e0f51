// What if: compare with a pinned result, sweep one value, or map two rates. The server draws the plots.

import { act, adjust } from "matchscope/core/connection"
import { button, cells, field, hint, segments, select, table, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { edgeLabel, edgeList, shorten } from "matchscope/core/format"
import { colour } from "matchscope/core/marks"
import { store } from "matchscope/core/store"
import { runChoice } from "matchscope/tabs/run"

const MOST_OPTIONS = 300
const STUDIES = { compare: ["Compare", compare], scan: ["Sweep", scan], map: ["Map", map] }

export function whatIfTab() {
  const { study } = store.settings
  const options = Object.entries(STUDIES).map(([name, [title]]) => [name, title])
  const switcher = segments("Study", study, options, (study) => adjust({ study }))
  return store.drawing.edges.length ? STUDIES[study][1](switcher) : hint("Draw an edge first.")
}

function compare(switcher) {
  const { comparison } = store
  const top = h("div.row", [
    switcher,
    button(comparison ? "Pin this one instead" : "Pin this result", () => act("pin"), { class: { primary: !comparison } }),
    comparison && [button("Go back to it", () => act("restore_pin")), button("Unpin", () => act("unpin"))],
    h("span.hint", comparison ? comparison.note : "Then change anything: the pinned polytope and curves stay, dashed."),
  ])
  const row = ([name, before, after, change]) => h("tr", { class: { target: change } }, cells([name, before, after, change]))
  return [top, comparison && table(["", "pinned", "now", "change"], comparison.rows.map(row))]
}

const classOptions = (prefix = "") =>
  store.drawing.names.slice(0, MOST_OPTIONS).map((name, i) => [`${prefix}${i}`, `λ of ${shorten(name, 16)}`])

const progress = ({ progress, error }) => (error ? h("p.error", error) : progress < 1 && hint(`Filling in: ${Math.floor(100 * progress)}%`))

function scan(switcher) {
  const { drawing, study } = store
  if (study?.kind !== "scan") return switcher
  const rewards = drawing.edges.slice(0, MOST_OPTIONS).map((_, e) => [`reward:${e}`, `reward of ${edgeLabel(drawing, e)}`])
  const end = (k, label) => field(label, study.range[k], (text) => act("set_scan_range", { ends: study.range.with(k, text) }))
  return [
    h("div.row.wrap", switcher, select("Value to sweep", study.subject, [...classOptions("rate:"), ...rewards], (scan) => adjust({ scan, scan_range: [] }))),
    h("div.row", "from", end(0, "Sweep from"), "to", end(1, "Sweep to")),
    h("div.row", "Delay of", runChoice()),
    hint("Dashed: the current value. Shaded: not stabilizable. Hollow: not settled."),
    progress(study),
  ]
}

function map(switcher) {
  const { drawing, study } = store
  if (study?.kind !== "map") return [switcher, drawing.names.length < 2 && hint("A map needs two classes.")]
  const choose = (k) => (value) => {
    const pair = study.pair.map((i) => (i === Number(value) ? study.pair[k] : i))
    adjust({ pair: pair.with(k, Number(value)) })
  }
  const region = ({ support, style, number }) =>
    h("p", whileOver({ litEdges: support }), h("span.area-key", { style: colour(style) }), h("b", number), ` uses ${edgeList(drawing, support, 6)}`)
  return [
    h("div.row.wrap", switcher),
    h("div.row", "Across", select("Rate across", String(study.pair[0]), classOptions(), choose(0)), "up", select("Rate up", String(study.pair[1]), classOptions(), choose(1))),
    hint("Colour: the optimal vertex. Grey: not stabilizable. Click the map to set both rates."),
    store.optimum?.flat && hint("The rewards are flat, so every vertex is optimal and the colours are arbitrary."),
    study.regions.map(region),
    progress(study),
  ]
}
