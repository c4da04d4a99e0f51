// Where items give up: the region that no policy leaves, the goals' lines, and the part on which the picture opens.

import { h } from "matchscope/core/dom"
import { number } from "matchscope/core/format"
import { beside } from "matchscope/core/labels"
import { pathThrough } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { label } from "matchscope/polytope/labels"

/** @import { Scene } from "matchscope/types/polytope" */
/** @import { Polytope } from "matchscope/types/server" */

/** The last region's best places frame the picture while the next is computed, or a drag would make it jump. */
let last = { view: "", places: /** @type {number[][]} */ ([]) }

/** @param {Polytope} polytope */
const viewOf = (polytope) => `${polytope.frame} ${store.drawing.id}`

/** Whether the picture can open on a part of the polytope. */
export const hasRegion = (/** @type {Polytope} */ { axes }) => store.drawing.exits.length > 0 && [1, 2].includes(axes.length)

/** @param {Polytope} polytope */
export const isFramed = (polytope) => hasRegion(polytope) && store.wholePolytope !== viewOf(polytope)

/** @type {(polytope: Polytope, framed: boolean) => Partial<typeof store>} */
export const framing = (polytope, framed) => ({ wholePolytope: framed ? null : viewOf(polytope), polytopeZoom: null })

/** Which ends of an axis a policy may be after. */
const wantedWays = (/** @type {string} */ key) => (key === "reward" ? [1] : /^(lost|discards|share)/.test(key) ? [-1] : [1, -1])

/**
 * The region's good ends, the best corner, the goals and the runs. The rest stretches to where nothing is matched.
 * @param {Polytope} polytope
 * @param {number[][]} runs
 */
export function framedPlaces(polytope, runs) {
  const { axes, points, inner = [] } = polytope
  const { corners, goals = [] } = store.region ?? {}
  if (last.view !== viewOf(polytope)) last = { view: viewOf(polytope), places: [] }
  if (corners?.length) {
    // A slight pull from the other axis breaks ties.
    const spans = axes.map((_, k) => Math.max(...points.map(({ at }) => Math.abs(at[k] - points[0].at[k]))) || 1)
    /** @type {(at: number[], axis: number, way: number) => number} */
    const merit = (at, axis, way) => at.reduce((sum, value, k) => sum + ((k === axis ? way : 0.05 * wantedWays(axes[k])[0]) * value) / spans[k], 0)
    const ends = axes.flatMap((key, k) => wantedWays(key).map((way) => corners.reduce((p, q) => (merit(q, k, way) > merit(p, k, way) ? q : p))))
    last.places = [...ends, ...goals.map(({ axis, at }) => ends[0].with(axis, at))]
  }
  const best = store.optimum?.flat ? [] : [...points, ...inner].filter(({ optimal }) => optimal).slice(0, 1)
  const places = [...last.places, ...runs]
  return places.length > 1 ? [...places, ...best.map(({ at }) => at)] : null
}

/** @param {Scene} scene */
export function drawRegion({ camera, polytope, size }) {
  const corners = store.region?.corners
  if (!corners?.length) return null
  return h("path.region", { d: `${pathThrough(corners.map(camera.project))}Z`, "stroke-width": (polytope.axes.length > 1 ? 1.5 : 9) * size.unit })
}

/** @param {Scene} scene */
export function drawGoals(scene) {
  const { camera, polytope, view, size } = scene
  const [right, bottom, gap] = [view.x + view.width, view.y + view.height, 4 * size.unit]
  return (store.region?.goals ?? []).map(({ axis, at }) => {
    const [x, y] = camera.project(polytope.axes.map(() => at))
    if (axis ? y < view.y || y > bottom : x < view.x || x > right) return null
    const ends = axis ? [[view.x, y], [right, y]] : [[x, view.y], [x, bottom]]
    const along = [0.15, 0.4, 0.65].map((share) => (axis ? [right - share * view.width, y] : [x, view.y + 0.5 * share * view.height]))
    const sides = axis ? [-Math.PI / 2, Math.PI / 2] : [0, Math.PI]
    const name = label(scene, "lane-name", [`goal ${number(at)}%`], (box) => along.flatMap((spot) => sides.map((side) => beside(spot, gap, side, box))))
    return [h("path.goal-line", { d: pathThrough(ends) }), name]
  })
}

export function regionLegend() {
  const { region, drawing } = store
  if (!region) return null
  if (!region.corners) return h("span", { "data-tip": region.error }, region.error ? "No region is drawn" : "Bounding the policies…")
  const tip = [
    "No stable policy leaves this region",
    "Items give up while they wait for a partner, which rules out the rest. Not every point in it can be reached, and a short run can fall outside.",
    (drawing.spreads.length > 0 || drawing.profiles.length > 0) && "It is looser here, since a rate varies or a patience is not exponential.",
  ]
  const swatch = h("svg.swatch", { viewBox: "-8 -8 16 16" }, h("path.region", { d: "M-6 -6H6V6H-6Z" }))
  return h("span", { "data-tip": tip.filter(Boolean).join("\n") }, swatch, "no policy leaves this region")
}

/** The price of fairness: what the search for the best policy found of each goal that is drawn. */
export function goalsReading() {
  const { region, answer } = store
  const lines = (region?.goals ?? []).filter(({ goal }, k, all) => !k || goal !== all[0].goal)
  if (!lines.length || !answer || answer.provisional || !lines.every(({ goal }) => answer.goals[goal])) return null
  return lines.map(({ goal, axis }) => {
    const [words, , verdict] = answer.goals[goal]
    return lines.length > 1 ? [axis ? " Up: " : "Goal across: ", h("b", verdict.replace("met, and ", "")), "."] : [words, ". This goal is ", h("b", verdict), "."]
  })
}
