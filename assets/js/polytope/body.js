// The polytope's body: its filled shape and its facets.

import { whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { edgeList } from "matchscope/core/format"
import { pathThrough } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { mean } from "matchscope/polytope/interior"

export const pixelsOf = (shape, camera) => shape.points.map(({ at }) => camera.project(at))

/** The outline of a segment or a polygon. */
export function outline(pixels) {
  const [cx, cy] = mean(pixels)
  const angle = ([x, y]) => Math.atan2(y - cy, x - cx)
  return `${pathThrough(pixels.toSorted((p, q) => angle(p) - angle(q)))}Z`
}

export function wireframe(shape, camera) {
  const pixels = pixelsOf(shape, camera)
  if (shape.axes.length < 3) return outline(pixels)
  return shape.faces.map((face) => `${pathThrough(face.points.map((p) => pixels[p]))}Z`).join("")
}

const isLit = (face) => store.litEdges?.length > 0 && store.litEdges.every((e) => face.edges.includes(e))

function facetProps(face) {
  if (!face.edges.length) return {}
  const tip = `Facet\nUnused all over it: ${edgeList(store.drawing, face.edges, 12)}`
  return { "data-tip": tip, ...whileOver({ litEdges: face.edges }) }
}

export function drawFill(polytope, pixels, unit) {
  const count = polytope.axes.length
  if (count === 1) return h("path.segment", { d: pathThrough(pixels), "stroke-width": 9 * unit })
  return count === 2 ? h("path.body", { d: outline(pixels) }) : null
}

export function drawFacets(polytope, pixels, unit) {
  return [() => [], drawEnds, drawSides, drawFaces][polytope.axes.length](polytope, pixels, unit)
}

function drawEnds({ faces }, pixels, unit) {
  return faces.map((face) => {
    const [x, y] = pixels[face.points[0]]
    return h("g", facetProps(face), [
      isLit(face) && h("circle.glow", { cx: x, cy: y, r: 9 * unit, "stroke-width": 14 * unit }),
      h("rect.ring.no-export", { x: x - 16 * unit, y: y + 14 * unit, width: 32 * unit, height: 18 * unit }),
    ])
  })
}

function drawSides({ faces }, pixels, unit) {
  return faces.map((face) => {
    const [p, q = p] = face.points.map((index) => pixels[index])
    const d = pathThrough([p, q])
    return h("g", facetProps(face), [
      h("path.glow.no-export", { d, class: { dormant: !isLit(face) }, "stroke-width": 12 * unit }),
      h("path.side", { d }),
    ])
  })
}

/** A solid's faces on the screen, each with its area and whether it is in front. */
export function facesInView(faces, pixels) {
  const centre = mean(pixels)
  return faces.map((face) => {
    const ring = face.points.map((p) => pixels[p])
    const middle = mean(ring)
    // Twice the signed area, and the face's plane as depth over the screen.
    const normal = [0, 1, 2].map((k) =>
      ring.reduce((sum, p, j) => {
        const q = ring[(j + 1) % ring.length]
        return sum + p[(k + 1) % 3] * q[(k + 2) % 3] - p[(k + 2) % 3] * q[(k + 1) % 3]
      }, 0),
    )
    const outward = normal.reduce((sum, value, k) => sum + value * (middle[k] - centre[k]), 0)
    return { face, ring, area: Math.abs(normal[2]) / 2, front: normal[2] * outward >= 0 }
  })
}

function drawFaces({ faces }, pixels) {
  const placed = facesInView(faces, pixels)
  const largest = Math.max(...placed.map(({ area }) => area), 1)
  return placed
    .sort((a, b) => a.front - b.front)
    .map(({ face, ring, area, front }) =>
      h("g", front ? facetProps(face) : {}, [
        h("path.face", {
          d: `${pathThrough(ring)}Z`,
          class: { back: !front, lit: isLit(face) },
          "fill-opacity": isLit(face) ? 0.5 : front ? 0.3 - (0.2 * area) / largest : 0,
        }),
      ]),
    )
}
