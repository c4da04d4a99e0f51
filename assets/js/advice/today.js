// How the user matches today: each class's partners, dragged into order.

import { act, adjust } from "matchscope/core/connection"
import { button, hint, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store } from "matchscope/core/store"

const RULES = [["priority", "the first partner on its list"], ["longest", "the longest queue"], ["fcfm", "whoever has waited longest"]]

/** @type {{ name: string, edge: number } | null} */
let dragged = null

export function todaysRule() {
  const { settings, asked, drawing } = store
  const rules = RULES.some(([name]) => name === settings.today) ? RULES : [...RULES, [settings.today, settings.today]]
  const lists = settings.today === "priority"
  return h("div.today", {}, [
    h("label", "An arriving item is matched at once with ", select("Today's rule", settings.today, rules, (/** @type {string} */ today) => adjust({ today }))),
    lists && !asked.order && hint("This graph has too many edges to order by hand, so each list goes by reward."),
    lists && asked.order && [
      hint("Drag a partner along its row, or click it to move it forward. At first, the best reward comes first."),
      asked.order.map((edges, i) => h("div.partners", {}, h("b", drawing.names[i]), h("div", edges.map((edge, place) => partner(i, edge, place))))),
      settings.order.length > 0 && button("Order by reward again", () => adjust({ order: [] })),
    ],
  ])
}

/** @type {(i: number, edge: number, place: number) => unknown} */
function partner(i, edge, place) {
  const { names, edges } = store.drawing
  const name = names[i]
  const others = edges[edge].toSpliced(edges[edge].indexOf(i), 1)
  const counts = [...new Set(others)].map((j) => [others.filter((k) => k === j).length, j])
  const text = counts.map(([count, j]) => (count > 1 ? `${count} × ` : "") + names[j]).join(" + ") || "discard it"
  const forward = () => act("move_partner", { name, edge, place: Math.max(place - 1, 0) })
  return h("span.partner", {
    role: "button",
    tabindex: 0,
    draggable: "true",
    onclick: forward,
    onkeydown: (/** @type {KeyboardEvent} */ { key }) => [" ", "Enter"].includes(key) && forward(),
    ondragstart: (/** @type {DragEvent} */ event) => {
      dragged = { name, edge }
      event.dataTransfer?.setData("text/plain", text)
    },
    ondrop: (/** @type {DragEvent} */ event) => {
      event.preventDefault()
      if (dragged?.name === name) act("move_partner", { ...dragged, place })
      dragged = null
    },
  }, h("span.hint", `${place + 1} `), text)
}
