// The tabs under the three views.

import { adjust } from "matchscope/core/connection"
import { button, iconButton } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store } from "matchscope/core/store"
import { edgesTab } from "matchscope/tabs/edges"
import { kernelTab } from "matchscope/tabs/kernel"
import { optimumTab } from "matchscope/tabs/optimum"
import { policiesTab } from "matchscope/tabs/policies"
import { runTab } from "matchscope/tabs/run"
import { steerTab } from "matchscope/tabs/steer"
import { textTab } from "matchscope/tabs/text"
import { verticesTab } from "matchscope/tabs/vertices"
import { watchTab } from "matchscope/tabs/watch"
import { whatIfTab } from "matchscope/tabs/whatif"

const TABS = {
  vertices: ["Vertices", verticesTab],
  edges: ["Edges", edgesTab],
  kernel: ["Kernel", kernelTab],
  optimum: ["Optimum", optimumTab],
  policies: ["Policies", policiesTab],
  run: ["Run", runTab],
  watch: ["Watch", watchTab],
  steer: ["Steer", steerTab],
  whatif: ["What if", whatIfTab],
  text: ["Text", textTab],
}

function moveByArrow({ key, currentTarget }) {
  const names = Object.keys(TABS)
  const step = { ArrowLeft: names.length - 1, ArrowRight: 1 }[key]
  if (!step) return
  const next = (names.indexOf(store.settings.tab) + step) % names.length
  adjust({ tab: names[next], rows: 0 })
  currentTarget.children[next].focus()
}

export function tabBar() {
  const { tab, tall } = store.settings
  const tabButton = ([name, [title]]) =>
    button(title, () => adjust({ tab: name, rows: 0 }), { role: "tab", "aria-selected": name === tab, tabindex: name === tab ? 0 : -1 })
  return [
    h("div.tabs", { role: "tablist", onkeydown: moveByArrow }, Object.entries(TABS).map(tabButton)),
    iconButton(tall ? "down" : "up", tall ? "Make the tabs shorter" : "Make the tabs taller", () => adjust({ tall: !tall })),
  ]
}

export const tabBody = () => h("div.tab-body", { key: store.settings.tab, role: "tabpanel" }, TABS[store.settings.tab][1]())
