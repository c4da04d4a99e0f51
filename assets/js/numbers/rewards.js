// The rewards: a row for each edge.

import { act } from "matchscope/core/connection"
import { hint, paged, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { edgeLabel, edgeNames, exactly } from "matchscope/core/format"
import { edgeName } from "matchscope/core/names"
import { sliding } from "matchscope/core/sliding"
import { store, update } from "matchscope/core/store"
import { selectedEdge } from "matchscope/graph/scene"
import { fillsDown } from "matchscope/numbers/paste"
import { nameColumn, scaleFor, sliderAndField } from "matchscope/numbers/row"

/** @import { Scale } from "matchscope/numbers/row" */

// A reward this many times smaller than the largest could not be dragged on the shared scale.
const DWARFED = 20
// Past this many letters, an edge's classes take a line each.
const LONGEST_LINE = 20

/** @param {string} text */
function toNumber(text) {
  const [top, bottom = 1] = text.split("/").map(Number)
  return top / bottom
}

export function rewardRows() {
  const { drawing, menu } = store
  if (!drawing.edges.length) return hint("Each edge gets a reward here. Drag from one class to another to add one.")
  const { indices, pager } = paged(drawing.edges.length, menu.rows_per_page, store.rewardsPage ?? 0, (/** @type {number} */ page) => update({ rewardsPage: page }))
  const values = drawing.rewards.map(toNumber)
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1
  const selected = selectedEdge()
  return [
    h(
      "div.number-rows",
      { key: "rewards", style: nameColumn(indices.flatMap(nameLines)) },
      scales(indices.map((e) => values[e]), largest).map((scale, k) => rewardRow(indices[k], values[indices[k]], scale, indices[k] === selected)),
    ),
    h("div.row.wrap.list-end", h("span.hint.grow", `What one match pays${drawing.reward_unit && `, in ${drawing.reward_unit}`}.`), pager),
  ]
}

/** @type {Scale[]} */
let lastScales = []

/**
 * Rewards are compared with each other, so they share a scale where they can. None changes in mid-drag.
 * @param {number[]} values
 * @param {number} largest
 */
function scales(values, largest) {
  const shared = scaleFor("rewards", largest)
  if (sliding() && lastScales.length === values.length) return lastScales
  const signed = values.some((value) => value < 0)
  lastScales = values.map((value, k) => {
    const scale = value && Math.abs(value) < largest / DWARFED ? scaleFor(`reward ${k}`, Math.abs(value)) : shared
    return signed ? { ...scale, low: -scale.high } : scale
  })
  return lastScales
}

/** @param {number} e */
function nameLines(e) {
  /** @type {string[]} */
  const names = edgeNames(store.drawing, e)
  const whole = edgeName(names)
  if (whole.length <= LONGEST_LINE) return [whole]
  return [names[0], ...(names.length > 1 ? names.slice(1).map((name) => `+ ${name}`) : ["(discard)"])]
}

/**
 * @param {number} e
 * @param {number} value
 * @param {Scale} scale
 * @param {boolean} lit
 */
function rewardRow(e, value, scale, lit) {
  const { drawing, origins } = store
  const [names, text, own] = [edgeNames(drawing, e), drawing.rewards[e], origins.own_rewards[e]]
  const label = `Reward of ${edgeLabel(drawing, e)}`
  return h("div.rate-row", { class: { lit }, ...whileOver({ litEdges: [e] }) }, [
    h("span.name", nameLines(e).map((line) => h("span", line))),
    h("div.row", [
      sliderAndField({ label, text, value, set: (reward, gesture) => act("set_reward", { names, reward, gesture }), onpaste: fillsDown("reward", names) }, scale),
      own !== undefined && h("span.hint.own", own !== text && `yours: ${exactly(own, 5)}`),
    ]),
  ])
}
