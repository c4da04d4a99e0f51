// Whether one of the problem's sliders is being dragged. Scales and layouts hold still meanwhile.

import { newGesture } from "matchscope/core/connection"
import { store, update } from "matchscope/core/store"

// Milliseconds.
const REST = 250

/** @type {number | null} */
let gesture = null
let lastStep = -Infinity

/** A view that asks is drawn again once the drag has ended. */
export function sliding() {
  void store.slideEnded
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

/** @param {Promise<unknown> | undefined} answered That of the drag's last step. */
export async function endSlide(answered) {
  gesture = null
  await answered
  update({ slideEnded: newGesture() })
}

/**
 * A function that keeps, through a drag, the answer that it gave before.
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
