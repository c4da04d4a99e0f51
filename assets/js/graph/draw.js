// The graph as SVG.

import { h } from "matchscope/core/dom"
import { edgeLabel, exactly, minus, shorten } from "matchscope/core/format"
import { clamp, extent, pathThrough } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { classEmphasis, edgeEmphasis } from "matchscope/graph/emphasis"
import { classKeys, graphGestures } from "matchscope/graph/gestures"
import { scene, selectedClass, selectedEdge, watching } from "matchscope/graph/scene"
import { toward } from "matchscope/graph/shapes"

const MOST_SEPARATE_EDGES = 300
const MOST_LABELLED_ZEROS = 15
const MOST_STACKED_ITEMS = 8

export function drawGraph() {
  const { width, height, unit } = store.graphSize
  const view = scene()
  const edges = edgeEmphasis()
  const classes = classEmphasis()
  return h(
    "svg.graph-editor",
    { width, height, role: "group", "aria-label": "The graph", class: { pointing: store.litEdges }, ...graphGestures },
    h("g", drawEdges(view, edges, unit)),
    h("g", drawHighlights(view, unit)),
    h("g", view.labelled && edges.texts ? view.edges.map((shape, e) => drawLabel(shape, edges, e, unit)) : []),
    h("g", drawDrag(view)),
    h("g", drawClasses(view, classes, unit)),
    h("g", watching() ? drawQueues(view, unit) : []),
    h("text.caption", { x: 10 * unit, y: 16 * unit }, [edges.caption, classes?.caption].filter(Boolean).join(" · ")),
  )
}

function drawEdges(view, { values, signs }, unit) {
  const top = values ? extent(values)[1] || 1 : 1
  const thin = Math.min(view.radius / 16, unit)
  const look = (e) => ({
    unused: values ? values[e] === 0 : signs?.[e] === 0,
    used: values?.[e] > 0,
    plus: signs?.[e] > 0,
    minus: signs?.[e] < 0,
  })
  if (view.edges.length > MOST_SEPARATE_EDGES) {
    // Thousands of elements would slow every hover, so a large graph has one path for each look.
    const merged = (keep) => view.edges.map(({ path }, e) => (keep(look(e)) ? path : "")).join("")
    return [
      h("path.edge.dense", { d: merged(({ used, plus, minus }) => !used && !plus && !minus) }),
      ["used", "plus", "minus"].map((name) => h(`path.edge.${name}`, { d: merged((is) => is[name]), "stroke-width": 1.6 })),
    ]
  }
  return view.edges.map(({ path, hub, label, counts = [] }, e) => {
    const weight = values?.[e] > 0 ? 2 + (6 * values[e]) / top : signs?.[e] ? 4.5 : 2
    return h(
      "g",
      h("path.edge.graph-edge", { d: path, class: look(e), "stroke-width": Math.max(weight * thin, 0.8) }),
      hub && h("circle.hub", { cx: label[0], cy: label[1], r: 6 * thin }),
      counts.map(({ at, count }) => h("text.halo.middle", { x: at[0], y: at[1] + 4 * unit }, `×${count}`)),
    )
  })
}

function drawHighlights(view, unit) {
  const { watch, drawing, litEdges } = store
  const lit = [...(litEdges ?? []), selectedEdge()].filter((e) => view.edges[e])
  const flash = watching() && view.edges[watch.matched]
  const named = !view.labelled && lit.length === 1 && view.edges[lit[0]].label
  return [
    flash && h("path.flash", { key: watch.count, d: flash.path, "stroke-width": 12 * unit }),
    h("path.glow.no-export", { d: lit.map((e) => view.edges[e].path).join(""), "stroke-width": view.radius * 0.9 }),
    named && h("text.halo.middle.no-export", { x: named[0], y: named[1] - 8 }, edgeLabel(drawing, lit[0])),
  ]
}

