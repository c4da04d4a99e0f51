// The numbers card. Another kind of number is one more list here, and one more value of `settings.numbers`.

import { act, adjust } from "matchscope/core/connection"
import { button, icon, segments } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { meaning } from "matchscope/core/glossary"
import { optionsMenu } from "matchscope/core/menu"
import { store, update } from "matchscope/core/store"
import { hidden } from "matchscope/graph/scene"
import { clockRows } from "matchscope/numbers/clock"
import { patienceRows } from "matchscope/numbers/patience"
import { editingClasses, rateRows } from "matchscope/numbers/rates"
import { rewardRows } from "matchscope/numbers/rewards"

/** @type {Record<string, { title: string, term: string, rows: () => unknown }>} */
const LISTS = {
  rates: { title: "Rates", term: "arrival rates", rows: rateRows },
  rewards: { title: "Rewards", term: "reward", rows: rewardRows },
  patience: { title: "Patience", term: "patience", rows: patienceRows },
}

function editClasses() {
  update({ editingClasses: store.settings.numbers !== "rates" || !editingClasses() })
  adjust({ numbers: "rates" })
}

export function numbersHeader() {
  const lists = Object.entries(LISTS).map(([name, { title, term }]) => [name, title, meaning(term)])
  if (store.settings.numbers === "clock" || store.drawing.profiles.length) lists.push(["clock", "Clock", "Units, and rates that rise and fall"])
  return [
    h("div.grow.lists", segments("Numbers to show", store.settings.numbers, lists, (/** @type {string} */ numbers) => adjust({ numbers }))),
    store.origins.own_rewards.length > 0 &&
      button([icon("undo"), "My rewards"], () => act("restore_rewards"), {
        class: { restore: true },
        "data-tip": "The page has replaced your rewards. Bring them back.",
      }),
    optionsMenu("Numbers options", [
      !hidden("editing") && button("Add, rename or delete classes", editClasses, { "aria-pressed": editingClasses() }),
      button("Units and rush hours", () => adjust({ numbers: "clock" }), { "data-tip": "Name the units, or make rates rise and fall" }),
      h("hr"),
      h("p.hint", "Replace every rate"),
      button("By degree", () => act("degree_rates"), { "data-tip": "Rates proportional to degree: stabilizable whenever the graph allows it" }),
      button("Uniform", () => act("uniform_rates"), { "data-tip": "Every class at rate 1" }),
      h("hr"),
      h("p.hint", "Replace every reward"),
      button("Flat rewards", () => act("flat_rewards"), { "data-tip": "Pay 1 for each item matched, on every edge" }),
    ]),
  ]
}

export const numberRows = () => (store.settings.numbers === "clock" ? clockRows() : LISTS[store.settings.numbers].rows())
