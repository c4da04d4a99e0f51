// The graph as SVG.

import { h } from "matchscope/core/dom"
import { exactly, minus } from "matchscope/core/format"
import { baseline, LINE_HEIGHT } from "matchscope/core/labels"
import { extent, pathThrough } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { drawCues } from "matchscope/graph/cues"
import { classEmphasis, edgeEmphasis } from "matchscope/graph/emphasis"
import { classKeys, graphGestures } from "matchscope/graph/gestures"
import { drawLeavers } from "matchscope/graph/leaving"
import { edgeSpots, letter } from "matchscope/graph/lettering"
import { isLocal, NAME_SIZE } from "matchscope/graph/outline"
import { toward } from "matchscope/graph/plane"
import { scene, selectedClass, selectedEdge, watching } from "matchscope/graph/scene"

/** @import { Block, Tag } from "matchscope/graph/lettering" */
/** @import { Scene } from "matchscope/graph/shapes" */
/** @import { ClassEmphasis, EdgeEmphasis } from "matchscope/types/page" */

const MOST_SEPARATE_EDGES = 300
const MOST_LABELLED_ZEROS = 15
const MOST_STACKED_ITEMS = 6

export function drawGraph() {
  const { width, height, unit } = store.graphSize
  // A card has no size for a moment while the window is resized.
  if (Math.min(width, height) < 1) return h("svg.graph-editor", { width, height, ...graphGestures })
  const view = scene()
  const edges = /** @type {EdgeEmphasis} */ (edgeEmphasis())
  const classes = /** @type {ClassEmphasis | null} */ (classEmphasis())
  const piles = watching() ? pilesOf(view) : []
  const { texts = [], values } = edges
  const { blocks, tags, counts } = letter(view, {
    notes: store.drawing.rates.map((rate, i) => (watching() ? queueNote(i) : (classes?.texts?.[i] ?? `λ = ${exactly(rate, 7)}`))),
    urgent: watching() || !!classes?.texts,
    texts: texts.map((text, e) => (text === "0" && (texts.length > MOST_LABELLED_ZEROS || view.edges[e]?.exit) ? "" : text)),
    weights: values ?? texts.map(() => 0),
    piles,
  })
  const lit = [...(store.litEdges ?? []), selectedEdge()].filter((e) => view.edges[e])
  // An edge that had no room for its label shows it while it alone is lit.
  const revealed = lit.length && lit.every((e) => e === lit[0]) && texts[lit[0]] && !tags.has(lit[0])
  // For screen readers and the exported picture: on the page, the card's reading says it.
  const caption = [edges.caption, classes?.caption].filter(Boolean).join(" · ")
  return h(
    "svg.graph-editor",
    { width, height, role: "group", "aria-label": "The graph", "data-note": caption, class: { pointing: store.litEdges }, ...graphGestures },
    h("g", drawEdges(view, edges)),
    h("g", drawHighlights(view, lit)),
    drawCues(view),
    h("g", [...tags].sort(([a], [b]) => a - b).map(([e, tag]) => drawTag(view, tag, edges, e))),
    h("g", counts.map(({ x, y, text, size }) => h("text.halo.middle", { x, y: baseline(y, size), style: `font-size: ${size}px` }, text))),
    h("g", drawDrag(view)),
    h("g", drawClasses(view, classes, new Map(blocks))),
    h("g", piles.flat().map(({ x, y }) => h("circle.item", { cx: x, cy: y, r: 4.4 * unit }))),
    h("g", blocks.map(([, block]) => drawBlock(block, unit))),
    drawLeavers(view),
    h("g.no-export.revealed", revealed ? drawTag(view, edgeSpots(view, lit[0], texts[lit[0]])[0], edges, lit[0]) : []),
    h("desc", caption),
  )
}

/** @type {(emphasis: EdgeEmphasis, e: number) => Record<string, boolean>} */
const lookOf = ({ values, signs, closed }, e) => ({
  unused: values ? values[e] === 0 : signs?.[e] === 0,
  used: (values?.[e] ?? 0) > 0 || closed?.[e] === false,
  plus: (signs?.[e] ?? 0) > 0,
  minus: (signs?.[e] ?? 0) < 0,
  closed: !!closed?.[e],
})

/** @type {(view: Scene, emphasis: EdgeEmphasis) => unknown[]} */
function drawEdges({ edges, radius, size }, emphasis) {
  const { values, signs, closed } = emphasis
  const looks = edges.map((_, e) => lookOf(emphasis, e))
  if (edges.length > MOST_SEPARATE_EDGES) {
    // Thousands of elements would slow every hover, so a large graph has one path for each look.
    const marked = ["used", "plus", "minus"]
    const merged = (/** @type {string | undefined} */ name) =>
      edges.map(({ path, exit }, e) => ((exit ? "exit" : marked.find((look) => looks[e][look])) === name ? path : "")).join("")
    return [h("path.edge.dense", { d: merged(undefined) }), [...marked, "exit"].map((name) => h(`path.edge.${name}`, { d: merged(name), "stroke-width": 1.6 }))]
  }
  const top = values ? extent(values)[1] || 1 : 1
  const thin = Math.min(radius / 16, size.unit)
  return edges.map(({ path, hub, spots, angle, exit }, e) => {
    const weight = values?.[e] ? 2 + (6 * values[e]) / top : signs?.[e] ? 4.5 : closed?.[e] === false ? 4 : 2
    const local = angle !== undefined
    return h(
      "g",
      h("path.edge.graph-edge", {
        d: path,
        class: { ...looks[e], local, exit, crowded: edges.length > 2 * MOST_LABELLED_ZEROS },
        "stroke-width": Math.max((local ? 1 + weight / (exit ? 4.5 : 2.5) : weight) * thin, 0.8),
      }),
      hub && h("circle.hub", { cx: spots[0][0], cy: spots[0][1], r: 6 * thin }),
    )
  })
}

