// What a policy does with an arrival, match or wait, at each length of two queues.

import { adjust } from "matchscope/core/connection"
import { hint, select, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { edgeLabel, shorten } from "matchscope/core/format"
import { colour } from "matchscope/core/marks"
import { roundUp } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { runChoice } from "matchscope/tabs/run"

/** @import { Decisions } from "matchscope/types/server" */

// The cells' box, in the picture's own units.
const [LEFT, TOP, WIDTH, HEIGHT] = [40, 4, 196, 130]

export function decisionsTab() {
  const { decisions, runs } = store
  if (!runs.labels.length) return hint("Draw an edge and choose a policy to see how it decides.")
  if (!decisions || typeof decisions === "string") return [h("div.row.wrap", {}, runChoice()), hint(decisions ?? "Working out its decisions…")]
  const used = [...new Set(decisions.edges.flat())].sort((a, b) => (a ?? -1) - (b ?? -1))
  /** @type {(edge: number | null) => object} */
  const look = (edge) => (edge == null ? { class: { wait: true } } : { style: colour(used.filter((e) => e != null).indexOf(edge)) })
  const key = used.map((edge) =>
    h("span.decision-key", whileOver({ litEdges: edge == null ? null : [edge] }), [
      h("svg.swatch", { viewBox: "0 0 14 14" }, h("rect", { width: 14, height: 14, rx: 3, ...look(edge) })),
      decisionText(edge),
    ]),
  )
  const note = ["Every other queue is empty.", decisions.fallback.flat().includes(true) && " In the pale cells it is outside its table, and falls back on a stable rule."]
  return h("div.decisions", {}, [h("div", {}, runChoice(), choices(decisions), h("div.row.wrap", {}, key), hint(note)), drawGrid(decisions, look)])
}

/** @param {number | null} edge */
const decisionText = (edge) => (edge == null ? "Wait" : `Match ${edgeLabel(store.drawing, edge)}`)

/** @param {Decisions} decisions */
function choices({ across, up, arriving }) {
  const classes = store.drawing.names.map((name, i) => [String(i), name])
  const chosen = [across, up, arriving]
  /** @type {(k: number, i: number) => number[]} The other queue's class swaps the two. */
  const changed = (k, i) => (k < 2 && i === chosen[1 - k] ? [up, across, arriving] : chosen.with(k, i))
  /** @type {(text: string, label: string, k: number) => unknown} */
  const choice = (text, label, k) =>
    h("label", {}, text, select(label, String(chosen[k]), classes, (/** @type {string} */ i) => adjust({ queues: changed(k, Number(i)) })))
  return h("div.row.wrap", {}, choice("An item of ", "Arriving class", 2), choice("finds queues of ", "Queue across", 0), choice("and ", "Queue up", 1))
}

/**
 * @param {Decisions} decisions
 * @param {(edge: number | null) => object} look
 */
function drawGrid({ across, up, edges, fallback }, look) {
  const { names } = store.drawing
  const [width, height] = [WIDTH / edges[0].length, HEIGHT / edges.length]
  const x = (/** @type {number} */ i) => LEFT + i * width
  const y = (/** @type {number} */ j) => TOP + HEIGHT - (j + 1) * height
  const ticks = (/** @type {number} */ count) => [...Array(count).keys()].filter((k) => k % roundUp(Math.max(count / 6, 1)) === 0)
  const title = (/** @type {number} */ i) => `queue of ${shorten(names[i], 14)}`
  /** @type {(edge: number | null, i: number, j: number) => unknown} */
  const cell = (edge, i, j) =>
    h("rect", { x: x(i), y: y(j), width, height, opacity: fallback[j][i] ? 0.35 : null, "data-tip": `${decisionText(edge)}\nQueue of ${names[across]}: ${i}\nQueue of ${names[up]}: ${j}`, ...look(edge) })
  return h("svg.decision-grid", { viewBox: `0 0 ${LEFT + WIDTH + 6} ${TOP + HEIGHT + 32}`, role: "img", "aria-label": "Match or wait" }, [
    edges.map((row, j) => row.map((edge, i) => cell(edge, i, j))),
    h("g.axis", {}, [
      ticks(edges[0].length).map((i) => h("text.middle", { x: x(i + 0.5), y: TOP + HEIGHT + 13 }, i)),
      ticks(edges.length).map((j) => h("text.end", { x: LEFT - 4, y: y(j - 0.5) + 4 }, j)),
    ]),
    h("text.middle", { x: LEFT + WIDTH / 2, y: TOP + HEIGHT + 28 }, title(across)),
    h("text.middle", { transform: `translate(11 ${TOP + HEIGHT / 2}) rotate(-90)` }, title(up)),
  ])
}
