// Changes to the market, ranked by what the followed policy would really earn from each.

import { act, adjust } from "matchscope/core/connection"
import { button, cells, hint, table } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store } from "matchscope/core/store"
import { runChoice } from "matchscope/tabs/run"
import { MOST_OPTIONS } from "matchscope/whatif/chart"

/** @param {unknown} switcher */
export function levers(switcher) {
  const { levers: found, runs } = store
  return [
    h("div.row.wrap", switcher, runs.labels.length > 0 && runChoice()),
    proposal(),
    found?.error ? h("p.error", found.error) : hint(found?.busy ? "Still trying changes, so the order may move…" : "Each change alone, best first. What the change itself costs is not counted."),
    found && found.rows.length > 0 && h("div.levers", table([...found.header], found.rows.map((row) => h("tr", cells([...row]))))),
  ]
}

function proposal() {
  const { drawing, settings } = store
  const size = Math.min(Math.max(2, ...drawing.edges.map((edge) => edge.length)), 6)
  /** @param {SubmitEvent & { target: HTMLFormElement }} event */
  const onsubmit = (event) => {
    event.preventDefault()
    const form = new FormData(event.target)
    act("propose_edge", { names: form.getAll("class").map(String).filter(Boolean), reward: String(form.get("reward")) })
  }
  const member = (/** @type {number} */ k) =>
    h("select", { name: "class", required: !k, "aria-label": `Class ${k + 1} of the new edge` }, ["", ...drawing.names.slice(0, MOST_OPTIONS)].map((name) => h("option", { value: name }, name || "–")))
  return h("form.row.wrap", { onsubmit }, [
    "Also try a new edge:",
    Array.from({ length: size }, (_, k) => member(k)),
    h("label", "paying ", h("input.field", { name: "reward", required: true, autocomplete: "off", "aria-label": "Reward of the new edge" })),
    h("button", { type: "submit" }, "Try it"),
    settings.proposal.length > 0 && button("Drop it", () => adjust({ proposal: [] })),
  ])
}
