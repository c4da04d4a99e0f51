// The polytope's body: its axes, its filled shape and its labelled facets.

import { whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { alpha, edgeList, shorten } from "matchscope/core/format"
import { arrowPath } from "matchscope/core/marks"
import { horizontalAxis, pathThrough, verticalAxis } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { mean } from "matchscope/polytope/interior"

const MOST_LABELLED_FACETS = 12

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

export function drawAxes({ axes }, camera, { height, unit }) {
  const { x, y, bottom } = camera
  if (axes.length === 3) return drawTriad(axes, camera, [38 * unit, height - 36 * unit], unit)
  if (!x) return []
  return [
    horizontalAxis(x, y ? y.to : camera.level, bottom, unit),
    h("text.axis-title.middle", { x: (x.from + x.to) / 2, y: height - 4 * unit }, alpha(axes[0])),
    y && verticalAxis(y, x.from, x.to, unit),
    y && h("text.axis-title", { transform: `translate(${12 * unit} ${(y.from + y.to) / 2}) rotate(-90)` }, alpha(axes[1])),
  ]
}

function drawTriad(axes, camera, [x, y], unit) {
  return axes.map((axis, k) => {
    const turned = camera.rotate([0, 0, 0].with(k, 1))
    const [u, v] = turned.map((value) => value / Math.hypot(...turned))
    const at = (length) => [x + u * length * unit, y - v * length * unit]
    return [
      h("path.spine", { d: arrowPath([x, y], at(20), 4 * unit) }),
      h("text.halo.middle", { x: at(29)[0], y: at(29)[1] + 4 * unit }, alpha(axis)),
    ]
  })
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
  const labelled = polytope.faces.length <= MOST_LABELLED_FACETS
  const draw = [() => [], drawEnds, drawSides, drawFaces][polytope.axes.length]
  return draw(polytope, pixels, unit, labelled)
}

function drawEnds({ faces }, pixels, unit) {
  const letters = Math.max(Math.floor(Math.abs(pixels[0][0] - pixels.at(-1)[0]) / (13 * unit)) - 5, 5)
  return faces.map((face) => {
    const [x, y] = pixels[face.points[0]]
    const side = x < mean(pixels)[0] ? -1 : 1
    const label = { x: x + side * 14 * unit, y: y + 25 * unit, class: { end: side > 0, lit: isLit(face) } }
    return h("g", facetProps(face), [
      isLit(face) && h("circle.glow", { cx: x, cy: y, r: 9 * unit, "stroke-width": 14 * unit }),
      face.edges.length > 0 && h("text.halo.facet-label", label, `${shorten(edgeList(store.drawing, face.edges, 2), letters)} unused`),
    ])
  })
}

function drawSides({ faces }, pixels, unit, labelled) {
  const centre = mean(pixels)
  return faces.map((face) => {
    const [p, q = p] = face.points.map((index) => pixels[index])
    const [x, y] = mean([p, q])
    const angle = Math.atan((q[1] - p[1]) / (q[0] - p[0] || 1e-9))
    const below = (y - centre[1]) * Math.cos(angle) - (x - centre[0]) * Math.sin(angle) > 0
    const names = edgeList(store.drawing, face.edges, 2)
    const room = Math.hypot(q[0] - p[0], q[1] - p[1]) / (6.2 * unit) - 3
    const text = [`${names} unused`, names].find((option) => option.length <= room)
    const transform = `translate(${x} ${y}) rotate(${(angle * 180) / Math.PI})`
    const d = pathThrough([p, q])
    return h("g", facetProps(face), [
      h("path.glow.no-export", { d, class: { dormant: !isLit(face) }, "stroke-width": 12 * unit }),
      h("path.side", { d }),
      labelled && names && text && h("text.halo.middle.facet-label", { transform, y: (below ? 16 : -7) * unit }, text),
    ])
  })
}

function drawFaces({ faces }, pixels, unit, labelled) {
  const centre = mean(pixels)
  const placed = faces.map((face) => {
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
    return { face, ring, middle, area: Math.abs(normal[2]) / 2, front: normal[2] * outward >= 0 }
  })
  const largest = Math.max(...placed.map(({ area }) => area), 1)
  return placed
    .sort((a, b) => a.front - b.front)
    .map(({ face, ring, middle, area, front }) =>
      h("g", front ? facetProps(face) : {}, [
        h("path.face", {
          d: `${pathThrough(ring)}Z`,
          class: { back: !front, lit: isLit(face) },
          "fill-opacity": isLit(face) ? 0.5 : front ? 0.3 - (0.2 * area) / largest : 0,
        }),
        front && labelled && face.edges.length > 0 && area > 1500 * unit ** 2 &&
          h("text.halo.middle.facet-label", { x: middle[0], y: middle[1] }, `${edgeList(store.drawing, face.edges, 2)} unused`),
      ]),
    )
}
