// The polytope as SVG, layer by layer.

import { h } from "matchscope/core/dom"
import { Room } from "matchscope/core/labels"
import { extent } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { shownSeries } from "matchscope/curves/points"
import { drawFacets, drawFill, pixelsOf, wireframe } from "matchscope/polytope/body"
import { cameraFor } from "matchscope/polytope/camera"
import { cornerLabel, cornersIn, drawCorner } from "matchscope/polytope/corners"
import { polytopeGestures } from "matchscope/polytope/gestures"
import { drawGrid } from "matchscope/polytope/grid"
import { facetLabels } from "matchscope/polytope/labels"
import { drawMap } from "matchscope/polytope/maps"
import { drawDirection, drawProbe, drawRuns, oldDots } from "matchscope/polytope/markers"
import { drawGoals, drawRegion, framedPlaces, isFramed } from "matchscope/polytope/region"
import { zoomGestures, zoomTo } from "matchscope/polytope/zoom"

/** @import { Camera, Scene } from "matchscope/types/polytope" */
/** @import { Polytope, Series } from "matchscope/types/server" */

/** @type {Polytope | null | undefined} */
let last = null

/** The polytope, or while that is computed, the one before it on the same graph. */
export function lastDrawn() {
  if (store.polytope || last?.graph !== store.drawing.graph) last = store.polytope
  return last
}

export function drawPolytope() {
  const polytope = lastDrawn()
  const { width, height, unit } = store.polytopeSize
  // A card that is folded away has no size.
  if (!polytope?.points.length || Math.min(width, height) < 60 * unit) return h("svg.polytope-view", { width, height })
  const ghost = ghostOf(polytope)
  const scene = sceneOf(polytope, ghost)
  const { camera, pixels, view } = scene
  const solid = polytope.axes.length === 3

  // Labels get their room in this order, whatever the order of the layers.
  const corners = cornersIn(scene)
  const grid = drawGrid(scene)
  const names = corners.toSorted((a, b) => Number(b.target) - Number(a.target)).map((mark) => cornerLabel(scene, mark))
  const goals = drawGoals(scene)
  const direction = drawDirection(scene)
  const probe = drawProbe(scene)
  const facets = facetLabels(scene)
  const runs = !store.map && polytope.axes.length > 0 && drawRuns(scene)

  return h(
    "svg.polytope-view",
    {
      width,
      height,
      role: "group",
      "data-note": store.region?.corners ? "Green: no stable policy leaves this region." : null,
      "aria-label": solid ? "The polytope; arrow keys turn it" : "The polytope",
      tabindex: solid ? 0 : null,
      // The old shape stays, faded and out of reach.
      class: { stale: !store.polytope, solid, bounded: store.region?.corners, filling: store.settings.full === "polytope" },
      ...polytopeGestures(polytope, camera),
      ...zoomGestures(polytope),
    },
    h("clipPath", { id: "polytope-view" }, h("rect", view)),
    h("g", grid),
    h("g", { "clip-path": "url(#polytope-view)" }, [
      h("g", ghost?.points.length ? drawGhost(ghost, camera, unit) : null),
      h("g", drawFill(polytope, pixels, unit)),
      h("g", drawRegion(scene)),
      h("g", drawMap(polytope, pixels, camera, unit)),
      h("g", drawFacets(polytope, pixels, unit)),
    ]),
    h("g", goals),
    h("g", facets),
    h("g", direction),
    h("g", runs),
    h("g", corners.map((mark) => drawCorner(scene, mark))),
    h("g", names),
    h("g", probe),
  )
}

/** @param {Pick<Series, "points">[]} series */
const placesOf = (series) => series.flatMap(({ points }) => points.flatMap(({ at }) => (at?.length ? [at] : [])))

/** Good policies crowd by the best corner, in a small part of the whole. */
export function zoomToRuns() {
  const { polytope } = store
  const runs = placesOf(shownSeries())
  if (!polytope?.points.length) return
  const best = store.optimum?.flat ? [] : [...polytope.points, ...(polytope.inner ?? [])].filter(({ optimal }) => optimal)
  const places = [...best.map(({ at }) => at), ...runs]
  zoomTo(sceneOf(polytope, ghostOf(polytope)), places.length ? places : [polytope.points[0].at])
}

/** @param {Polytope} polytope */
export const ghostOf = (polytope) => (store.ghost?.polytope?.frame === polytope.frame ? store.ghost.polytope : null)

/** @param {Polytope} polytope */
const reachOf = ({ points }) => extent(points.map(({ at }) => Math.hypot(...at)))[1]

/**
 * @param {Polytope} polytope
 * @param {Polytope | null} ghost
 * @returns {Scene}
 */
function sceneOf(polytope, ghost) {
  const size = store.polytopeSize
  // The ghost is the pinned polytope. Fitting a far larger one in view would shrink the live shape to a dot.
  const framed = ghost && reachOf(ghost) < 8 * reachOf(polytope) ? ghost.points : []
  const runs = () => placesOf([...(store.polytope ? shownSeries() : []), ...oldDots(polytope)])
  const positions = (isFramed(polytope) && framedPlaces(polytope, runs())) || [...polytope.points, ...framed].map(({ at }) => at)
  /** @type {Camera} */
  const camera = cameraFor(polytope, positions, size, store.turning ?? store.settings.turn)
  const left = camera.y && camera.x ? camera.x.from : 0
  const view = { x: left, y: 0, width: size.width - left, height: camera.bottom ?? size.height }
  return { polytope, camera, size, view, pixels: pixelsOf(polytope, camera), room: new Room(size) }
}

/**
 * @param {Polytope} ghost
 * @param {Camera} camera
 * @param {number} unit
 */
function drawGhost(ghost, camera, unit) {
  const lift = ghost.axes.length === 1 ? `translate(0 ${-11 * unit})` : null
  return h("g.ghost", { transform: lift }, [
    h("path", { d: wireframe(ghost, camera) }),
    ghost.points.map(({ at }) => camera.project(at)).map(([cx, cy]) => h("circle", { cx, cy, r: 3.5 * unit })),
  ])
}
