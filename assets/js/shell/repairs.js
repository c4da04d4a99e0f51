// The repairs of a problem that is not stabilizable. Each shows all that it would change before it is made.

import { act, adjust } from "matchscope/core/connection"
import { button, hint } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store, update } from "matchscope/core/store"
import { hidden } from "matchscope/graph/scene"

/** @type {Record<string, string>} */
const TITLES = { patience: "Let items give up", rates: "Change the rates", discard: "Allow discards", edge: "Add an edge" }

const offers = () => (hidden("editing") ? [] : (store.verdict?.repairs ?? []))
const close = () => update({ repair: null })

/** The repair that the user is looking at. It lapses with the drawing that it was opened on. */
export function previewedRepair() {
  const { repair } = store
  return repair && repair.drawing === store.drawing ? offers().find(({ kind }) => kind === repair.kind) : undefined
}

export function repairButtons() {
  const open = previewedRepair()?.kind
  const buttons = offers().map(({ kind, caution }) =>
    button(TITLES[kind], () => update({ repair: kind === open ? null : { kind, drawing: store.drawing } }), {
      class: { repair: true, doubtful: caution },
      "aria-expanded": kind === open,
    }),
  )
  return buttons.length > 0 && h("div.row.wrap.repairs", buttons)
}

export function repairPreview() {
  const offer = previewedRepair()
  if (!offer) return null
  const { kind, changes, caution } = offer
  const onkeydown = (/** @type {KeyboardEvent} */ { key }) => key === "Escape" && close()
  const make = async () => {
    const { error } = await act("repair", { kind, shown: changes })
    close()
    if (!error && kind === "patience") adjust({ numbers: "patience" })
  }
  const created = (/** @type {HTMLElement} */ element) => element.focus({ preventScroll: true })
  return h("div.repair-preview", { key: kind, role: "group", "aria-label": "Proposed repair", tabindex: -1, created, onkeydown }, [
    h("b", "This would make it stabilizable:"),
    h("ul", changes.map((change) => h("li", change))),
    kind === "patience" && hint("This is only a first guess. Type your own in the Patience list, which opens next."),
    caution && h("p.caution", caution),
    h("div.row", button("Make this change", make, { class: { primary: true } }), button("Cancel", close)),
  ])
}
