// The five tabs under the views. Each has one page or a few, and `settings.tab` names the open page.

import { adjust } from "matchscope/core/connection"
import { button, segments } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { optionsMenu } from "matchscope/core/menu"
import { store, update } from "matchscope/core/store"
import { decisionsTab } from "matchscope/tabs/decisions"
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

/** @type {Record<string, [title: string, view: () => unknown]>} */
const PAGES = {
  edges: ["Edges", edgesTab],
  text: ["Text", textTab],
  policies: ["Policies", policiesTab],
  run: ["Run", runTab],
  decisions: ["Decisions", decisionsTab],
  steer: ["Steer", steerTab],
  watch: ["Watch", watchTab],
  whatif: ["What if", whatIfTab],
  vertices: ["Vertices", verticesTab],
  kernel: ["Kernel", kernelTab],
  optimum: ["Optimum", optimumTab],
}

/** @typedef {{ title: string, short?: string, pages: string[] }} Tab */
/** @type {Tab[]} */
const TABS = [
  { title: "Edit", pages: ["edges", "text"] },
  { title: "Choose a policy", short: "Policy", pages: ["policies", "run", "decisions", "steer"] },
  { title: "Watch", pages: ["watch"] },
  { title: "What if", pages: ["whatif"] },
  { title: "Theory", pages: ["vertices", "kernel", "optimum"] },
]

// These pages wait in the menu until they are open.
const RARE_PAGES = ["decisions", "steer"]

/**
 * The page on which each tab was left.
 * @type {Map<Tab, string>}
 */
const leftOn = new Map()

const openTab = () => TABS.find(({ pages }) => pages.includes(store.settings.tab)) ?? TABS[0]

/** @param {string} page */
const turnTo = (page) => adjust({ tab: page, rows: 0 })

/** @param {Tab} tab */
function choose(tab) {
  leftOn.set(openTab(), store.settings.tab)
  turnTo(leftOn.get(tab) ?? tab.pages[0])
}

/** @param {KeyboardEvent & { currentTarget: HTMLElement }} event */
function moveByArrow(event) {
  const step = { ArrowLeft: TABS.length - 1, ArrowRight: 1 }[event.key]
  if (!step) return
  event.preventDefault()
  const next = (TABS.indexOf(openTab()) + step) % TABS.length
  choose(TABS[next])
  event.currentTarget.querySelectorAll("button")[next].focus()
}

export function tabBar() {
  const { tab: page, tall } = store.settings
  const open = openTab()
  const tabs = TABS.map((tab) =>
    button(tab.short ? [h("span.long", tab.title), h("span.short", tab.short)] : tab.title, () => choose(tab), {
      role: "tab",
      "aria-label": tab.title,
      "aria-selected": tab === open,
      tabindex: tab === open ? 0 : -1,
    }),
  )
  const pages = open.pages.filter((name) => name === page || !RARE_PAGES.includes(name))
  const tune = () => turnTo("policies").then(() => update({ tuning: true }))
  return [
    h("div.tabs", { role: "tablist", onkeydown: moveByArrow }, tabs),
    pages.length > 1 && segments("Page", page, pages.map((name) => [name, PAGES[name][0]]), turnTo),
    optionsMenu("Tab options", [
      RARE_PAGES.map((name) => button(PAGES[name][0], () => turnTo(name))),
      button("Policies, seed and budget", tune),
      page !== "whatif" && button(tall ? "Make the tabs shorter" : "Make the tabs taller", () => adjust({ tall: !tall }), { class: { taller: true } }),
    ]),
  ]
}

export const tabBody = () => h("div.tab-body", { key: store.settings.tab, role: "tabpanel" }, PAGES[store.settings.tab][1]())
