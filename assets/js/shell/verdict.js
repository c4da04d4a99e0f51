// The verdict with its reason and repairs, and the scenario's note.

import { act } from "matchscope/core/connection"
import { button } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { meaning } from "matchscope/core/glossary"
import { store, update } from "matchscope/core/store"
import { hasOutcomes, headline } from "matchscope/outcomes/shown"
import { repairButtons, repairPreview } from "matchscope/shell/repairs"

export function verdictBar() {
  const { verdict, theory } = store
  const stop = theory.busy && h("span.computing", "Computing… ", button("Stop", () => act("stop_theory")))
  if (!verdict) return [h("div.verdict", h("span.reason", theory.error ?? "Analysing the graph…")), stop, warning()]
  const { stabilizable, plain, reason, cause } = verdict
  const looks = { good: stabilizable, bad: stabilizable === false && cause !== "empty" }
  const title = stabilizable === null ? "Not known" : stabilizable ? "Stabilizable" : `Not stabilizable${cause === "empty" ? " yet" : ""}`
  const outcome = hasOutcomes() && headline()
  const heading = outcome
    ? h("strong.outcome", { class: { bad: outcome.bad }, "data-tip": `${title}\n${plain}` }, outcome.tag)
    : h("strong", { class: looks, "data-tip": meaning("stabilizable") }, title)
  const said = outcome
    ? h("span.reason", {}, outcome.words, stabilizable === null && " Stability is not proved.")
    : h("span.reason", { "data-tip": reason === plain ? null : reason }, plain)
  return [
    // An outcome changes with every look at its run, which a screen reader should not follow.
    h("div.verdict", { role: outcome ? null : "status" }, heading, " ", words(said)),
    stop,
    repairButtons(),
    warning(),
    repairPreview(),
  ]
}

/** On a line of its own, so that it is never cut short. */
const warning = () => Boolean(store.drawing.warning) && h("p.made-up-warning", { role: "note" }, store.drawing.warning)

/**
 * The reason, then the note, unless a lesson says what to notice. What the bar has no room for opens on a click.
 * @param {unknown} reason
 */
function words(reason) {
  const { drawing, origins, lesson, noteOpen } = store
  const flip = () => update({ noteOpen: !noteOpen })
  const onkeydown = (/** @type {KeyboardEvent} */ { key }) => key === "Enter" && flip()
  return h("p.grow", { class: { open: noteOpen }, tabindex: 0, onclick: flip, onkeydown }, [
    reason,
    " ",
    drawing.notes && !lesson && h("span.note", origins.note_predates_edits && h("i", "Before your changes: "), drawing.notes),
  ])
}
