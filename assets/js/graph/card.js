// The graph's card: its tools, the written gestures, and the bar that edits the selection.

import { act, adjust } from "matchscope/core/connection"
import { button, field, iconButton, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { edgeLabel, shorten } from "matchscope/core/format"
import { term } from "matchscope/core/glossary"
import { store, update } from "matchscope/core/store"
import { finishJoining, removeSelection } from "matchscope/graph/gestures"
import { fit, hidden, scene, selectedClass, selectedEdge, watching, zoom } from "matchscope/graph/scene"

const LABELS = [
  ["rates", "Rates"],
  ["rewards", "Rewards"],
  ["formulas", "Formulas"],
  ["ranges", "Min … max"],
  ["none", "No labels"],
]

export const graphHeader = () => [
  h("h2", term("graph", "Graph")),
  select("Edge labels", store.settings.labels, LABELS, (labels) => adjust({ labels }), { "data-tip": "What the edges show" }),
  !hidden("editing") && [
    button("Hyperedge", () => update({ joining: store.joining ? null : [], selection: null }), {
      "aria-pressed": !!store.joining,
      "data-tip": "Make an edge of one item, of three or more, or with a class repeated",
    }),
    button("Tidy", () => act("tidy").then(fit), { "data-tip": "Lay the graph out again" }),
  ],
]

export const graphOverlay = () => [
  h(
    "div.zoom",
    iconButton("plus", "Zoom in", () => zoom(1.3)),
    iconButton("minus", "Zoom out", () => zoom(1 / 1.3)),
    iconButton("fit", "Fit the graph", fit),
  ),
  !store.drawing.names.length && h("p.placeholder", "Click anywhere here to add a class."),
  renameBox(),
]

function renameBox() {
  const name = store.renaming
  const centre = name != null && scene().centres[store.drawing.names.indexOf(name)]
  if (!centre) return null
  const finish = (to) => {
    if (store.renaming !== name) return
    update({ renaming: null, selection: null })
    if (to !== name) act("rename_class", { name, to })
  }
  return h("input.field.rename", {
    key: name,
    "aria-label": "New name",
    style: `left: ${centre[0]}px; top: ${centre[1]}px`,
    created: (input) => {
      input.value = name
      input.focus()
      input.select()
    },
    onkeydown: ({ key, target }) => (key === "Enter" ? finish(target.value) : key === "Escape" && finish(name)),
    onblur: ({ target }) => finish(target.value),
  })
}

export function graphFooter() {
  if (store.joining) return joiningBar(store.joining)
  if (watching()) return h("p", h("b", "Click a class"), " to make one of its items arrive.")
  if (hidden("editing")) return h("p", "Hover an edge to light the facet where it is unused.")
  const [i, e] = [selectedClass(), selectedEdge()]
  if (i >= 0) return classBar(i)
  if (e >= 0) return edgeBar(e)
  return h(
    "p.gestures",
    [
      ["Click", "space: add a class"],
      ["Drag", "class to class: edge"],
      ["Click", "to rename, delete"],
      ["Drag", "to space: move"],
    ].map(([verb, rest]) => h("span", h("b", verb), ` ${rest}`)),
  )
}

function classBar(i) {
  const name = store.drawing.names[i]
  return h(
    "div.row.selection",
    h("b", shorten(name, 8)),
    h("label", "λ ", field("Rate of the selected class", store.drawing.rates[i], (rate) => act("set_rate", { name, rate }))),
    button("Rename", () => update({ renaming: name })),
    button("+ Discard", () => act("add_edge", { names: [name] }), { "data-tip": "Add an edge that discards one item" }),
    button("Delete", removeSelection, { class: { danger: true } }),
  )
}

function edgeBar(e) {
  const { drawing, selection } = store
  const commit = (reward) => act("set_reward", { names: selection.names, reward })
  return h(
    "div.row.selection",
    h("b", `Edge ${shorten(edgeLabel(drawing, e), 18)}`),
    h("label", term("reward"), " ", field("Reward of the selected edge", drawing.rewards[e], commit)),
    button("Delete", removeSelection, { class: { danger: true } }),
  )
}

function joiningBar(names) {
  return h(
    "div.row.selection",
    h("span.grow", names.length ? h("b", shorten(names.join("–"), 30)) : "Click a class for each item; repeats count."),
    button("Add edge", finishJoining, { disabled: !names.length, class: { primary: true } }),
    button("Cancel", () => update({ joining: null })),
  )
}
