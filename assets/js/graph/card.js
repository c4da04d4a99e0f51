// The graph's card: its tools, the written gestures, and the bar that edits the selection.

import { act, adjust } from "matchscope/core/connection"
import { button, field, select } from "matchscope/core/controls"
import { byFinger, h, pressWord } from "matchscope/core/dom"
import { term } from "matchscope/core/glossary"
import { optionsMenu } from "matchscope/core/menu"
import { edgeName, shortNames } from "matchscope/core/names"
import { store, update } from "matchscope/core/store"
import { finishJoining, removeSelection } from "matchscope/graph/gestures"
import { fit, hidden, isFitted, preparingToWatch, scene, selectedClass, selectedEdge, watching, zoom } from "matchscope/graph/scene"

/** @import { Settings } from "matchscope/types/server" */

const LABELS = [
  ["rates", "Rates"],
  ["rewards", "Rewards"],
  ["formulas", "Formulas"],
  ["ranges", "Min … max"],
  ["none", "No labels"],
]

export const graphHeader = () => [
  h("h2", term("graph", "Graph")),
  !isFitted() && button("Fit", fit, { "aria-label": "Fit the graph", "data-tip": "Show the whole graph" }),
  optionsMenu("Graph options", [
    h("label", "Edges show", select("Edge labels", store.settings.labels, LABELS, (/** @type {Settings["labels"]} */ labels) => adjust({ labels }))),
    h("hr", {}),
    !hidden("editing") && [
      button("Add a hyperedge", () => update({ joining: [], selection: null }), { "data-tip": "An edge of three items or more" }),
      button("Tidy the layout", () => act("tidy", {}).then(fit)),
      h("hr", {}),
    ],
    button("Zoom in", () => zoom(1.3)),
    button("Zoom out", () => zoom(1 / 1.3)),
  ]),
]

export const graphOverlay = () => [
  !store.drawing.names.length && h("p.placeholder", `${pressWord()} anywhere here to add a class.`),
  renameBox(),
]

function renameBox() {
  const name = store.renaming
  const centre = name != null && scene().centres[store.drawing.names.indexOf(name)]
  if (!centre) return null
  const finish = (/** @type {string} */ to) => {
    if (store.renaming !== name) return
    update({ renaming: null, selection: null })
    if (to !== name) act("rename_class", { name, to })
  }
  return h("input.field.rename", {
    key: name,
    "aria-label": "New name",
    style: `left: clamp(4rem, ${centre[0]}px, 100% - 4rem); top: ${centre[1]}px`,
    created: (/** @type {HTMLInputElement} */ input) => {
      input.value = name
      input.focus()
      input.select()
    },
    onkeydown: (/** @type {{ key: string, target: HTMLInputElement }} */ { key, target }) =>
      key === "Enter" ? finish(target.value) : key === "Escape" && finish(name),
    onblur: (/** @type {{ target: HTMLInputElement }} */ { target }) => finish(target.value),
  })
}

export function graphFooter() {
  const press = pressWord()
  if (store.joining) return joiningBar(store.joining, press)
  if (watching()) return h("p", h("b", `${press} a class`), " to make one of its items arrive.")
  if (preparingToWatch()) return h("p", h("b", "One moment"), ": the policy is being prepared.")
  if (hidden("editing")) return h("p", h("b", byFinger() ? "Tap" : "Hover"), " an edge to see where it is unused.")
  const [i, e] = [selectedClass(), selectedEdge()]
  if (i >= 0) return classBar(i)
  if (e >= 0) return edgeBar(e)
  const { names, edges } = store.drawing
  if (names.length < 2) return h("p", h("b", press), " an empty spot to add a class.")
  if (!edges.length) return h("p", h("b", "Drag"), " one class onto another to join them.")
  return h("p", h("b", press), " to add or edit · ", h("b", "Drag"), " a class to join or move it")
}

/** @param {number} i */
function classBar(i) {
  const { names, rates, edges } = store.drawing
  const name = names[i]
  /** @type {(text: string, items: number, tip: string) => unknown} */
  const adder = (text, items, tip) =>
    button(text, () => act("add_edge", { names: new Array(items).fill(name) }), {
      disabled: edges.some((edge) => edge.length === items && edge.every((j) => j === i)),
      "data-tip": tip,
    })
  return h(
    "div.row.selection",
    h("label", "λ ", field("Rate of the selected class", rates[i], (/** @type {string} */ rate) => act("set_rate", { name, rate }))),
    adder("+ Discard", 1, "Let an item leave unmatched, for a reward of 0"),
    adder("+ Self-pair", 2, "Let two items of this class be matched together"),
    button("Rename", () => update({ renaming: name })),
    button("Delete", removeSelection, { class: { danger: true } }),
  )
}

/** @param {number} e */
function edgeBar(e) {
  const { drawing } = store
  const commit = (/** @type {string} */ reward) => act("set_reward", { names: drawing.edges[e].map((i) => drawing.names[i]), reward })
  return h(
    "div.row.selection",
    h("label", term("reward"), " ", field("Reward of the selected edge", drawing.rewards[e], commit)),
    button("Delete", removeSelection, { class: { danger: true } }),
  )
}

/** @type {(chosen: string[], press: string) => unknown} */
function joiningBar(chosen, press) {
  const { names } = store.drawing
  const short = chosen.map((name) => shortNames(names).listed[names.indexOf(name)] ?? name)
  return h(
    "div.row.selection",
    h("span.grow", chosen.length ? h("b", edgeName(short)) : `${press} a class for each item.`),
    button("Add edge", finishJoining, { disabled: !chosen.length, class: { primary: true } }),
    button("Cancel", () => update({ joining: null })),
  )
}
