// How the five cards share the room: one may fill the window, or lead a presentation with the others at its side.

import { adjust } from "matchscope/core/connection"
import { icon, iconButton } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { follow, memo, mount, store, update } from "matchscope/core/store"

export const CARDS = { graph: "the graph", polytope: "the polytope", curves: "the curves", rates: "the numbers", drawer: "the tabs" }

/**
 * Beside each key card, the others by how often they are needed with it. The first two start open.
 * @type {Record<string, string[]>}
 */
const COMPANIONS = {
  graph: ["rates", "polytope", "curves", "drawer"],
  polytope: ["graph", "rates", "curves", "drawer"],
  curves: ["graph", "polytope", "rates", "drawer"],
  rates: ["graph", "polytope", "curves", "drawer"],
  drawer: ["graph", "curves", "polytope", "rates"],
}
// The default pages: a lesson's step that is on one of them does not need the tabs shown.
const USUAL_PAGES = ["vertices", "policies"]
// The same as in small.css.
const SMALL_SCREEN = "(max-width: 899px), (max-height: 499px)"
// The width in rem under which the tabs and the switch between their pages no longer share a line.
const CRAMPED_TABS = 41

export function startCards() {
  const small = matchMedia(SMALL_SCREEN)
  small.addEventListener("change", () => update({ smallScreen: small.matches }))
  update({ smallScreen: small.matches })
  for (const [card, title] of Object.entries(CARDS)) {
    const element = /** @type {HTMLElement} */ (document.getElementById(card))
    mount(element.querySelector(".card-button"), () => cardButton(card, title))
    follow(() => {
      element.dataset.room = roomOf(card)
    })
  }
  // With `:has`, each point that comes or goes would have the whole page styled again.
  const page = /** @type {HTMLElement} */ (document.getElementById("page"))
  follow(() => {
    page.dataset.led = Object.keys(CARDS).map(roomOf).find((room) => room === "full" || room === "key") ?? ""
  })
  watchShape(/** @type {HTMLElement} */ (document.getElementById("drawer")))
  returnAfterFilling()
}

/** @param {string} card */
const isShown = (card) => !(store.settings.present && store.settings.hide.includes(card))

export const fullCard = () => (isShown(store.settings.full) ? store.settings.full : "")

/** @param {string} card */
function roomOf(card) {
  const { key, present } = store.settings
  if (fullCard()) return card === fullCard() ? "full" : "covered"
  if (!key || !isShown(key)) return ""
  if (store.smallScreen) return card === key ? "first" : card === usualCompanions()[0] ? "second" : ""
  if (!present) return ""
  return card === key ? "key" : openBeside().includes(card) ? "side" : "folded"
}

/** The cards beside a step's key card, first those that it points at or names. Chosen once a step, so that changing tab folds no card. */
const companions = memo((/** @type {string} */ key, /** @type {number} */ _drawing) => {
  const { point, spotlight, tab } = store.settings
  const needed = [spotlight >= 0 ? "rates" : "", point, USUAL_PAGES.includes(tab) ? "" : "drawer"]
  return [...needed.filter((card) => card in CARDS && card !== key), ...COMPANIONS[key]]
})

const usualCompanions = () => companions(store.settings.key, store.drawing.id)

function openBeside() {
  const usual = usualCompanions()
  const chosen = store.beside?.usual === usual ? store.beside.chosen : []
  return [...new Set([...chosen, ...usual])].filter(isShown).slice(0, 2)
}

/**
 * @param {string} card
 * @param {string} title
 */
function cardButton(card, title) {
  const room = roomOf(card)
  if (room === "folded") {
    const unfold = () => update({ beside: { usual: usualCompanions(), chosen: [card, openBeside()[0]] } })
    return h("button.unfold-card", { type: "button", onclick: unfold }, `Show ${title}`, icon("down"))
  }
  const looks = { class: { quiet: true } }
  if (room === "full") return iconButton("shrink", "Back to all the cards", () => adjust({ full: "" }), looks)
  return iconButton("expand", `Fill the window with ${title}`, () => adjust({ full: card }), looks)
}

/** @param {HTMLElement} drawer */
function watchShape(drawer) {
  new ResizeObserver(() => {
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize)
    drawer.classList.toggle("cramped", drawer.offsetWidth < CRAMPED_TABS * rem)
    drawer.classList.toggle("upright", drawer.offsetWidth < 1.7 * drawer.offsetHeight)
  }).observe(drawer)
}

/** A page that scrolls loses its place while a card fills the window. */
function returnAfterFilling() {
  let before = ""
  follow(() => {
    if (!fullCard() && before) document.getElementById(before)?.scrollIntoView({ block: "nearest" })
    before = fullCard()
  })
}
