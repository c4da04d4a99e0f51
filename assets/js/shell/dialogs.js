// The catalogue, the help page, and passing notices.

import { act } from "matchscope/core/connection"
import { button, iconButton, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store, update } from "matchscope/core/store"

const GESTURES = [
  ["Add a class", "Click empty space"],
  ["Add an edge", "Drag from one class to another"],
  ["Move a class", "Drag it to empty space, or focus it and use the arrow keys"],
  ["Rename a class", "Double-click it, or F2"],
  ["Delete", "Click a class or an edge, then Delete"],
  ["Add a hyperedge", "Hyperedge, then click a class for each item"],
  ["Zoom and pan", "Wheel or pinch; drag empty space"],
  ["Undo, redo", "Ctrl+Z, Ctrl+Shift+Z"],
  ["Choose the target", "Click a vertex, or Aim in the Vertices tab"],
  ["Steer to a point", "Drop the probe in the polytope, or type rates in the Steer tab"],
  ["See a run's queues", "Click its point, or choose it in the Run tab"],
  ["Edit without a mouse", "The rate fields, the Edges tab and the Text tab"],
  ["Open a file", "File menu, or drop it on the page"],
]

const close = () => update({ dialog: null })

export function dialog() {
  if (!store.dialog) return null
  const [title, body] = store.dialog === "help" ? ["Gestures and keys", help()] : ["Catalogue", catalogue()]
  return h(
    "dialog",
    { key: title, "aria-label": title, created: (element) => element.showModal(), onclose: close },
    h("div.row", h("h2.grow", title), iconButton("close", "Close", close, { "data-tip": null })),
    body,
  )
}

const help = () => [
  h("table", h("tbody", GESTURES.map(([goal, how]) => h("tr", h("th", goal), h("td", how))))),
  h("p.hint", "The theory is from Comte, Mathieu, Varma and Bušić, ", h("i", "Online Stochastic Matching: A Polytope Perspective"), "."),
]

function catalogue() {
  const { families } = store.menu
  const family = families.find(({ name }) => name === store.family) ?? families[0]
  const create = async (event) => {
    event.preventDefault()
    const parameters = Object.fromEntries(new FormData(event.target))
    const { error } = await act("open_family", { name: family.name, parameters })
    update({ familyError: error, notice: null, dialog: error ? store.dialog : null })
  }
  const choose = (name) => update({ family: name, familyError: null })
  return h(
    "form.form",
    { onsubmit: create },
    h("label", "Family", select("Family", family.name, families.map(({ name, title }) => [name, title]), choose)),
    family.parameters.map(({ name, label, least, most, ...rest }) =>
      h("label", { key: family.name + name }, `${label} (${least} to ${most})`, [
        h("input.field", { name, created: (input) => (input.value = rest.default) }),
      ]),
    ),
    h("p.error", { role: "alert" }, store.familyError),
    h("button.primary", { type: "submit" }, "Draw it"),
  )
}

let timer = null

export function notices() {
  const { notice, offline, working } = store
  if (offline) {
    return h("div.curtain", h("div.notice.error", { role: "alert" }, [
      h("p", h("b", "The connection to Matchscope is lost."), " Your drawing is safe in this page's link, and comes back with the server."),
    ]))
  }
  if (!notice) return working && h("div.notice", { role: "status" }, h("p", "Working…"))
  const dismiss = () => store.notice === notice && update({ notice: null })
  clearTimeout(timer)
  timer = setTimeout(dismiss, 4000 + 60 * notice.lines.join().length)
  return h(
    "div.notice",
    { class: { error: notice.error }, role: notice.error ? "alert" : "status" },
    h("div", notice.lines.map((line) => h("p", line))),
    button("OK", dismiss),
  )
}
