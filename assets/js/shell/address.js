// The address always stands for the current scenario: as its link, or as the key under which the browser keeps it.

import { act } from "matchscope/core/connection"
import { button } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { download } from "matchscope/core/download"
import { leaveNote, takeNote } from "matchscope/core/notes"
import { rested } from "matchscope/core/sliding"
import { follow, store, update } from "matchscope/core/store"
import { exportFile } from "matchscope/shell/files"
import { isKey, keep, newKey, recall } from "matchscope/shell/kept"

// Firefox's limit. Chromium takes twice as much, but a link must open in any browser.
export const LONGEST_ADDRESS = 2 ** 20
// Safari refuses over 100 changes of address in 30 s. These allow 50 quick ones and 43 slow ones.
const PACE = { window: 30_000, burst: 50, quick: 120, slow: 700 }
const BEHIND = "matchscope-address-behind"

/** The link that the address stands for, as far as is known. */
let held = ""
/** This page's own key. Never one that it was opened with, which another tab may be showing. */
let key = ""
let writing = false
/** @type {number[]} */
let changes = []

const hash = () => location.hash.slice(1)

/** @param {string} link */
export const addressWith = (link) => `${location.href.split("#")[0]}#${link}`

/** @param {string} text */
const inFull = async (text) => (isKey(text) && (await recall(text))) || text

export async function linkInAddress() {
  const behind = takeNote(BEHIND)
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"))
  if (navigation?.type === "reload" && behind?.hash === hash()) return behind.link
  held = await inFull(hash())
  return held
}

export function keepAddress() {
  // A frame's address is never seen, and Python keeps its scenario.
  if ("framed" in document.documentElement.dataset) return
  if (isKey(hash()) && held === store.link) update({ address: "kept" })
  follow(() => store.link && catchUp())
  addEventListener("hashchange", async ({ newURL }) => {
    const text = new URL(newURL).hash.slice(1)
    key = ""
    if (text) await act("open_link", { link: await inFull(text) })
    held = ""
    catchUp()
  })
  addEventListener("pagehide", () => held !== store.link && leaveNote(BEHIND, { hash: hash(), link: store.link }))
  addEventListener("beforeunload", (event) => held !== store.link && (store.address || isKey(hash())) && event.preventDefault())
}

async function catchUp() {
  if (writing) return
  writing = true
  // If storage is full or blocked, wait for the next edit. If the browser refuses the address, keep trying.
  for (let unstored = ""; store.link !== held && store.link !== unstored; ) {
    await rested()
    const { link } = store
    const outcome = await write(link)
    held = outcome === "whole" || outcome === "kept" ? link : ""
    if (outcome === "unstored") unstored = link
    update({ address: outcome === "whole" ? null : outcome })
    changes = changes.filter((time) => performance.now() - time < PACE.window)
    await new Promise((resolve) => setTimeout(resolve, changes.length < PACE.burst && outcome !== "refused" ? PACE.quick : PACE.slow))
  }
  writing = false
}

/** @param {string} link */
async function write(link) {
  if (addressWith(link).length <= LONGEST_ADDRESS && show(link)) return "whole"
  // A key in the browser's history must keep its scenario, so only the current one is reused.
  if (hash() !== key || !key) key = newKey()
  if (!show(key)) return "refused"
  if (await keep(key, link)) return "kept"
  // That key may hold an older scenario.
  key = newKey()
  return show(key) ? "unstored" : "refused"
}

/**
 * Whether the address took the text. A browser may throw, or just ignore it.
 * @param {string} text
 */
function show(text) {
  if (hash() === text) return true
  changes.push(performance.now())
  try {
    history.replaceState(null, "", `#${text}`)
  } catch {
    return false
  }
  return hash() === text
}

const WARNINGS = {
  kept: "This scenario is too long for a link. This browser keeps it across a reload, but the address opens nowhere else.",
  unstored: "This scenario is too long for a link, and the browser's storage is full or blocked. Save it, or closing the page loses it.",
  refused: "The browser refuses to change the address, which is out of date. Save the scenario before you leave.",
}

/**
 * The page's `notices`, with what it must say while the address doesn't hold the scenario.
 * @param {() => unknown} notices
 */
export function withAddressWarning(notices) {
  const { address, addressSeen, offline } = store
  if (!address || (address === "kept" && (offline || addressSeen))) return notices()
  // With no server to write the scenario, its link is the file. Open reads that too.
  const save = () => (offline ? download("scenario-link.txt", store.link, "text/plain") : exportFile("scenario"))
  const warning = h("div.notice.address-warning", { key: "address", class: { error: address !== "kept" }, role: "alert" }, [
    h("p", offline && h("b", "The connection to Matchscope is lost. "), WARNINGS[address]),
    button("Save as a file", save),
    address === "kept" && button("OK", () => update({ addressSeen: true })),
  ])
  return offline ? h("div.curtain", warning) : [notices(), warning]
}