function drawLabel({ label: [x, y], hub }, { texts, values, signs }, e, unit) {
  if (!texts[e] || (texts[e] === "0" && texts.length > MOST_LABELLED_ZEROS)) return null
  const text = shorten(texts[e], 22)
  const width = Math.max(text.length * 7.2 + 9, 20) * unit
  const height = 19 * unit
  return h(
    "g.edge-label",
    { class: { unused: values?.[e] === 0, plus: signs?.[e] > 0, minus: signs?.[e] < 0 } },
    h("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: (hub ? 3 : 9.5) * unit }),
    h("text.middle", { x, y: y + 4.5 * unit }, text),
  )
}

function drawDrag({ centres, radius }) {
  const { drag, drawing } = store
  const from = centres[drawing.names.indexOf(drag?.name)]
  if (!from) return []
  const onto = drag.over !== drag.name && centres[drawing.names.indexOf(drag.over)]
  return [
    h("path.rubber", { d: pathThrough([from, onto || drag.point]), class: { joining: onto } }),
    !onto && h("circle.rubber", { cx: drag.point[0], cy: drag.point[1], r: radius }),
  ]
}

function drawClasses(view, emphasis, unit) {
  const { drawing, drag, joining, watch } = store
  const { radius, roomy } = view
  const [low, high] = [new Set(emphasis?.minus), new Set(emphasis?.plus)]
  const selected = selectedClass()
  return view.centres.map(([x, y], i) => {
    const name = drawing.names[i]
    const inside = radius >= 6.5 * unit && name.length <= (roomy ? 3 : 2)
    const note = watching() ? "" : (emphasis?.texts?.[i] ?? `λ = ${exactly(drawing.rates[i], 7)}`)
    const lines = roomy ? [!inside && shorten(name, clamp(Math.round(view.spacing / (6.5 * unit)), 6, 16)), view.labelled && note].filter(Boolean) : []
    const looks = {
      selected: i === selected || name === drag?.over || joining?.includes(name),
      minus: low.has(i),
      plus: high.has(i),
      arrived: watching() && watch.arrived === i,
    }
    const body = { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius, rx: looks.minus ? radius / 4 : radius }
    return h(
      "g",
      h(
        "g.graph-node",
        {
          // Focus, and with it the Delete key, must not pass to the class that takes this one's place.
          key: `${drawing.id} ${name}`,
          class: looks,
          role: "button",
          tabindex: view.centres.length <= 40 ? 0 : null,
          "aria-label": `Class ${name}`,
          "data-tip": inside && view.labelled ? null : `${name}\nλ = ${exactly(drawing.rates[i])}`,
          onkeydown: (event) => classKeys(i, event),
        },
        h("rect", { ...body, "stroke-width": Math.min(radius / 7, 2 * unit) }),
        inside && h("text.middle", { x, y: y + radius * 0.33, style: `font-size: ${radius * (name.length > 2 ? 0.8 : roomy ? 0.98 : 1.15)}px` }, name),
      ),
      drawBeside([x, y], view.outward[i], radius, lines, unit),
    )
  })
}

function drawBeside(centre, angle, radius, lines, unit) {
  if (!lines.length) return null
  const halfWidth = Math.max(...lines.map((line) => line.length)) * 3.2 * unit
  const halfHeight = lines.length * 7 * unit
  // Out far enough that the text's box, not its centre, clears the class.
  const push = (share) => clamp(1.6 * share, -1, 1)
  const place = (way) => {
    const [x, y] = toward(centre, way, radius + 4 * unit)
    return [x + push(Math.cos(way)) * halfWidth, y + push(Math.sin(way)) * halfHeight]
  }
  const { width, height } = store.graphSize
  const cutOff = (point, axis, half, size) => Math.min(point[axis], size - point[axis]) < half && centre[axis] > 0 && centre[axis] < size
  const beside = place(cutOff(place(angle), 1, halfHeight, height) ? (Math.cos(angle) < -0.1 ? Math.PI : 0) : angle)
  const under = place(Math.sin(angle) < -0.1 ? -Math.PI / 2 : Math.PI / 2)
  const middle = cutOff(beside, 0, halfWidth, width) ? [clamp(under[0] + Math.sign(Math.cos(angle)) * halfWidth, halfWidth + 2, width - halfWidth - 2), under[1]] : beside
  return lines.map((line, k) =>
    h("text.halo.middle.class-note", { x: middle[0], y: middle[1] + (k - (lines.length - 1) / 2) * 14 * unit + 4 * unit }, line),
  )
}

/** Each queue is a pile of items beside its class, with its length and its virtual queue. */
function drawQueues({ centres, outward, radius, roomy }, unit) {
  const { queues, virtual } = store.watch
  return centres.map((centre, i) => {
    if (!queues[i] && !virtual?.[i]) return null
    const pile = roomy ? Math.min(queues[i], MOST_STACKED_ITEMS) : 0
    const items = Array.from({ length: pile }, (_, k) => {
      const across = toward(centre, outward[i] + Math.PI / 2, (pile > 1 ? (k % 2) - 0.5 : 0) * 10 * unit)
      const [cx, cy] = toward(across, outward[i], radius + (8 + 10 * (k >> 1)) * unit)
      return h("circle.item", { cx, cy, r: 4.4 * unit })
    })
    const text = virtual ? `${queues[i]} (V ${minus(virtual[i])})` : String(queues[i])
    return h("g.queue", items, drawBeside(centre, outward[i], radius + (3 + 10 * Math.ceil(pile / 2)) * unit, [text], unit))
  })
}
