// What the pointer and the keys do on the graph.

import { act, newGesture } from "matchscope/core/connection"
import { pointerIn } from "matchscope/core/dom"
import { edgeNames, exitClass } from "matchscope/core/format"
import { store, update } from "matchscope/core/store"
import { toWorld } from "matchscope/graph/outline"
import { distance } from "matchscope/graph/plane"
import { camera, hidden, preparingToWatch, scene, selectedClass, selectedEdge, setCamera, watching, zoom } from "matchscope/graph/scene"
import { classAt, edgeAt } from "matchscope/graph/shapes"

const pointers = new Map()
let press = null
let lastAdded = { time: -Infinity, point: [0, 0] }

const slack = (event) => (event.pointerType === "touch" ? 10 : 4)
const world = (point) => toWorld(point, camera(), store.graphSize)
const editable = () => !hidden("editing")

// One finger scrolls the page, unless it holds a class or the card fills the window.
const scrolls = () => pointers.size < 2 && (press?.name == null || !editable()) && store.settings.full !== "graph"

export const graphGestures = {
  // Browsers heed `touch-action` on a whole picture only, so the scroll is called off here.
  created: (svg) => svg.addEventListener("touchmove", (event) => !scrolls() && event.cancelable && event.preventDefault(), { passive: false }),

  onpointerdown(event) {
    if (event.button !== 0) return
    const point = pointerIn(event.currentTarget, event)
    event.currentTarget.setPointerCapture(event.pointerId)
    pointers.set(event.pointerId, point)
    // From here on, an edit must not move the picture under the pointer.
    setCamera(camera())
    press = pointers.size === 1 ? { point, camera: camera(), name: nameAt(point, event), edge: edgeUnder(point, event) } : null
    update({ drag: null })
  },

  onpointermove(event) {
    const point = pointerIn(event.currentTarget, event)
    if (pointers.size === 2 && pointers.has(event.pointerId)) return pinch(event.pointerId, point)
    if (!press) return event.pointerType !== "touch" && hover(point, event)
    press.moved ||= distance(point, press.point) > slack(event) + 1
    if (!press.moved) return
    if (press.name != null && editable()) return update({ drag: { name: press.name, point, over: nameAt(point, event) } })
    if (event.pointerType === "touch" && scrolls()) return
    const [from, to] = [press.point, point].map((pixel) => toWorld(pixel, press.camera, store.graphSize))
    setCamera({ ...press.camera, x: press.camera.x + from.x - to.x, y: press.camera.y + from.y - to.y })
  },

  onpointerup(event) {
    const point = pointerIn(event.currentTarget, event)
    const finished = press
    const { drag } = store
    release(event)
    if (finished && !finished.moved) click(finished, point, event)
    else if (drag) drop(drag.name, nameAt(point, event), point)
  },

  onpointercancel: release,
  onpointerleave: (event) => event.pointerType !== "touch" && update({ litEdges: null }),

  ondblclick(event) {
    const name = nameAt(pointerIn(event.currentTarget, event), event)
    if (name != null && editable() && !watching() && !store.joining) update({ renaming: name })
  },

  onwheel(event) {
    event.preventDefault()
    zoom(Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / 500, 0.25)), pointerIn(event.currentTarget, event))
  },
}

function release(event) {
  pointers.delete(event.pointerId)
  press = null
  update({ drag: null })
}

const nameAt = (point, event) => store.drawing.names[classAt(scene(), point, slack(event))]

function edgeUnder(point, event) {
  const label = event.target.closest?.("[data-edge]")
  return label ? Number(label.dataset.edge) : edgeAt(scene(), point, slack(event) + 2)
}

/** The finger that stays is the pivot, so two that move together pan. */
function pinch(id, point) {
  const other = [...pointers].find(([key]) => key !== id)[1]
  const factor = distance(point, other) / distance(pointers.get(id), other)
  pointers.set(id, point)
  if (factor > 0 && Number.isFinite(factor)) zoom(factor, other)
}

function hover(point, event) {
  const e = nameAt(point, event) == null ? edgeUnder(point, event) : -1
  if (e !== (store.litEdges?.[0] ?? -1)) update({ litEdges: e < 0 ? null : [e] })
}

function drop(name, over, point) {
  const { width, height } = store.graphSize
  if (over != null && over !== name) act("add_edge", { names: [name, over] })
  else if (point[0] > 0 && point[0] < width && point[1] > 0 && point[1] < height) act("move_class", { name, ...world(point) })
}

function click({ name, edge: e }, point, event) {
  // A finger can't hover, so its tap lights the edge.
  if (event.pointerType === "touch") update({ litEdges: name == null && e >= 0 ? [e] : null })
  if (name != null) return pick(name)
  if (!editable()) return update({ selection: null })
  if (watching() || preparingToWatch() || store.joining) return
  const leaving = exitClass(store.drawing, e)
  if (leaving !== undefined) return pick(store.drawing.names[leaving])
  if (e >= 0) return update({ selection: { names: edgeNames(store.drawing, e) } })
  if (selectedClass() >= 0 || selectedEdge() >= 0) return update({ selection: null })
  // The second half of a double click.
  if (event.timeStamp - lastAdded.time < 400 && distance(point, lastAdded.point) < 12) return
  lastAdded = { time: event.timeStamp, point }
  act("add_class", world(point))
}

function pick(name) {
  if (store.joining) update({ joining: [...store.joining, name] })
  else if (watching()) act("watch_step", { name })
  else if (!preparingToWatch()) update({ selection: { name } })
}

export async function finishJoining() {
  const { error } = await act("add_edge", { names: store.joining })
  if (!error) update({ joining: null })
}

export function removeSelection() {
  const { selection } = store
  if (!editable()) return
  if (selectedClass() >= 0) act("remove_class", selection)
  else if (selectedEdge() >= 0) act("remove_edge", selection)
  update({ selection: null, litEdges: null })
}

const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }
let nudge = { name: null }

export function classKeys(i, event) {
  const name = store.drawing.names[i]
  if (event.key === " " || (event.key === "Enter" && !store.joining)) pick(name)
  else if (!editable()) return
  else if (event.key === "F2") update({ renaming: name })
  else if (event.key === "Delete" || event.key === "Backspace") act("remove_class", { name })
  else if (event.key in NUDGES) {
    if (nudge.name !== name) nudge = { name, gesture: newGesture() }
    setCamera(camera())
    const point = scene().centres[i].map((value, axis) => value + 10 * NUDGES[event.key][axis])
    act("move_class", { ...nudge, ...world(point) })
  } else return
  event.preventDefault()
  event.stopPropagation()
}
