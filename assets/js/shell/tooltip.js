// One tooltip for every element with `data-tip`. With several lines, the first is its heading.
// A finger gets it by tapping the element, or by holding a control, since a tap would press it.

import { h, patch } from "matchscope/core/dom"
import { clamp } from "matchscope/core/scales"

const CONTROLS = "button, input, select, label"
// Pixels that a finger may stray before its tap becomes a drag.
const TAP_RADIUS = 10

/**
 * An element's tip; or its whole text, if that is cut short on the page.
 * @param {Element} element
 */
const tipOf = (element) => element.getAttribute("data-tip") ?? (element.scrollHeight > element.clientHeight + 2 ? element.textContent : null)

/** @param {HTMLElement} box */
export function startTooltips(box) {
  /** @type {Element | null} */
  let owner = null
  let touched = [0, 0]
  const show = () => {
    const text = owner?.isConnected && tipOf(owner)
    box.hidden = !text
    if (!owner || !text) return
    const lines = text.split("\n")
    patch(box, lines.map((line, k) => h("div", { class: { heading: k === 0 && lines.length > 1 } }, line)))
    const around = owner.getBoundingClientRect()
    const below = around.bottom + 8 + box.offsetHeight < innerHeight
    box.style.left = `${clamp((around.left + around.right - box.offsetWidth) / 2, 6, innerWidth - box.offsetWidth - 6)}px`
    box.style.top = `${below ? around.bottom + 8 : Math.max(around.top - box.offsetHeight - 8, 6)}px`
  }
  /** @param {EventTarget | null} target */
  const follow = (target) => {
    owner = target instanceof Element ? target.closest("[data-tip], .reading") : null
    show()
  }
  /** @param {PointerEvent} event */
  const byFinger = (event) => event.pointerType === "touch"

  addEventListener("pointerover", (event) => byFinger(event) || follow(event.buttons ? null : event.target))
  addEventListener("pointerdown", (event) => {
    touched = [event.clientX, event.clientY]
    follow(byFinger(event) ? event.target : null)
    box.classList.toggle("held", Boolean(owner?.closest(CONTROLS)))
  }, true)
  addEventListener("pointermove", (event) => {
    if (owner && byFinger(event) && Math.hypot(event.clientX - touched[0], event.clientY - touched[1]) > TAP_RADIUS) follow(null)
  })
  addEventListener("pointerup", (event) => byFinger(event) && owner?.closest(CONTROLS) && follow(null), true)
  addEventListener("focusin", ({ target }) => target instanceof Element && target.matches(":focus-visible:not(select, input)") && follow(target))
  addEventListener("focusout", ({ target }) => target instanceof Element && owner?.contains(target) && follow(null))
  for (const type of ["keydown", "scroll", "pointercancel"]) addEventListener(type, () => follow(null), true)
  document.documentElement.addEventListener("pointerleave", (event) => byFinger(event) || follow(null))
  // A streaming point changes its values under a resting pointer.
  setInterval(() => owner && show(), 250)
}
