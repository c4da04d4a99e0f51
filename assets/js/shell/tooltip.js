// One tooltip for every element with `data-tip`. With several lines, the first is its heading.

import { h, patch } from "matchscope/core/dom"
import { clamp } from "matchscope/core/scales"

export function startTooltips(box) {
  let owner = null
  const show = () => {
    const text = owner?.isConnected && owner.dataset.tip
    box.hidden = !text
    if (!text) return
    const lines = text.split("\n")
    patch(box, lines.map((line, k) => h("div", { class: { heading: k === 0 && lines.length > 1 } }, line)))
    const around = owner.getBoundingClientRect()
    const below = around.bottom + 8 + box.offsetHeight < innerHeight
    box.style.left = `${clamp((around.left + around.right - box.offsetWidth) / 2, 6, innerWidth - box.offsetWidth - 6)}px`
    box.style.top = `${below ? around.bottom + 8 : around.top - box.offsetHeight - 8}px`
  }
  const follow = (element) => {
    owner = element?.closest?.("[data-tip]")
    show()
  }
  addEventListener("pointerover", (event) => follow(event.buttons ? null : event.target))
  addEventListener("focusin", (event) => event.target.matches(":focus-visible:not(select, input)") && follow(event.target))
  addEventListener("pointerdown", (event) => follow(event.pointerType === "touch" ? event.target.closest(".term") : null))
  for (const type of ["focusout", "keydown", "scroll"]) addEventListener(type, () => follow(null), true)
  document.documentElement.addEventListener("pointerleave", () => follow(null))
  // A streaming point changes its values under a resting pointer.
  setInterval(() => owner && show(), 250)
}
