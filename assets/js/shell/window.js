// What belongs to the whole window: the theme, shortcuts and dropped files.

import { act, adjust } from "matchscope/core/connection"
import { startMenus } from "matchscope/core/menu"
import { follow, store, update } from "matchscope/core/store"
import { finishJoining, removeSelection } from "matchscope/graph/gestures"
import { hidden } from "matchscope/graph/scene"
import { fullCard } from "matchscope/shell/cards"
import { openBlob, openFiles } from "matchscope/shell/files"

export function startWindow() {
  keepLook()
  startMenus()
  addEventListener("keydown", shortcut)
  addEventListener("dragover", (event) => event.preventDefault())
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return
    event.preventDefault()
    openFiles(event.dataTransfer.files)
  })
  addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text")
    if (text && !isTyping(event) && !hidden("editing")) openBlob(new Blob([text]))
  })
}

function keepLook() {
  const system = matchMedia("(prefers-color-scheme: dark)")
  const { dataset } = document.documentElement
  system.addEventListener("change", () => update({ systemDark: system.matches }))
  update({ systemDark: system.matches })
  follow(() => {
    const { theme, present, hide, tall, tab } = store.settings
    const shown = theme === "auto" ? (store.systemDark ? "dark" : "light") : theme
    // The server draws some plots itself, and needs their colours.
    if (shown !== dataset.theme) act("set_dark", { dark: shown === "dark" })
    dataset.theme = shown
    dataset.look = [present && "present", (tall || tab === "whatif") && "tall", ...(present ? hide.map((part) => `no-${part}`) : [])].filter(Boolean).join(" ")
    document.title = store.drawing.title ? `${store.drawing.title} · Matchscope` : "Matchscope"
  })
}

const isTyping = ({ target }) => target.matches("textarea, input.field")

function shortcut(event) {
  const key = event.key?.toLowerCase()
  const command = event.ctrlKey || event.metaKey
  if (key === "escape") {
    const nothingOpen = !store.selection && !store.joining && !store.openMenu && !store.dialog && !store.preview && !store.log?.page && !isTyping(event)
    if (nothingOpen && fullCard()) adjust({ full: "" })
    else if (nothingOpen && store.settings.present) adjust({ present: false })
    return update({ selection: null, joining: null, openMenu: null, notice: null })
  }
  // A field keeps its own undo only while it holds text that is not yet applied.
  if (event.target.matches("textarea") || store.dialog || store.preview || store.log?.page || (isTyping(event) && (event.target.editing || !command))) return
  if (command && (key === "z" || key === "y")) act(key === "y" || event.shiftKey ? "redo" : "undo")
  else if ((key === "delete" || key === "backspace") && store.selection) removeSelection()
  else if (key === "enter" && store.joining?.length && !event.target.matches("button")) finishJoining()
  else if (key === "f2" && store.selection?.name) update({ renaming: store.selection.name })
  else return
  event.preventDefault()
}
