// How the five cards share the room: one may fill the window, or lead a presentation or a lesson's step with the others at its side.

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
      element.style.setProperty("--place", String(usedCards().indexOf(card)))
    })
  }
  // With `:has`, each point that comes or goes would have the whole page styled again.
  const page = /** @type {HTMLElement} */ (document.getElementById("page"))
  follow(() => {
    page.dataset.led = Object.keys(CARDS).map(roomOf).find((room) => room === "full" || room === "key") ?? ""
    page.dataset.cards = String(usedCards().length || "all")
    page.dataset.beside = Object.keys(CARDS).filter((card) => roomOf(card) === "side").join(" ")
  })
  watchShape(/** @type {HTMLElement} */ (document.getElementById("drawer")))
  returnAfterFilling()
}

/** @param {string} card */
const isShown = (card) => !(store.settings.present && store.settings.hide.includes(card))

export const fullCard = () => (isShown(store.settings.full) ? store.settings.full : "")

export const choosesCards = () => Boolean(store.lesson) && store.settings.cards.length > 0

/** The cards that a lesson's step keeps to, in a phone's order. None, if all are on show. */
function usedCards() {
  if (!choosesCards() || store.allCards) return []
  const { cards, key, point } = store.settings
  return [...new Set([...(cards.includes(key) ? [] : [key]), ...cards, point])].filter((card) => card in CARDS && isShown(card))
}

function keyCard() {
  const [used, { key }] = [usedCards(), store.settings]
  return !used.length || used.includes(key) ? key : used[0]
}

/** @param {string} card */
function roomOf(card) {
  const [used, key] = [usedCards(), keyCard()]
  if (fullCard()) return card === fullCard() ? "full" : "covered"
  if (used.length && !used.includes(card)) return "unused"
  if (used.length && store.smallScreen) return card === used[0] ? "subject" : "used"
  if (!key || !isShown(key)) return ""
  if (store.smallScreen) return card === key ? "first" : card === usualCompanions()[0] ? "second" : ""
  if (!store.settings.present && !used.length) return ""
  return card === key ? "key" : openBeside().includes(card) ? "side" : "folded"
}

/** The cards beside a step's key card, first those that it points at or names. Chosen once a step, so that changing tab folds no card. */
const companions = memo((/** @type {string} */ key, /** @type {number} */ _drawing) => {
  const { cards, point, spotlight, tab, limit } = store.settings
  // A step that is on a default page does not need the tabs, unless it asks for a recommendation.
  const idle = tab === "vertices" || (tab === "policies" && store.lesson && limit < 0)
  const needed = [...cards, spotlight >= 0 ? "rates" : "", point, idle ? "" : "drawer"]
  return [...needed.filter((card) => card in CARDS && card !== key), ...COMPANIONS[key]]
})

const usualCompanions = () => companions(keyCard(), store.drawing.id)

function openBeside() {
  const usual = usualCompanions()
  const chosen = store.beside?.usual === usual ? store.beside.chosen : []
  const used = usedCards()
  const isOffered = (/** @type {string} */ card) => (used.length ? used.includes(card) : isShown(card))
  return [...new Set([...chosen, ...usual])].filter(isOffered).slice(0, 2)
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
