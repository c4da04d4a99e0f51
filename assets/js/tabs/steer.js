// Steering to any point of the polytope: dropped, typed, or chosen by a goal.

import { act, adjust } from "matchscope/core/connection"
import { button, cells, hint, select, table } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { count, dust, edgeLabel, edgeList, number, ratesInWords } from "matchscope/core/format"
import { term } from "matchscope/core/glossary"
import { diverges } from "matchscope/core/marks"
import { store, update } from "matchscope/core/store"
import { delayText, STATUS_WORDS } from "matchscope/curves/points"
import { exactCell } from "matchscope/tabs/vertices"

const GAINS = [0.01, 0.1, 1].map((gain) => [String(gain), String(gain)])
const MOST_COLUMNS = 30

async function steerToTyped(event) {
  event.preventDefault()
  const text = event.target.elements.rates.value
  const { result } = await act("steer_to_typed", { text, nearest: event.submitter?.name === "nearest" })
  update({ refusal: result && { ...result, text, drawing: store.drawing, probe: String(store.settings.probe) } })
}

export function steerTab() {
  const { verdict, drawing, steer, settings } = store
  if (drawing.exits.length) return hint("Steering needs items that wait for ever: no policy chooses who gives up.")
  if (!verdict?.stabilizable) return hint("Steering needs a stabilizable problem.")
  if (verdict.dimension === 0) return hint("There is a single solution, so there is nowhere to steer.")
  const order = edgeList(drawing, [...drawing.edges.keys()], 8)
  const goal = (text, name, tip) => button(text, () => act("steer_to_goal", { goal: name }), { "data-tip": tip })
  return [
    h("form.row.wrap", { onsubmit: steerToTyped }, [
      h("span.tag.warning", { "data-tip": "The steer policy works in experiments, but has no proof." }, "experimental"),
      h("input.field.grid", { name: "rates", "aria-label": "Wished-for edge rates", placeholder: `rates of ${order}`, autocomplete: "off" }),
      h("button.primary", { type: "submit" }, "Steer"),
      h("button", { type: "submit", name: "nearest", "data-tip": "Steer to the point of the polytope nearest to the typed rates" }, "Nearest"),
      goal("Maximin", "maximin", "The point whose smallest rate is largest"),
      goal("Fair", "fair", "The proportionally fair point, where Σ log μ is largest"),
      h("label", term("gain", "Gain"), " ", select("Gain", String(settings.gain), GAINS, (gain) => adjust({ gain: Number(gain) }))),
      steer && button("Clear", () => adjust({ probe: [] })),
    ]),
    refusal(),
    steer ? progress(steer, drawing) : hint("Click inside the polytope, drag the ", term("probe"), ", or type a rate for each edge."),
  ]
}

function refusal() {
  const { refusal, drawing } = store
  if (refusal?.drawing !== drawing || refusal.probe !== String(store.settings.probe)) return null
  const accept = () => act("steer_to_typed", { text: refusal.text, nearest: true }).then(() => update({ refusal: null }))
  return h("div.row", { role: "alert" }, h("span.error", refusal.message), button("Steer there", accept))
}

function progress({ target, run, error }, drawing) {
  const shown = target.edges.slice(0, MOST_COLUMNS)
  const reached = ratesInWords(run?.rates ?? [], 4)
  const status = run && h("span.tag", { class: { warning: diverges(run) }, "data-tip": run.note }, STATUS_WORDS[run.status])
  return [
    h("p.steer-status", [
      error && h("span.error", error),
      run && ["Delay ", h("b", delayText(run)), ". Distance to the probe ", h("b", dust(run.distance, Math.hypot(...target.values)) ?? number(run.distance, 2)), ` after ${count(run.arrivals)} arrivals. `, status],
      run && diverges(run) && h("span.error", " The rule fails here: try a point further inside, or a lower gain."),
    ]),
    table(["edge", ...shown.map((e) => edgeLabel(drawing, e))], [
      h("tr", cells(["probe", ...shown.map((_, k) => exactCell(target.exact[k]))])),
      h("tr", cells(["reached", ...shown.map((e) => reached[e] ?? "–")])),
    ]),
  ]
}
