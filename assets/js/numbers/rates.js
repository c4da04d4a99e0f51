// The arrival rates: a row for each class, with the range that is stabilizable.

import { act, adjust } from "matchscope/core/connection"
import { button, field, hint, iconButton, paged, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { exactly } from "matchscope/core/format"
import { textWidth } from "matchscope/core/labels"
import { store } from "matchscope/core/store"
import { fit, hidden, selectedClass } from "matchscope/graph/scene"
import { fillsDown } from "matchscope/numbers/paste"
import { nameColumn, scaleFor, sliderAndField } from "matchscope/numbers/row"
import { ALARMING, sharesLost } from "matchscope/outcomes/shown"

/** @import { RateRange } from "matchscope/types/server" */

const LONG_NAME_EM = 11
let revealed = ""

/** Whether the list also names, adds and deletes classes. A graph with no edge is still being drawn. */
export const editingClasses = () => !hidden("editing") && (store.editingClasses ?? !store.drawing.edges.length)

export function rateRows() {
  const { drawing, settings, menu } = store
  const { indices, pager } = paged(drawing.names.length, menu.rates_per_page, settings.page, turnTo)
  const lit = selectedClass() >= 0 ? selectedClass() : settings.spotlight
  const names = indices.map((i) => drawing.names[i])
  const long = names.some((name) => textWidth(name, 1, 600) > LONG_NAME_EM)
  reveal(lit)
  return [
    indices.length > 0
      ? h("div.number-rows", { key: "rates", class: { long }, style: nameColumn(names) }, indices.map((i) => rateRow(i, i === lit)))
      : hint("Each class gets a slider here."),
    h("div.row.wrap.list-end", [
      editingClasses() && button("+ Class", () => act("add_class").then(fit)),
      indices.length > 0 && h("span.hint.grow", store.verdict?.stabilizable === null ? "No range is known to be stabilizable." : [h("span.band-key"), "stabilizable range", store.drawing.time_unit && `, in arrivals per ${store.drawing.time_unit}`]),
      pager,
    ]),
    // Last, so that no row moves when a slider sets the last of them.
    drawing.placeholders.length > 0 &&
      h("div.row.list-end", [
        h("span.hint.grow", "Dashed rates are placeholders."),
        button("Keep them", () => act("keep_rates"), { "data-tip": "Take these rates as your own" }),
      ]),
  ]
}

/** @param {number} page */
const turnTo = (page) => adjust({ page })

/**
 * Bring a class's row into sight, once: the user may then scroll away. Only the list moves, never the page.
 * @param {number} i
 */
function reveal(i) {
  const { drawing, settings, menu } = store
  const wanted = `${drawing.id} ${i}`
  if (wanted === revealed) return
  revealed = wanted
  if (!(i in drawing.names)) return
  requestAnimationFrame(async () => {
    const page = Math.floor(i / menu.rates_per_page)
    if (page !== settings.page) await turnTo(page)
    const row = document.querySelector(".rate-row.lit")
    const list = row?.closest(".scroll")
    if (!row || !list) return
    const [inner, outer] = [row.getBoundingClientRect(), list.getBoundingClientRect()]
    if (inner.top < outer.top || inner.bottom > outer.bottom) list.scrollTop += inner.top - outer.top - (outer.height - inner.height) / 2
  })
}

/**
 * @param {number} i
 * @param {boolean} lit
 */
function rateRow(i, lit) {
  const { drawing } = store
  const [name, range, editing] = [drawing.names[i], store.ranges?.[i], editingClasses()]
  const scale = scaleFor(`rate ${name}`, drawing.values[i])
  const onpaste = fillsDown("rate", [name])
  const controls = sliderAndField(
    { label: `Rate of class ${name}`, text: drawing.rates[i], value: drawing.values[i], set: (rate, gesture) => act("set_rate", { name, rate, gesture }), onpaste },
    { ...scale, low: scale.step },
    { band: range && [range.low, range.high ?? Infinity], unknown: range === undefined || range?.doubtful, tip: rangeText(range) },
  )
  return h("div.rate-row", { class: { lit, lossy: (sharesLost().get(i) ?? 0) >= ALARMING, impatient: Boolean(drawing.patience[i]), "made-up": drawing.placeholders.includes(name) }, ...whileOver({ litClass: i }) }, [
    editing ? field(`Name of class ${name}`, name, (/** @type {string} */ to) => act("rename_class", { name, to }), { class: { name: true }, onpaste }) : h("span.name", name),
    h("div.row", controls, editing && iconButton("close", `Delete class ${name}`, () => act("remove_class", { name }), { class: { quiet: true } })),
  ])
}

/** @param {RateRange | null | undefined} range */
function rangeText(range) {
  if (range === undefined) return "Its stabilizable range is not computed yet"
  if (range === null) return "No value of this rate alone makes the problem stabilizable"
  const [low, high] = range.exact
  const verdict = range.doubtful ? "Stability is not known" : "Stabilizable"
  return high ? `${verdict} for ${exactly(low)} < λ < ${exactly(high)}` : `${verdict} for λ > ${exactly(low)}`
}
