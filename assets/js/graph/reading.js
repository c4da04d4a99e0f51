// What the graph shows now, in one line.

import { h } from "matchscope/core/dom"
import { edgeLabel, exactly, exitClass } from "matchscope/core/format"
import { store } from "matchscope/core/store"
import { classEmphasis, edgeEmphasis } from "matchscope/graph/emphasis"
import { selectedClass, selectedEdge, watching } from "matchscope/graph/scene"

/** @import { ClassEmphasis, EdgeEmphasis } from "matchscope/types/page" */

export function graphReading() {
  const { drawing, litEdges, settings } = store
  if (!drawing.names.length) return "Each circle will be a class of items that arrive and wait."
  const edges = /** @type {EdgeEmphasis} */ (edgeEmphasis())
  const e = litEdges?.length === 1 && !store.shown && !store.cycle ? litEdges[0] : selectedEdge()
  if (drawing.edges[e]) return aboutEdge(e, edges)
  if (exitClass(drawing, e) !== undefined) return aboutExit(e, edges)
  const i = selectedClass()
  if (i >= 0) return [h("b", drawing.names[i]), ` arrives at rate λ = ${exactly(drawing.rates[i])}`, drawing.patience[i] && `, and gives up ${afterWaiting(i)}`, "."]
  if (!drawing.edges.length) return "Nothing can be matched yet: join two classes with an edge."
  if (watching() && !edges.values && !edges.signs) return aboutWatch()
  const classes = /** @type {ClassEmphasis | null} */ (classEmphasis())
  if (classes && !edges.signs && !store.shown) return classes.reading
  if (edges.caption === "Rewards") return ["Each number is ", h("b", "what one match pays"), drawing.exits.length ? ", or on an arrow one item that gives up." : "."]
  if (edges.signs) return [h("b", edges.caption), ". Matching more on + and less on − uses the same items."]
  if (!edges.values) return edges.caption || "An edge joins classes whose items can be matched."
  const arrows = drawing.exits.length > 0 && " Arrows: items that give up."
  if (settings.labels === "rates" && edges.plainly) return ["How often each edge is matched ", h("b", edges.plainly), ".", arrows || " λ is an arrival rate."]
  if (settings.labels === "rates" || store.shown) return [h("b", edges.caption), ": how often each edge is matched.", arrows]
  return [edges.caption && [h("b", edges.caption), ". "], "Thicker edges are matched more often."]
}

/** @type {(e: number, emphasis: EdgeEmphasis) => unknown[]} */
function aboutEdge(e, { rates, closed }) {
  const { drawing } = store
  const use = closed?.[e] ? ", and is closed" : rates && (rates[e] === "0" ? ", and is unused here" : `, and is used at rate ${rates[e]}`)
  return [h("b", edgeLabel(drawing, e)), ` pays ${exactly(drawing.rewards[e])}`, use, "."]
}

const afterWaiting = (/** @type {number} */ i) => `after a mean wait of ${exactly(store.drawing.patience[i])}`

/** @type {(e: number, emphasis: EdgeEmphasis) => unknown[]} */
function aboutExit(e, { rates }) {
  const { drawing } = store
  const i = exitClass(drawing, e)
  const penalty = drawing.penalties[i] ?? "0"
  return [h("b", edgeLabel(drawing, e)), ` ${afterWaiting(i)}`, penalty !== "0" && `, at a cost of ${exactly(penalty)}`, rates?.[e] && `: at rate ${rates[e]} here`, "."]
}

function aboutWatch() {
  const { label, closed, opened, opening } = store.watch
  if (closed?.length) return [h("b", "Dotted edges are closed"), opening ? ` until ${opening.replace(" = ", "\u00a0=\u00a0")}.` : `: ${label} never uses them.`]
  if (opened?.length) return [h("b", "Every edge is open"), ` for this arrival, as ${opening}.`]
  return ["Watching ", h("b", label), ": each number counts the items that wait."]
}
