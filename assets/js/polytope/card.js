// The polytope's card: the choice of axes and maps, and its legend.

import { act, adjust } from "matchscope/core/connection"
import { button, segments, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { alpha } from "matchscope/core/format"
import { meaning, term } from "matchscope/core/glossary"
import { markerPath } from "matchscope/core/marks"
import { store } from "matchscope/core/store"
import { mapLegend } from "matchscope/polytope/maps"

const MOST_LISTED_AXES = 200
const MAPS = [
  ["none", "Show runs"],
  ["delay", "Map: steering delay"],
  ["greedy", "Map: greedy region"],
]

export function polytopeHeader() {
  const { verdict, settings } = store
  const dimension = verdict?.dimension ?? 0
  const mappable = verdict?.stabilizable && (dimension === 1 || dimension === 2)
  return [
    h("h2", term("polytope", "Polytope")),
    mappable && select("Map", settings.map, MAPS, (map) => adjust({ map })),
    dimension > 2 && axisChoices(dimension),
  ]
}

function axisChoices(dimension) {
  const chosen = [store.polytope?.axes, store.settings.axes, dimension === 3 ? [0, 1, 2] : [0, 1]].find((axes) => axes?.length)
  const options = Array.from({ length: Math.min(dimension, MOST_LISTED_AXES) }, (_, axis) => [String(axis), alpha(axis)])
  const choose = (slot) => (value) => {
    // Choosing an axis that is in use swaps the two.
    const axes = chosen.map((axis) => (String(axis) === value ? chosen[slot] : axis))
    axes[slot] = value === "none" ? undefined : Number(value)
    adjust({ axes: axes.filter((axis) => axis !== undefined) })
  }
  const modes = ["projection", "slice"].map((mode) => [mode, mode === "slice" ? "Slice" : "Project", meaning(mode)])
  return [
    ["First", "Second", "Third"].map((nth, slot) =>
      select(`${nth} axis`, String(chosen[slot] ?? "none"), slot < 2 ? options : [["none", "2-D"], ...options], choose(slot), {
        class: { narrow: true },
        "data-tip": `${nth} axis`,
      }),
    ),
    chosen.length < dimension &&
      segments("View", store.settings.slice ? "slice" : "projection", modes, (mode) => adjust({ slice: mode === "slice" })),
  ]
}

export function polytopeOverlay() {
  const { polytope, theory } = store
  if (polytope?.message) return h("p.placeholder", polytope.message)
  if (!polytope && theory.error) return h("p.placeholder", theory.error)
  if (!polytope) return h("p.computing", "Computing the polytope… ", button("Stop", () => act("stop_theory")))
  const { mode, axes, dimension, complete } = polytope
  const notes = [
    mode !== "whole" && [term(mode, mode === "slice" ? "Slice" : "Projection"), ` on ${axes.length} of ${dimension} axes`],
    !complete && " (partial: some corners are missing)",
    axes.length === 3 && `${mode === "whole" ? "" : ". "}Drag to turn`,
  ]
  return [
    h("p.corner-note", { class: { inset: axes.length === 2 } }, notes),
    dimension === 0 && h("p.placeholder.low", "A single solution: the rates fix every edge, so there is no vertex to choose."),
  ]
}

const key = (bijective) =>
  h("svg.swatch", { viewBox: "-8 -8 16 16" }, h("g.polytope-key", { class: { bijective } }, h("path", { d: markerPath(bijective ? 0 : 3, [0, 0], 5) })))

export function polytopeFooter() {
  const { polytope, verdict } = store
  if (store.map) return mapLegend()
  if (polytope && !polytope.points.length) return null
  const advice = verdict?.stabilizable === false
    ? "These rates balance, but no policy is stable."
    : verdict?.dimension > 0 && [h("b", "Click"), " a vertex to aim at it. ", h("b", "Drag"), " the probe to steer."]
  return h("p.gestures", [
    h("span", key(true), term("bijective vertex", "bijective")),
    h("span", key(false), term("injective-only vertex", "injective-only")),
    h("span.wide", advice),
  ])
}
