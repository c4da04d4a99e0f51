// Numbers and names, written for people.

import { edgeName, shortNames } from "matchscope/core/names"

const digitsAs = (glyphs) => (value) => String(value).replace(/[\d-]/g, (c) => glyphs["0123456789-".indexOf(c)])
export const subscript = digitsAs("₀₁₂₃₄₅₆₇₈₉₋")
export const superscript = digitsAs("⁰¹²³⁴⁵⁶⁷⁸⁹⁻")

// Made once: `toLocaleString` makes one at every call, which took a fifth of a redraw.
const withCommas = new Intl.NumberFormat("en").format

export const alpha = (axis) => `α${subscript(axis + 1)}`
export const minus = (text) => String(text).replace(/^-/, "−")
export const plural = (count, one, many = `${one}s`) => `${withCommas(count)} ${count === 1 ? one : many}`

const NUMBER = /(?<![\p{L}\d])[−-]?\d[\d.,/]*(?:e[+-]?\d+|×10)?[⁻⁰¹²³⁴-⁹]*/gu

/** A cut never falls inside a number, which would then read as another one. A name that starts with one has no choice. */
export function shorten(text, most) {
  if (text.length <= most) return text
  const split = [...text.matchAll(NUMBER)].find((found) => found.index < most - 1 && found.index + found[0].length > most - 1)
  return `${text.slice(0, split?.index || most - 1)}…`
}

export function number(value, digits = 3) {
  if (value == null) return "–"
  const size = Math.abs(value)
  if (size === 0 || (size >= 1e-3 && size < 1e5)) return minus(Number(value.toPrecision(digits)))
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e").map(Number)
  return `${mantissa === 1 ? "" : `${minus(mantissa)}×`}10${superscript(exponent)}`
}

// A result this far below the size of its kind is rounding error, or too small to matter.
const DUST = 1e-9

/** "≈0" for a computed value that is dust beside `size`, and otherwise null. */
export const dust = (value, size) => (value && Math.abs(value) < DUST * Math.abs(size) ? "≈0" : null)

/** Computed rates, each beside the largest. @param {readonly number[]} rates */
export function ratesInWords(rates, digits = 3) {
  const top = rates.reduce((most, rate) => Math.max(most, Math.abs(rate)), 0)
  return rates.map((rate) => dust(rate, top) ?? number(rate, digits))
}

/** An exact number where it is short enough to read, and otherwise its rounding, marked as one. */
export function exactly(text, most = 9) {
  if (text.length <= most) return minus(text)
  const [top, bottom = 1] = text.split("/").map(Number)
  const value = top / bottom
  return `${Number(value.toPrecision(4)) === value ? "" : "≈"}${number(value, 4)}`
}

export function count(value) {
  for (const [size, word] of [[1e12, "trillion"], [1e9, "billion"], [1e6, "million"]]) {
    if (value >= size) return `${number(value / size)} ${word}`
  }
  return withCommas(value)
}

/** The length of a vector of rates: the edges, then an exit for each impatient class. */
export const rateCount = (drawing) => drawing.edges.length + drawing.exits.length

/** The class whose items give up along `e`, or undefined if `e` is an edge. */
export const exitClass = (drawing, e) => drawing.exits[e - drawing.edges.length]

/** What an item of class `i` earns by giving up: minus its penalty. */
export function exitReward(drawing, i) {
  const penalty = drawing.penalties[i] ?? "0"
  return penalty === "0" ? penalty : `-${penalty}`.replace("--", "")
}

export const edgeNames = (drawing, e) => (drawing.edges[e] ?? [exitClass(drawing, e)]).map((i) => drawing.names[i])

function edgeWith(names, drawing, e) {
  return e < drawing.edges.length ? edgeName(drawing.edges[e].map((i) => names[i])) : `${names[exitClass(drawing, e)]} gives up`
}

export const edgeInFull = (drawing, e) => edgeWith(drawing.names, drawing, e)

export function edgeLabel(drawing, e) {
  // Every name is as short as the longest needs to be, so that a list of edges reads evenly.
  const { listed } = shortNames(drawing.names)
  return edgeWith(listed, drawing, e)
}

export function edgeList(drawing, edges, most = 3) {
  const labels = edges.slice(0, most).map((e) => edgeLabel(drawing, e))
  return labels.join(", ") + (edges.length > most ? ` +${edges.length - most}` : "")
}
