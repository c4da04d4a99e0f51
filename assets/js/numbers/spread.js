// How much a class's patience varies: the choice in words, and a picture of who is still waiting.

import { act } from "matchscope/core/connection"
import { field, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"

const KINDS = [
  ["", "mixed"],
  ["1", "random"],
  ["0", "fixed"],
  ["0.5", "given spread"],
]
/** @type {Record<string, string>} */
const MEANINGS = {
  "": "The classes differ.",
  1: "Random: an item is as likely to give up at any moment, however long it has waited.",
  0: "Fixed: every item waits exactly this long, like a shelf life.",
  0.5: "The spread is the standard deviation over the mean: 0 is fixed, and 1 is random.",
}
const STEPS = 300
const MEANS_SHOWN = 3

/**
 * @param {string | null} name Null for all classes.
 * @param {string | null} spread Null where the classes differ.
 */
export function spreadRow(name, spread) {
  const whose = name === null ? "all classes" : `class ${name}`
  const kind = spread === null ? "" : ["0", "1"].includes(spread) ? spread : "0.5"
  const set = (/** @type {string} */ typed) => act("set_spread", { name, spread: typed })
  return h("div.row.spread", { "data-tip": `${MEANINGS[kind]}\nThe picture is the share that would still wait, as time passes.` }, [
    spread !== null && picture(spread),
    select(`Kind of patience of ${whose}`, kind, KINDS, set),
    kind === "0.5" && field(`Spread of ${whose}`, spread, set),
  ])
}

/** @param {string} text */
function picture(text) {
  const [top, bottom = 1] = text.split("/").map(Number)
  const points = survival(top / bottom).map((share, k) => `${((36 * k) / STEPS).toFixed(1)},${(15 - 14 * share).toFixed(1)}`)
  return h("svg", { viewBox: "0 0 36 16", "aria-hidden": true }, h("polygon", { points: `0,15 0,1 ${points.join(" ")} 36,15` }))
}

/** The chance that a gamma time of mean 1 is longer than each step. @param {number} spread */
function survival(spread) {
  const times = Array.from({ length: STEPS }, (_, k) => (MEANS_SHOWN * (k + 1)) / STEPS)
  if (spread < 0.05) return times.map((time) => Number(time < 1))
  const shape = spread ** -2
  // The series of the lower incomplete gamma function, less its constant factor.
  const below = (/** @type {number} */ x) => {
    let [term, sum] = [Math.exp(shape * Math.log(x / shape) + shape - x), 0]
    for (let k = 1; k < x || term > 1e-6 * sum; k++) [sum, term] = [sum + term, (term * x) / (shape + k)]
    return sum
  }
  const all = below(shape + 8 * Math.sqrt(shape) + 8)
  return times.map((time) => Math.max(1 - below(shape * time) / all, 0))
}