/** @type {(view: Scene, lit: number[]) => unknown[]} */
function drawHighlights({ edges, radius, size }, lit) {
  const flash = (watching() ? (store.watch.matched ?? []) : []).map((e) => edges[e]?.path ?? "").join("")
  return [
    flash && h("path.flash", { key: store.watch.count, d: flash, "stroke-width": 12 * size.unit }),
    h("path.glow.no-export", { d: lit.map((e) => edges[e].path).join(""), "stroke-width": radius * 0.9 }),
  ]
}

/** @type {(view: Scene, tag: Tag, emphasis: EdgeEmphasis, e: number) => unknown} */
const drawTag = ({ edges }, { x, y, width, height, text, size }, emphasis, e) =>
  h(
    "g.edge-label",
    { class: { ...lookOf(emphasis, e), local: edges[e].angle !== undefined, exit: edges[e].exit }, "data-edge": e },
    h("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: edges[e].hub ? 3 : height / 2 }),
    h("text.middle", { x, y: baseline(y, size), style: `font-size: ${size}px` }, text),
  )

/** @param {Scene} view */
function drawDrag({ centres, radius }) {
  const { drag, drawing } = store
  const from = drag && centres[drawing.names.indexOf(drag.name)]
  if (!drag || !from) return []
  const onto = drag.over != null && drag.over !== drag.name && centres[drawing.names.indexOf(drag.over)]
  return [
    h("path.rubber", { d: pathThrough([from, onto || drag.point]), class: { joining: onto } }),
    !onto && h("circle.rubber", { cx: drag.point[0], cy: drag.point[1], r: radius }),
  ]
}

/** @type {(view: Scene, emphasis: ClassEmphasis | null, blocks: Map<number, Block>) => unknown[]} */
function drawClasses({ bodies, radius, size: { unit } }, emphasis, blocks) {
  const { drawing, drag, joining } = store
  const [low, high] = [new Set(emphasis?.minus), new Set(emphasis?.plus)]
  const selected = selectedClass()
  return bodies.map(({ x, y, width, height, text, size }, i) => {
    const name = drawing.names[i]
    const looks = {
      selected: i === selected || name === drag?.over || joining?.includes(name),
      minus: low.has(i),
      plus: high.has(i),
      arrived: watching() && store.watch.arrived === i,
      solid: !text,
    }
    const block = blocks.get(i)
    const allSaid = watching() ? text === name || block?.lines.join(" ") === name : text === name && block?.note
    const body = { x: x - width / 2, y: y - height / 2, width, height, rx: height / (looks.minus ? 8 : 2) }
    return h(
      "g.graph-node",
      {
        // Focus, and with it the Delete key, must not pass to the class that takes this one's place.
        key: `${drawing.id} ${name}`,
        class: looks,
        role: "button",
        tabindex: bodies.length <= 40 ? 0 : null,
        "aria-label": `Class ${name}`,
        "data-tip": allSaid ? null : `${name}\nλ = ${exactly(drawing.rates[i])}`,
        onkeydown: (/** @type {KeyboardEvent} */ event) => classKeys(i, event),
      },
      h("rect", { ...body, "stroke-width": Math.min(radius / 8, 2 * unit) }),
      text && h("text.middle", { x, y: baseline(y, size), style: `font-size: ${size}px` }, text),
    )
  })
}

/** @type {(block: Block, unit: number) => unknown} */
function drawBlock({ x, y, width, height, lines, note, side }, unit) {
  const size = NAME_SIZE * unit
  const line = (/** @type {string} */ kind, /** @type {string} */ text, /** @type {number} */ row) =>
    h(
      `text.halo.${kind}`,
      {
        x: x - (side * width) / 2,
        y: baseline(y - height / 2 + (row + 0.5) * LINE_HEIGHT * size, size),
        class: { end: side < 0, middle: !side },
        style: `font-size: ${size}px`,
      },
      text,
    )
  return h("g", { class: { queue: watching() && note } }, lines.map((text, row) => line("class-name", text, row)), note && line("class-note", note, lines.length))
}

/** A queue's length, and its virtual queue. */
function queueNote(/** @type {number} */ i) {
  const { queues = [], virtual } = store.watch
  if (!queues[i] && !virtual?.[i]) return ""
  return virtual ? `${queues[i]} (V ${minus(virtual[i])})` : String(queues[i])
}

/**
 * Waiting items pile up beside their class, where that side has neither a name nor an edge.
 * @param {Scene} view
 */
function pilesOf({ bodies, outward, outline, size: { unit } }) {
  const busy = new Set(outline.edges.filter(isLocal).flat())
  return bodies.map(({ x, y, width, text }, i) => {
    const free = bodies.length <= 12 && text === outline.names[i] && !busy.has(i)
    const count = free ? Math.min(store.watch.queues?.[i] ?? 0, MOST_STACKED_ITEMS) : 0
    return Array.from({ length: count }, (_, k) => {
      const across = toward([x, y], outward[i] + Math.PI / 2, (count > 1 ? (k % 2) - 0.5 : 0) * 10 * unit)
      const item = toward(across, outward[i], width / 2 + (7 + 10 * (k >> 1)) * unit)
      return { x: item[0], y: item[1], width: 7 * unit, height: 7 * unit }
    })
  })
}
