// The arrival rates: a slider and a field for each class, with the range that is stabilizable.

import { act, adjust, newGesture } from "matchscope/core/connection"
import { button, field, hint, iconButton, paged } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { exactly } from "matchscope/core/format"
import { term } from "matchscope/core/glossary"
import { clamp, extent, roundUp } from "matchscope/core/scales"
import { store, update } from "matchscope/core/store"
import { fit, hidden } from "matchscope/graph/scene"

const STEPS = 100
let scale = { drawing: null, top: 1 }
let gesture = null

/** All sliders share one scale, which never changes in the middle of a drag. */
function sliderTop({ id, values }) {
  void store.slideEnded // Read, so that the sliders are drawn again once the scale may change.
  const largest = extent(values)[1]
  const fits = scale.drawing === id && largest < scale.top && largest > scale.top / 8
  if (!fits && !gesture) scale = { drawing: id, top: roundUp(1.6 * largest) }
  return scale.top
}

const pageOfRates = () => paged(store.drawing.names.length, store.menu.rates_per_page, store.settings.page, (page) => adjust({ page }))

export const ratesHeader = () => [
  h("h2", term("arrival rates", "Rates λ")),
  button("By degree", () => act("degree_rates"), { "data-tip": "Rates proportional to degree: stabilizable whenever the graph allows it" }),
  button("Uniform", () => act("uniform_rates"), { "data-tip": "Every class at rate 1" }),
  !hidden("editing") && button("+ Class", () => act("add_class").then(fit)),
]

export function rateRows() {
  const { drawing } = store
  if (!drawing.names.length) return hint("Each class gets a slider here.")
  const { indices, pager } = pageOfRates()
  const top = sliderTop(drawing)
  const letters = Math.min(Math.max(...indices.map((i) => drawing.names[i].length)), 9)
  return [
    indices.map((i) => rateRow(drawing, i, top, letters)),
    h("div.row", h("span.hint.grow", h("span.band-key"), " stabilizable, with the other rates fixed"), pager),
  ]
}

function rateRow(drawing, i, top, letters) {
  const name = drawing.names[i]
  const step = top / STEPS
  const range = store.ranges?.[i]
  const percent = (rate) => `${clamp((100 * (rate - step)) / (top - step), 0, 100)}%`
  const locked = hidden("editing")
  const slide = ({ target }) => {
    target.editing = true
    gesture ??= newGesture()
    target.sent = act("set_rate", { name, rate: Number(Number(target.value).toPrecision(12)), gesture })
  }
  const release = async ({ target }) => {
    gesture = null
    await target.sent
    target.editing = gesture !== null
    update({ slideEnded: newGesture() })
  }
  return h(
    "div.rate-row",
    field(`Name of class ${name}`, name, (to) => act("rename_class", { name, to }), { class: { name: true }, style: `--letters: ${letters}`, disabled: locked }),
    h("input.rate-slider", {
      type: "range",
      class: { unknown: range === undefined },
      "aria-label": `Rate of class ${name}, slider`,
      min: Number(step.toPrecision(12)),
      max: top,
      step: Number(step.toPrecision(12)),
      value: drawing.values[i],
      style: range ? `--from: ${percent(range.low)}; --to: ${percent(range.high ?? top)}` : "--from: 0%; --to: 0%",
      "data-tip": rangeText(range),
      oninput: slide,
      onchange: release,
      onpointerup: release,
    }),
    field(`Rate of class ${name}`, drawing.rates[i], (rate) => act("set_rate", { name, rate })),
    !locked && iconButton("close", `Delete class ${name}`, () => act("remove_class", { name }), { class: { quiet: true } }),
  )
}

function rangeText(range) {
  if (range === undefined) return "Its stabilizable range is not computed yet"
  if (range === null) return "No value of this rate alone makes the problem stabilizable"
  const [low, high] = range.exact
  return high ? `Stabilizable for ${exactly(low)} < λ < ${exactly(high)}` : `Stabilizable for λ > ${exactly(low)}`
}
