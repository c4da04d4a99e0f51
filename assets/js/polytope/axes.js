// The names of the polytope's axes, and the menu that chooses them. An axis is known by its key in the setting `plane`.

import { adjust } from "matchscope/core/connection"
import { segments } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { alpha, edgeInFull, edgeLabel, exitClass, shorten } from "matchscope/core/format"
import { meaning } from "matchscope/core/glossary"
import { store } from "matchscope/core/store"
import { perText } from "matchscope/core/units"

const MOST_LISTED = 200
const SLOTS = ["Across", "Up", "Depth"]
/** @type {Record<string, string>} */
const TOTALS = { reward: "total reward", discards: "total discards", lost: "total giving up" }

/** @param {string} key */
const isKernel = (key) => key.startsWith("alpha:")
/** @param {string} key */
const isShare = (key) => key.startsWith("share:")
/** @param {string} key */
const indexIn = (key) => Number(key.split(":")[1])
/** @param {string} key */
const isExit = (key) => exitClass(store.drawing, indexIn(key)) !== undefined

/** @param {string[]} axes */
export const allKernel = (axes) => axes.every(isKernel)

/** @param {string} key */
export function axisName(key, inFull = false) {
  if (isKernel(key)) return alpha(indexIn(key))
  if (key in TOTALS) return TOTALS[key]
  if (isShare(key)) return `% of ${store.drawing.names[indexIn(key)]} lost`
  return `rate ${isExit(key) ? "at which" : "of"} ${(inFull ? edgeInFull : edgeLabel)(store.drawing, indexIn(key))}`
}

/** @param {string} key */
export function axisMeaning(key) {
  if (isKernel(key)) return "A way to shift matches between edges. The Theory tab's Kernel page spells it out."
  if (isShare(key)) return "The share of this class's items that give up or are discarded. A goal on it is drawn as a line."
  const reward = `What all the matches earn${store.drawing.penalties.length ? ", less the penalties" : ""}`
  const totals = { reward, discards: "Items that are discarded", lost: "Items that give up waiting" }
  return `${totals[/** @type {keyof typeof totals} */ (key)] ?? (isExit(key) ? "Items of this class that give up waiting" : "Matches on this edge")}, ${perText(store.drawing.time_unit)}.`
}

/** @param {string[]} axes */
const show = (axes) => adjust(allKernel(axes) ? { axes: axes.map(indexIn), plane: [] } : { axes: [], plane: axes, slice: false, map: "none" })

/**
 * @param {string[]} chosen
 * @param {number} dimension
 */
export function axisChoices(chosen, dimension) {
  const { drawing, settings } = store
  const discards = drawing.edges.some((edge) => edge.length === 1)
  /** @type {(kind: string, count: number, first?: number) => string[]} */
  const listed = (kind, count, first = 0) => [
    ...new Set([
      ...Array.from({ length: Math.min(count, MOST_LISTED) }, (_, k) => `${kind}:${first + k}`),
      ...chosen.filter((key) => key.startsWith(kind) && indexIn(key) >= first && indexIn(key) < first + count),
    ]),
  ]
  /** @type {(label: string, keys: string[]) => unknown} */
  const group = (label, keys) => h("optgroup", { label }, keys.map((value) => h("option", { value }, shorten(axisName(value, true), 70))))
  const losing = [...new Set([...drawing.exits, ...drawing.edges.filter((edge) => edge.length === 1).flat()])].sort((i, j) => i - j)
  const shares = losing.map((i) => `share:${i}`).filter((key, k) => k < MOST_LISTED || chosen.includes(key))
  const options = [
    group("Totals", ["reward", ...(discards ? ["discards"] : []), ...(drawing.exits.length ? ["lost"] : [])]),
    shares.length > 0 && group("Shares lost", shares),
    group("Edges", listed("edge", drawing.edges.length)),
    drawing.exits.length > 0 && group("Giving up", listed("edge", drawing.exits.length, drawing.edges.length)),
    group("Kernel coordinates", listed("alpha", dimension)),
  ]
  /** @type {(slot: number, key: string) => unknown} */
  const choose = (slot, key) => {
    // Choosing an axis that is in use swaps the two.
    const axes = chosen.map((axis) => (axis === key ? chosen[slot] : axis))
    axes[slot] = key
    return show(axes.filter(Boolean))
  }
  const modes = [["projection", "Project", meaning("projection")], ["slice", "Slice", meaning("slice")]]
  return [
    SLOTS.slice(0, Math.min(dimension, chosen.length + 1)).map((name, slot) => {
      const onchange = (/** @type {{ target: HTMLSelectElement }} */ { target }) => choose(slot, target.value)
      const none = (slot === 2 || slot === chosen.length) && h("option", { value: "" }, "none")
      return h("label", name, h("select.axis-choice", { "aria-label": `${name} axis`, value: chosen[slot] ?? "", onchange }, none, options))
    }),
    chosen.length < dimension &&
      segments("View", store.polytope?.mode, modes, (/** @type {string} */ mode) =>
        // A slice keeps the other kernel coordinates still, so it is drawn on kernel axes.
        adjust(mode === "slice" ? { slice: true, plane: [] } : { slice: false }),
      ),
    (settings.axes.length > 0 || settings.plane.length > 0) &&
      h("button", { type: "button", onclick: () => adjust({ axes: [], plane: [], slice: false }) }, "Back to the first axes"),
  ]
}
