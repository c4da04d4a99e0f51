// How long each class waits on average before it gives up, and what a lost item costs.

import { act, adjust } from "matchscope/core/connection"
import { field, hint, paged, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { term } from "matchscope/core/glossary"
import { store } from "matchscope/core/store"
import { selectedClass } from "matchscope/graph/scene"
import { fillsDown } from "matchscope/numbers/paste"
import { spreadRow } from "matchscope/numbers/spread"

/** @typedef {{ patience: string | null, penalty: string | null }} Texts Null where the classes differ. */

export function patienceRows() {
  const { drawing, settings, menu } = store
  if (!drawing.names.length) return hint("Each class gets a patience here.")
  const { indices, pager } = paged(drawing.names.length, menu.rates_per_page, settings.page, (/** @type {number} */ page) => adjust({ page }))
  const own = drawing.names.map((_, i) => ({ patience: drawing.patience[i] ?? "", penalty: drawing.penalties[i] ?? "0" }))
  const shared = (/** @type {keyof Texts} */ key) => (own.every((texts) => texts[key] === own[0][key]) ? own[0][key] : null)
  const spreadOf = (/** @type {number} */ i) => drawing.spreads[i] ?? "1"
  const spreads = [...new Set(drawing.exits.map(spreadOf))]
  return [
    h("div.patience-rows", { key: "patience" }, [
      h("div.rate-row.headings", h("span.name", {}), term("patience"), term("penalty")),
      h("div.rate-row.all", h("span.name", "All classes"), fields(null, { patience: shared("patience"), penalty: shared("penalty") })),
      spreads.length > 0 && spreadRow(null, spreads.length > 1 ? null : spreads[0]),
      indices.map((i) => [
        h("div.rate-row", { class: { lit: i === selectedClass() }, ...whileOver({ litClass: i }) }, h("span.name", drawing.names[i]), fields(drawing.names[i], own[i])),
        Boolean(drawing.patience[i]) && spreadRow(drawing.names[i], spreadOf(i)),
      ]),
    ]),
    h("div.row.wrap.list-end", h("span.hint.grow", `The mean wait before giving up${drawing.time_unit && `, in ${drawing.time_unit}s`}.`), pager),
  ]
}

/**
 * @param {string | null} name Null for all classes.
 * @param {Texts} texts
 */
function fields(name, { patience, penalty }) {
  const whose = name === null ? "all classes" : `class ${name}`
  const names = name === null ? [] : [name]
  return [
    field(`Patience of ${whose}`, patience ?? "", (/** @type {string} */ typed) => act("set_patience", { name, patience: typed }), {
      onpaste: fillsDown("patience", names),
      placeholder: patience === null ? "mixed" : "for ever",
      "data-tip": "Type a mean time, 5 min, 1/3 or *2, or paste a column. Empty or “for ever” never gives up.",
    }),
    field(`Penalty of ${whose}`, penalty ?? "", (/** @type {string} */ typed) => act("set_penalty", { name, penalty: typed }), {
      onpaste: fillsDown("penalty", names),
      placeholder: penalty === null ? "mixed" : "0",
      class: { idle: patience === "" },
      "data-tip": patience === "" ? "It costs nothing until there is a patience" : "What each item that gives up costs",
    }),
  ]
}
