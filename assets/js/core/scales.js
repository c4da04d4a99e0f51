// Scales from values to pixels, and the axes that show them.

import { h } from "matchscope/core/dom"
import { number } from "matchscope/core/format"

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high)
export const extent = (values) => values.reduce(([a, b], v) => [Math.min(a, v), Math.max(b, v)], [Infinity, -Infinity])

/** The smallest of 1, 2 or 5 times a power of ten that is at least `value`. */
export function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value))
  return [1, 2, 5, 10].find((factor) => factor * power >= value * (1 - 1e-9)) * power
}

export function linear([low, high], [from, to]) {
  const scale = (value) => from + ((value - low) / (high - low)) * (to - from)
  scale.invert = (pixel) => low + ((pixel - from) / (to - from)) * (high - low)
  scale.ticks = (spacing) => {
    const step = roundUp(((high - low) * spacing) / Math.max(Math.abs(to - from), spacing))
    const first = Math.ceil(low / step - 1e-9)
    return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step)
  }
  return Object.assign(scale, { low, high, from, to })
}

export function logarithmic([low, high], pixels) {
  const inner = linear([Math.log10(low), Math.log10(high)], pixels)
  const scale = (value) => inner(Math.log10(value))
  scale.invert = (pixel) => 10 ** inner.invert(pixel)
  scale.ticks = (spacing) => {
    const decade = Math.abs(inner(1) - inner(0))
    if (inner.high - inner.low < 1 && decade > spacing * 2.6) {
      // Round values crowd toward the high end, so each is kept only if it clears the one before.
      const kept = []
      for (const tick of linear([low, high], pixels).ticks(spacing * 0.8)) {
        if (!kept.length || Math.abs(scale(tick) - scale(kept.at(-1))) >= spacing) kept.push(tick)
      }
      return kept
    }
    const factors = decade > spacing * 2.6 ? [1, 2, 5] : decade > spacing * 1.7 ? [1, 3] : [1]
    const stride = Math.ceil(spacing / decade)
    const ticks = []
    for (let power = Math.floor(inner.low); power <= inner.high; power++) {
      if (power % stride === 0) ticks.push(...factors.map((factor) => factor * 10 ** power))
    }
    return ticks.filter((tick) => tick >= low * 0.999 && tick <= high * 1.001)
  }
  return Object.assign(scale, { low, high, from: pixels[0], to: pixels[1] })
}

/** Ticks under `bottom`, with grid lines up to `top`. */
export const horizontalAxis = (x, top, bottom, unit) =>
  h(
    "g.axis",
    x.ticks(52 * unit).map((tick) => [
      h("line.grid", { x1: x(tick), x2: x(tick), y1: top, y2: bottom }),
      h("text.middle", { x: x(tick), y: bottom + 14 * unit }, number(tick, 6)),
    ]),
    h("line.spine", { x1: x.from, x2: x.to, y1: bottom, y2: bottom }),
  )

/** Ticks left of `left`, with grid lines across to `right`. */
export const verticalAxis = (y, left, right, unit) =>
  h(
    "g.axis",
    y.ticks(30 * unit).map((tick) => [
      h("line.grid", { x1: left, x2: right, y1: y(tick), y2: y(tick) }),
      h("text.end", { x: left - 5 * unit, y: y(tick) + 4 * unit }, number(tick, 6)),
    ]),
    h("line.spine", { x1: left, x2: left, y1: y.from, y2: y.to }),
  )

export const pathThrough = (points) =>
  points.map(([x, y], k) => `${k ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("")
