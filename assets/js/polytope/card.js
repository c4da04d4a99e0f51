// The polytope's card: its header and options, what stands in for a missing picture, and its legend.

import { act, adjust } from "matchscope/core/connection"
import { button, hint, iconButton, select } from "matchscope/core/controls"
import { byFinger, h } from "matchscope/core/dom"
import { term } from "matchscope/core/glossary"
import { markerPath } from "matchscope/core/marks"
import { optionsMenu } from "matchscope/core/menu"
import { store, update } from "matchscope/core/store"
import { oldNote } from "matchscope/curves/before"
import { allKernel, axisChoices } from "matchscope/polytope/axes"
import { aimOffer, isApplied } from "matchscope/polytope/corners"
import { ghostOf, lastDrawn, zoomToRuns } from "matchscope/polytope/draw"
import { OPTIONS } from "matchscope/polytope/grid"
import { mapLegend } from "matchscope/polytope/maps"
import { oldDots } from "matchscope/polytope/markers"
import { framing, hasRegion, isFramed, regionLegend } from "matchscope/polytope/region"
import { zoomOf } from "matchscope/polytope/zoom"
import { pinLegend } from "matchscope/whatif/pin"

/** @import { Polytope } from "matchscope/types/server" */

const MAPS = [
  ["none", "the policies"],
  ["delay", "the delay of steering to each point"],
  ["greedy", "where greedy policies reach"],
]

export function polytopeHeader() {
  // The menu stays open and whole while a new choice is computed.
  const polytope = lastDrawn()
  const { mode, axes = [], dimension = 0 } = polytope ?? {}
  return [
    h("h2", term("polytope", "Polytope")),
    dimension > 0 && mode !== "whole" && h("span.view-kind", term(mode), ` of ${dimension} dimensions`),
    polytope && dimension > 0 && zoomButton(polytope),
    dimension > 0 && optionsMenu(OPTIONS, [axisChoices(axes, dimension), dimension <= 2 && store.verdict?.stabilizable !== false && mapChoice()]),
  ]
}

/** @param {Polytope} polytope */
function zoomButton(polytope) {
  if (isFramed(polytope) || zoomOf(polytope).scale > 1) return iconButton("minus", "Show the whole polytope", () => update(framing(polytope, false)))
  if (hasRegion(polytope)) return iconButton("plus", "Zoom in on the best policies", () => update(framing(polytope, true)))
  return polytope.mode === "projection" && store.optimum && iconButton("plus", "Zoom in on the best policies", zoomToRuns)
}

function mapChoice() {
  if (store.drawing.exits.length) return [h("hr"), hint("The probe and the maps need items that wait for ever.")]
  // A map covers the whole polytope, on its kernel axes.
  const mappable = store.polytope?.mode === "whole" && allKernel(store.polytope.axes)
  const choose = (/** @type {"none" | "delay" | "greedy"} */ map) => {
    adjust(mappable || map === "none" ? { map } : { map, axes: [], plane: [] })
    update({ openMenu: null })
  }
  return [h("hr"), h("label", "Show", select("Map", store.settings.map, MAPS, choose, { class: { "axis-choice": true } }))]
}

export function polytopeOverlay() {
  const { polytope, theory } = store
  if (polytope?.message) return h("p.placeholder", polytope.message)
  if (polytope) return !store.map && oldDots(polytope).length > 0 && oldNote()
  if (theory.error) return h("p.placeholder", theory.error)
  return h("p.computing", "Computing the polytope… ", button("Stop", () => act("stop_theory")))
}

/** @param {boolean} bijective */
const key = (bijective) =>
  h("svg.swatch", { viewBox: "-8 -8 16 16" }, h("g.polytope-key", { class: { bijective } }, h("path", { d: markerPath(bijective ? 0 : 3, [0, 0], 5) })))

export function polytopeFooter() {
  const polytope = lastDrawn()
  const pinned = polytope && ghostOf(polytope)?.points.length ? pinLegend() : null
  if (store.map) return [mapLegend(), pinned]
  if (!polytope?.points.length || store.verdict?.stabilizable === false) return pinned
  const vertices = [...polytope.points, ...(polytope.inner ?? [])].filter(({ vertex }) => vertex)
  // Where items give up, a vertex's kind does not tell whether a policy reaches it.
  const kinds = store.drawing.exits.length ? [] : vertices
  const verb = byFinger() ? "Tap twice" : "Click"
  return aimOffer() ?? h("p.polytope-legend", [
    pinned,
    regionLegend(),
    !kinds.length && vertices.length > 0 && polytope.axes.length > 0 && h("span", key(true), "seldom reached, as items give up"),
    kinds.some(({ bijective }) => bijective) && h("span", key(true), term("bijective vertex", "reachable")),
    kinds.some(({ bijective }) => !bijective) && h("span", key(false), term("injective-only vertex", "only approached")),
    polytope.axes.length > 0 && vertices.length > 0 && !isApplied() && h("span", h("b", verb), " to aim at one"),
    polytope.axes.length === 3 && h("span", h("b", "Drag"), " to turn"),
  ])
}
