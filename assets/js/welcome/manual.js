// The manual. Each page comes from the server when it is asked for.

import { act } from "matchscope/core/connection"
import { button, hint, iconButton, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store, update } from "matchscope/core/store"

const FIRST_PAGE = "tutorial"

/** @type {{ page: string, top: number }[]} */
let trail = []

const article = () => document.querySelector(".manual article")

export function openManual() {
  trail = []
  return show(store.manual?.name ?? FIRST_PAGE, "")
}

/**
 * @param {string} page
 * @param {string | number} place A heading's anchor, or pixels from the top.
 */
async function show(page, place) {
  const { result } = await act("read_manual", { page })
  if (!result) return
  update({ manual: result, dialog: "manual" })
  // The redraw is already queued, so it comes first.
  await Promise.resolve()
  article()?.scrollTo(0, typeof place === "number" ? place : 0)
  article()?.querySelector(`[data-anchor="${CSS.escape(String(place))}"]`)?.scrollIntoView()
}

/** @param {string} page */
function turnTo(page, anchor = "") {
  if (store.manual) trail.push({ page: store.manual.name, top: article()?.scrollTop ?? 0 })
  return show(page, anchor)
}

function goBack() {
  const last = trail.pop()
  if (last) show(last.page, last.top)
}

export function manual() {
  if (!store.manual) return null
  const { name, contents, body } = store.manual
  return [
    h("nav", { "aria-label": "Pages" }, [
      iconButton("left", "Back", goBack, { disabled: !trail.length, "data-tip": null }),
      select("Manual page", name, contents.map((entry) => [entry.name, entry.title]), turnTo),
      contents.map((entry) => button(entry.title, () => turnTo(entry.name), { class: { entry: true }, "aria-current": entry.name === name })),
    ]),
    h("article", { tabindex: 0, autofocus: true }, [
      h("div", { key: name }, body.map(element)),
      hint("The theory is from Comte, Mathieu, Varma and Bušić, ", h("i", "Online Stochastic Matching: A Polytope Perspective"), "."),
    ]),
  ]
}

/**
 * @param {string | [string, Record<string, string>, ...any[]]} node
 * @returns {unknown}
 */
function element(node) {
  if (typeof node === "string") return node
  const [tag, attributes, ...children] = node
  const inside = children.map(element)
  if (tag === "table") return h("div.wide", h("table", inside))
  if (!attributes.page) return h(tag, attributes, inside)
  // The address holds the user's work, so a link between pages must not change it.
  const follow = () => turnTo(attributes.page, attributes.anchor)
  const onkeydown = (/** @type {KeyboardEvent} */ event) => event.key === "Enter" && follow()
  return h("a", { role: "link", tabindex: 0, onclick: follow, onkeydown }, inside)
}
