// Which policies run, with their grids and options, the seed and the budget.

import { act, adjust } from "matchscope/core/connection"
import { button, cells, checkbox, chooser, field, iconButton, select, table } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { edgeList } from "matchscope/core/format"
import { term } from "matchscope/core/glossary"
import { swatch } from "matchscope/core/marks"
import { store } from "matchscope/core/store"

export function policiesTab() {
  const { choices, seed, budget } = store.policies
  const kinds = store.menu.policies.map(({ name, title }) => [name, `${name}: ${title}`])
  return [
    h("div.row.wrap", [
      chooser("Add a policy", kinds, (name) => act("add_policy", { name })),
      button("Defaults", () => act("default_policies")),
      h("label", term("seed", "Seed"), " ", field("Seed", seed, (seed) => act("set_seed", { seed }))),
      h("label", term("budget", "Budget"), " ", field("Budget of arrivals", budget, (budget) => act("set_budget", { budget }))),
      checkbox("Solve exactly where possible", store.settings.exact, (exact) => adjust({ exact })),
    ]),
    table(["policy", "", "grid and options"], choices.map(choiceRow)),
  ]
}

function choiceRow(choice, index) {
  const kind = store.menu.policies.find(({ name }) => name === choice.name)
  const { style, error } = choice
  const setGrid = (text) => act("set_grid", { index, text })
  const grid = choice.grid && h("label", { "data-tip": `${kind.meaning}\nValues apart by spaces; empty for the default.` }, [
    `${kind.symbol} `,
    field(`Grid of ${choice.name}`, choice.grid, setGrid, { class: { grid: true } }),
  ])
  return h("tr", [
    cells([
      h("span.term", { "data-tip": kind?.summary, tabindex: 0 }, swatch(style), choice.name),
      iconButton("close", `Remove ${choice.name}`, () => act("remove_policy", { index }), { class: { quiet: true } }),
      h("div.row.wrap", grid, kind?.options.map((option) => optionInput(choice, index, option)), error && h("span.error", error)),
    ]),
  ])
}

function optionInput(choice, index, { name, label, kind, choices, ...option }) {
  const value = choice.options[name] ?? option.default ?? ""
  const commit = (text) => act("set_option", { index, name, text })
  const title = `${label} of ${choice.name}`
  const { drawing } = store
  const tips = {
    "edge-values": `One number for each edge, in this order\n${edgeList(drawing, [...drawing.edges.keys()], 20)}`,
    policy: "A policy and its parameter, such as k-filter 8; or priority and a weight for each edge",
  }
  const input =
    kind === "choice"
      ? select(title, value, choices.map((text) => [text, text]), commit)
      : field(title, value, commit, { class: { long: kind in tips }, placeholder: "default" })
  return h("label", { "data-tip": tips[kind] }, `${label} `, input)
}
