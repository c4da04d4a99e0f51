// Whether one of the problem's sliders is being dragged. Scales and layouts hold still meanwhile.

import { newGesture } from "matchscope/core/connection"
import { store, update } from "matchscope/core/store"

// Milliseconds.
const REST = 250

/** @type {number | null} */
let gesture = null
let lastStep = -Infinity
let noticed = false

/** A view that asks is drawn again once the drag has ended. */
export function sliding() {
  void store.slideEnded
  noticed ||= gesture !== null
  return gesture !== null
}

/** The gesture that a slider's step belongs to. */
export function slide() {
  lastStep = performance.now()
  gesture ??= newGesture()
  return gesture
}

/** Resolves once the sliders rest, for work that would take the cores from a drag. */
export async function rested() {
  while (performance.now() - lastStep < REST) await new Promise((resolve) => setTimeout(resolve, REST / 2))
}

export function endSlide() {
  if (noticed) update({ slideEnded: newGesture() })
  gesture = null
  noticed = false
}

/** When a slider last moved, by the page's clock. */
export const slidAt = () => lastStep

/**
 * Wraps `compute` so that, during a drag, it returns its last value from before the drag.
 * @template Value
 * @param {() => Value} compute
 * @returns {() => Value}
 */
export function heldInSlide(compute) {
  /** @type {{ value: Value } | null} */
  let last = null
  return () => {
    if (!sliding() || !last) last = { value: compute() }
    return last.value
  }
}
