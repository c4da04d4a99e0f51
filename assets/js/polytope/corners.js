// The polytope's vertices: a mark to hover and to aim at, and a name where there is room.

import { button, whileOver } from "matchscope/core/controls"
import { byFinger, h, pressWord } from "matchscope/core/dom"
import { exactly, rateCount } from "matchscope/core/format"
import { meaning, vertexKind } from "matchscope/core/glossary"
import { markerPath } from "matchscope/core/marks"
import { exactRates } from "matchscope/core/rates"
import { store, update } from "matchscope/core/store"
import { aim, isTouch } from "matchscope/polytope/gestures"
import { inView, label, outward, square } from "matchscope/polytope/labels"

/** @import { Scene } from "matchscope/types/polytope" */
/** @import { Corner, Polytope } from "matchscope/types/server" */
/** @typedef {ReturnType<typeof cornersIn>[number]} Mark */

const MOST_NAMED_VERTICES = 16

/** A model of something real has units, patience or words for names. Its rewards are data, so no mere click replaces them. */
export function isApplied() {
  const { exits, time_unit, reward_unit, names } = store.drawing
  return Boolean(exits.length || time_unit || reward_unit) || names.some((/** @type {string} */ name) => /\p{L}{2}/u.test(name))
}

/** @type {(polytope: Polytope, corner: Corner) => string} */
const placeOf = ({ frame }, { at }) => `${store.drawing.id} ${frame} ${at}`

/** The second step of aiming, in an applied model. */
export function aimOffer() {
  const { polytope, tappedCorner } = store
  const corner = polytope && isApplied() && [...polytope.points, ...(polytope.inner ?? [])].find((each) => placeOf(polytope, each) === tappedCorner)
  if (!corner || !store.optimum || (corner.optimal && store.optimum.unique)) return null
  const drop = () => update({ tappedCorner: null })
  const replace = () => aim(corner).then(drop)
  return h("p.polytope-legend.offer", button(`Replace the rewards to aim at ${corner.name ?? "it"}`, replace), button("Cancel", drop))
}

/**
 * The corners in view. No label may cover them.
 * @param {Scene} scene
 */
export function cornersIn(scene) {
  const { polytope, camera, size, room } = scene
  const marks = [...(polytope.inner ?? []), ...polytope.points].map((corner) => {
    // A projection's corners are a few among many, so they are drawn less boldly, as are those of a crowded shape.
    const crowded = polytope.points.length > MOST_NAMED_VERTICES || (polytope.mode === "projection" && !corner.name)
    const target = corner.optimal && !store.optimum?.flat
    const prominent = target || (!corner.inner && !crowded)
    const radius = (prominent ? 7.5 : 4.5) * size.unit
    return { corner, pixel: camera.project(corner.at), target, prominent, radius, reach: radius + (target ? 6 : 2) * size.unit }
  })
  const seen = marks.filter(({ pixel }) => inView(scene, pixel))
  room.taken.push(...seen.map(({ pixel, reach }) => square(pixel, reach)))
  return seen
}

/**
 * @param {Scene} scene
 * @param {Mark} mark
 */
export function drawCorner({ polytope, size: { unit } }, { corner, pixel, target, prominent, radius }) {
  const [cx, cy] = pixel
  if (!corner.vertex) return h("circle.corner", { cx, cy, r: 2.5 * unit })
  const choosable = store.optimum && polytope.axes.length > 0
  const name = corner.name ?? "Vertex"
  const how = isApplied() ? `${pressWord()} it, then confirm below,` : byFinger() ? "Tap again" : "Click"
  const impatient = store.drawing.exits.length > 0
  const bijective = impatient || corner.bijective
  const tip = [
    impatient ? name : `${name}: ${vertexKind(corner)}`,
    impatient ? "No policy chooses who gives up, so a corner is usually out of reach." : meaning(`${vertexKind(corner)} vertex`).split("\n")[1],
    `Reward ${exactly(corner.reward)}.${choosable && !(target && store.optimum?.unique) ? ` ${how} to set rewards that make it the best.` : ""}`,
  ]
  const shown = exactRates(`Rates at ${corner.name ?? "this vertex"}`, corner.point, rateCount(store.drawing))
  const place = placeOf(polytope, corner)
  const choose = () => choosable && (isApplied() ? update({ tappedCorner: place }) : aim(corner))
  // A finger can't hover, so its first tap only shows the vertex, and the second aims at it.
  const onclick = () => {
    const looking = isTouch() && store.tappedCorner !== place
    update(looking ? { tappedCorner: place, shown } : { tappedCorner: null })
    if (!looking) choose()
  }
  return h(
    "g.polytope-vertex.pickable",
    {
      class: { bijective, target, picked: store.tappedCorner === place },
      role: "button",
      tabindex: prominent ? 0 : null,
      "aria-label": tip[0],
      "data-tip": tip.join("\n"),
      onclick,
      onkeydown: (/** @type {KeyboardEvent} */ { key }) => key === "Enter" && choose(),
      ...whileOver({ shown }),
    },
    h("circle.ring", { cx, cy, r: radius + 6 * unit }),
    h("path", { d: markerPath(bijective ? 0 : 3, [cx, cy], radius) }),
  )
}

/**
 * @param {Scene} scene
 * @param {Mark} mark
 */
export function cornerLabel(scene, { corner, pixel, target, prominent, reach }) {
  if (!corner.vertex || !prominent) return null
  const starred = ["★", corner.name].filter(Boolean).join(" ")
  const wordings = target ? [...(store.optimum?.unique ? [`${starred} ${store.drawing.exits.length ? "bound" : "target"}`] : []), starred, "★"] : corner.name ? [corner.name] : []
  return label(scene, "vertex-name", wordings, outward(scene, pixel, reach + 2 * scene.size.unit), { target })
}
