// Drop-down menus. One is open at a time. A button in it closes it; a checkbox, select or switch leaves it open.

import { button, icon } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store, update } from "matchscope/core/store"

// Pixels kept between a list and its button, or the window's edge.
const MARGIN = 6

export const placeMenus = () => document.querySelectorAll("div.menu-items").forEach((list) => void place(/** @type {HTMLElement} */ (list)))

export function startMenus() {
  /** @param {Event} event */
  const closeIfOutside = ({ target }) => store.openMenu && !(target instanceof Element && target.closest(".menu")) && update({ openMenu: null })
  for (const type of ["pointerdown", "focusin"]) addEventListener(type, closeIfOutside, true)
  for (const type of ["scroll", "resize"]) addEventListener(type, placeMenus)
}

/**
 * A menu that opens from a button with its name on.
 * @param {string} label Unique on the page.
 * @param {unknown[]} items
 */
export const menu = (label, items) => dropDown(label, [label, icon("down")], {}, items)

/**
 * A card's "⋯" menu.
 * @param {string} label Unique on the page, such as "Graph options".
 * @param {unknown[]} items Buttons, checkboxes, `h("label", "Text", control)`, `h("hr")` and hints.
 * @param {string} [picture] The button's icon.
 */
export const optionsMenu = (label, items, picture = "more") =>
  dropDown(label, icon(picture), { class: { "icon-button": true }, "aria-label": label }, items)

/**
 * @param {string} label
 * @param {unknown} face
 * @param {object} props
 * @param {unknown[]} items
 */
function dropDown(label, face, props, items) {
  const open = store.openMenu === label
  return h(
    "div.menu",
    { onkeydown: moveByArrow },
    button(face, () => update({ openMenu: open ? null : label }), { ...props, "aria-expanded": open }),
    open && h("div.menu-items", { key: label, created: place, onclick: closeAfterChoice }, items),
  )
}

/** @param {{ target: Element, detail: number }} event */
function closeAfterChoice({ target, detail }) {
  if (!target.closest("button") || target.closest(".segments")) return
  // A key, which counts no clicks, leaves the focus on the menu's button and not on the lost item.
  if (!detail && target === document.activeElement) target.closest(".menu")?.querySelector("button")?.focus()
  update({ openMenu: null })
}

/**
 * Put the list by its button and inside the window, where no card can clip it.
 * @param {HTMLElement} list
 */
function place(list) {
  const anchor = /** @type {Element} */ (list.parentElement).getBoundingClientRect()
  const { clientWidth: width, clientHeight: height } = document.documentElement
  const [above, below] = [anchor.top - 2 * MARGIN, height - anchor.bottom - 2 * MARGIN]
  const upwards = list.offsetHeight > below && above > below
  list.style.maxHeight = `${upwards ? above : below}px`
  list.style.top = `${upwards ? anchor.top - MARGIN - list.offsetHeight : anchor.bottom + MARGIN}px`
  const left = anchor.left < width / 4 ? anchor.left : anchor.right - list.offsetWidth
  list.style.left = `${Math.max(MARGIN, Math.min(left, width - MARGIN - list.offsetWidth))}px`
}

/** @param {KeyboardEvent & { target: HTMLElement, currentTarget: HTMLElement }} event */
function moveByArrow(event) {
  const stops = /** @type {HTMLElement[]} */ ([...event.currentTarget.querySelectorAll(":is(button, input, select):enabled")])
  if (event.key === "Escape") stops[0]?.focus()
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key]
  if (!step || stops.length < 2 || event.target.matches("select")) return
  event.preventDefault()
  event.stopPropagation()
  stops.at((stops.indexOf(event.target) + step) % stops.length)?.focus()
}
