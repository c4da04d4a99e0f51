// Families of graphs, of any size.

import { act } from "matchscope/core/connection"
import { select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store, update } from "matchscope/core/store"

export function catalogue() {
  const { families } = store.menu
  const family = families.find(({ name }) => name === store.family) ?? families[0]
  /** @param {SubmitEvent & { target: HTMLFormElement }} event */
  const create = async (event) => {
    event.preventDefault()
    const parameters = /** @type {Record<string, string>} */ (Object.fromEntries(new FormData(event.target)))
    const { error } = await act("open_family", { name: family.name, parameters })
    // A refusal is shown in the form, and needs no notice as well.
    update(error ? { familyError: error, notice: null } : { familyError: null, dialog: null })
  }
  const choose = (/** @type {string} */ name) => update({ family: name, familyError: null })
  return h(
    "form.form",
    { onsubmit: create },
    h("label", "Family", select("Family", family.name, families.map(({ name, title }) => [name, title]), choose)),
    family.parameters.map(({ name, label, least, most, ...rest }) =>
      h("label", { key: family.name + name }, `${label} (${least} to ${most})`, [
        h("input.field", { name, created: (/** @type {HTMLInputElement} */ input) => (input.value = String(rest.default)) }),
      ]),
    ),
    h("p.error", { role: "alert" }, store.familyError),
    h("button.primary", { type: "submit" }, "Draw it"),
  )
}
