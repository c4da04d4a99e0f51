// Everything that the views read: the server's parts, and what is only under the pointer.
// A mounted view is drawn again when a key that it read has changed.

import { patch } from "matchscope/core/dom"

const values = {}
const views = []
let reading = null
let scheduled = false

export const store = new Proxy(values, {
  get(_, key) {
    reading?.set(key, values[key])
    return values[key]
  },
})

export function update(changes) {
  Object.assign(values, changes)
  if (!scheduled) queueMicrotask(redraw)
  scheduled = true
}

export function mount(element, render) {
  views.push({ element, render, read: null })
  update({})
}

/** Run `effect` now, and again when a key that it read has changed. */
export function follow(effect) {
  mount(null, effect)
}

/** Keep `store[key]` at an element's size. `unit` is 1 at the usual type size, and grows with it. */
export function measure(element, key) {
  const report = () => {
    const unit = parseFloat(getComputedStyle(element).fontSize) / 14
    const { width, height, top } = element.getBoundingClientRect()
    update({ [key]: { width: Math.floor(width), height: Math.floor(height), top: top + scrollY, unit } })
  }
  new ResizeObserver(report).observe(element)
  report()
}

/** Remember a function's last answer, for as long as it gets the very same arguments. */
export function memo(compute) {
  let last = null
  return (...args) => {
    if (!last || args.some((arg, i) => arg !== last.args[i])) last = { args, value: compute(...args) }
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
