// The graph's current camera, scene and selection.

import { edgeNames } from "matchscope/core/format"
import { store, update } from "matchscope/core/store"
import { fittedCamera, outlineOf, toWorld } from "matchscope/graph/outline"
import { sceneOf } from "matchscope/graph/shapes"

// The most that the card's height changes by when the verdict above it gains or loses lines.
const REFLOW_PIXELS = 30
const middle = ({ top, height }) => top + height / 2
const fitted = () => fittedCamera(outlineOf(store.drawing), store.graphSize)

/** The graph fits its card until the user touches it, and again for each new drawing or layout. */
export function camera() {
  const { graphCamera, drawing, graphSize } = store
  const before = graphCamera?.drawing === drawing.id && graphCamera.size
  const holds = before?.width === graphSize.width && Math.abs(before.height - graphSize.height) <= REFLOW_PIXELS * graphSize.unit
  if (!holds) return fitted()
  // The classes keep their place on the page, since the user may be aiming at one.
  const { y, scale, stretch } = graphCamera
  return { ...graphCamera, y: y + (middle(graphSize) - middle(before)) / (scale * stretch) }
}

export const setCamera = (view) =>
  update({ graphCamera: { ...view, drawing: store.drawing.id, size: store.graphSize } })

export const fit = () => update({ graphCamera: null })

export function isFitted() {
  const [now, whole] = [camera(), fitted()]
  return Math.abs(now.scale / whole.scale - 1) < 0.1 && Math.hypot(now.x - whole.x, (now.y - whole.y) * now.stretch) * now.scale < REFLOW_PIXELS
}

export function zoom(factor, point = [store.graphSize.width / 2, store.graphSize.height / 2]) {
  const before = camera()
  const scale = before.scale * factor
  const relative = scale / fitted().scale
  if (factor > 1 ? relative > 200 : relative < 0.05) return
  const pivot = toWorld(point, before, store.graphSize)
  setCamera({ ...before, x: pivot.x + (before.x - pivot.x) / factor, y: pivot.y + (before.y - pivot.y) / factor, scale })
}

export function scene() {
  const { x, y, scale, stretch } = camera()
  return sceneOf(outlineOf(store.drawing), x, y, scale, stretch, store.graphSize)
}

/** The selection is kept by name, so it lapses by itself when its class or edge goes. */
export const selectedClass = () => store.drawing.names.indexOf(store.selection?.name)

export function selectedEdge() {
  const { drawing, selection } = store
  if (!selection?.names) return -1
  const wanted = JSON.stringify(selection.names)
  return drawing.edges.findIndex((_, e) => JSON.stringify(edgeNames(drawing, e)) === wanted)
}

export const hidden = (part) => store.settings.present && store.settings.hide.includes(part)
export const watching = () => store.settings.tab === "watch" && !!store.watch?.queues
/** A click meant as an arrival must not edit the graph meanwhile. */
export const preparingToWatch = () => store.settings.tab === "watch" && store.drawing.edges.length > 0 && !watching() && !store.watch?.error
