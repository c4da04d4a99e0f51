// A policy as steps and a table that staff can follow.

import { act } from "matchscope/core/connection"
import { button, cells, hint, table } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { download } from "matchscope/core/download"
import { store, update } from "matchscope/core/store"

/** @param {string} policy */
export async function showRule(policy) {
  const { result } = await act("show_rule", { policy })
  if (result) update({ rule: { ...result, policy }, dialog: "rule" })
}

export function ruleDialog() {
  if (!store.rule) return null
  const { name, steps, header, rows, is_cut, policy } = store.rule
  const save = async () => {
    const { result } = await act("export_rule", { policy })
    if (result) download(result.name, result.text, "text/csv")
  }
  return h("div.shown-rule", {}, [
    h("p.row", {}, h("b.grow", name), button("Export its rule", save)),
    h("ol", steps.map((step) => h("li", step))),
    is_cut ? hint("Its table is for a computer to follow. Export it.") : table([...header], rows.map((row) => h("tr", cells([...row])))),
  ])
}
