// Everything that the views read: the server's parts, and what is only under the pointer.
// A mounted view is drawn again when a key that it read has changed.

import { patch } from "matchscope/core/dom"

/** @import { Sizes, Store } from "matchscope/types/page" */
/** @typedef {Map<keyof Store, unknown>} Reads */

const values = /** @type {Store} */ ({})
/** @type {{ element: Element | null, render: () => unknown, read: Reads | null }[]} */
const views = []
/** @type {Reads | null} */
let reading = null
let scheduled = false

/** @type {Store} */
export const store = new Proxy(values, {
  get(_, /** @type {keyof Store} */ key) {
    reading?.set(key, values[key])
    return values[key]
  },
})

/** @param {Partial<Store>} changes */
export function update(changes) {
  Object.assign(values, changes)
  if (!scheduled) queueMicrotask(redraw)
  scheduled = true
}

/**
 * @param {Element | null} element
 * @param {() => unknown} render
 */
export function mount(element, render) {
  views.push({ element, render, read: null })
  update({})
}

/**
 * Run `effect` now, and again when a key that it read has changed.
 * @param {() => unknown} effect
 */
export function follow(effect) {
  mount(null, effect)
}

/**
 * Keep `store[key]` at an element's size.
 * @param {Element} element
 * @param {keyof Sizes} key
 */
export function measure(element, key) {
  const report = () => {
    const unit = parseFloat(getComputedStyle(element).fontSize) / 14
    const { width, height, top } = element.getBoundingClientRect()
    update({ [key]: { width: Math.floor(width), height: Math.floor(height), top: top + scrollY, unit } })
  }
  new ResizeObserver(report).observe(element)
  report()
}

/**
 * Remember a function's last answer, for as long as it gets the very same arguments.
 * @template {unknown[]} Args
 * @template Value
 * @param {(...args: Args) => Value} compute
 * @returns {(...args: Args) => Value}
 */
export function memo(compute) {
  /** @type {{ args: Args, value: Value } | null} */
  let last = null
  return (...args) => {
    if (!last || args.some((arg, i) => arg !== last?.args[i])) last = { args, value: compute(...args) }
    return last.value
  }
}

function redraw() {
  scheduled = false
  for (const view of views) {
    if (view.read && [...view.read].every(([key, value]) => values[key] === value)) continue
    view.read = reading = new Map()
    try {
      const content = view.render()
      reading = null
      if (view.element) patch(view.element, [content].flat(Infinity))
    } catch (error) {
      // One broken view must not freeze the others.
      console.error(error)
    }
    reading = null
  }
}
