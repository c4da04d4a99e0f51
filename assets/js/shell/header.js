// The top bar and its menus. On a phone, all but the title, undo and redo fold behind one button.

import { act, adjust } from "matchscope/core/connection"
import { button, checkbox, field, iconButton, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { shorten } from "matchscope/core/format"
import { menu, placeMenus } from "matchscope/core/menu"
import { store, update } from "matchscope/core/store"
import { hidden } from "matchscope/graph/scene"
import { writeLesson } from "matchscope/lessons/editor"
import { CARDS } from "matchscope/shell/cards"
import { exportFile, exportTemplate, openFiles, pickFiles } from "matchscope/shell/files"
import { exportSvg } from "matchscope/shell/svg"
import { openManual } from "matchscope/welcome/manual"
import { share } from "matchscope/welcome/share"

const HIDEABLE = [
  ["menus", "Hide the menus"],
  ["editing", "Lock the drawing"],
  ["rates", "Hide the rate sliders"],
  ["drawer", "Hide the tabs"],
]

const logo = () =>
  h("svg.logo", { viewBox: "0 0 28 24", "aria-hidden": true }, [
    h("path", { d: "M3 12 14 3l11 9-11 9zM14 3v18" }),
    [[3, 12], [14, 3], [25, 12], [14, 21]].map(([cx, cy]) => h("circle", { cx, cy, r: 2.7 })),
  ])

/** Plain text until it is clicked. @param {{ title: string, notes: string }} drawing */
function titleOf({ title, notes }) {
  const edit = (/** @type {boolean} */ on) => {
    queueMicrotask(() => update({ retitling: on }))
  }
  if (!store.retitling) return h("span.title.grow", { "data-tip": notes || null, onclick: () => edit(!hidden("editing")) }, shorten(title, 120))
  return field("Title of the scenario", title, (/** @type {string} */ typed) => act("describe", { title: typed }).then(() => edit(false)), {
    class: { title: true, grow: true },
    created: (/** @type {HTMLInputElement} */ input) => {
      input.focus()
      input.select()
    },
    onblur: () => edit(false),
  })
}

export function header() {
  const { settings, drawing, unfolded = false } = store
  const brand = h("h1", logo(), h("span", "Matchscope"))
  const title = titleOf(drawing)
  if (hidden("menus")) return [brand, title, button("Show the menus", () => adjust({ hide: settings.hide.filter((part) => part !== "menus") }))]
  const folding = { class: { unfolded }, onclick: foldAfterChoice }
  return [
    brand,
    h("div.tools", folding, examplesMenu(), lessonsMenu()),
    iconButton("undo", "Undo", () => act("undo"), { disabled: !store.history.undo, class: { history: true } }),
    iconButton("redo", "Redo", () => act("redo"), { disabled: !store.history.redo, class: { history: true } }),
    title,
    h("div.tools", folding, [
      fileMenu(),
      button("Share", () => share(), { class: { share: true } }),
      presentMenu(),
      iconButton("help", "Manual", openManual),
    ]),
    iconButton("menu", "Menu", () => update({ unfolded: !unfolded }), { class: { unfold: true }, "aria-expanded": unfolded }),
    h("input", { type: "file", id: "file-picker", hidden: true, multiple: true, onchange: chooseFiles }),
  ]
}

/** @param {{ target: Element }} event */
function foldAfterChoice({ target }) {
  if (target.closest("button:not([aria-expanded])")) update({ unfolded: false })
}

/** @param {{ target: HTMLInputElement }} event */
async function chooseFiles({ target }) {
  const files = [...(target.files ?? [])]
  target.value = ""
  await openFiles(files)
}

function examplesMenu() {
  const { allExamples = false } = store
  const groups = store.menu.examples.slice(0, allExamples ? undefined : 1).map(({ heading, entries }) =>
    h("div.group", { role: "group", "aria-label": heading }, [
      h("h3", heading),
      entries.map(({ name, title }) => button(title, () => act("open_example", { name }), { name, "aria-current": title === store.drawing.title })),
    ]),
  )
  const total = store.menu.examples.flatMap(({ entries }) => entries).length
  /** @param {Event} event The menu stays open. */
  const unfold = (event) => {
    event.stopPropagation()
    update({ allExamples: !allExamples })
    requestAnimationFrame(placeMenus)
  }
  return menu("Examples", [
    h("div", { class: { groups: allExamples } }, groups),
    h("div.row.menu-foot", [
      button(allExamples ? "Fewer" : `All ${total}`, unfold, { name: "all", "aria-expanded": allExamples }),
      button("Catalogue…", () => update({ dialog: "catalogue" }), { "data-tip": "Families of graphs, of any size" }),
      button("Blank", () => act("open_blank"), { "data-tip": "Start from a blank canvas; undo brings this one back" }),
    ]),
  ])
}

const lessonsMenu = () =>
  menu("Lessons", [
    store.menu.lessons.map(({ key, title }) =>
      button(title, () => act("open_lesson", { key, step: 0 }), { name: key, "aria-current": key === store.settings.lesson }),
    ),
    h("hr"),
    button("Write a lesson", () => writeLesson()),
  ])

const OPENS = "A log, a scenario, a lesson, a table (CSV, Excel), a printed matrix, GraphML, GML, GEXF, Pajek, DOT or JSON. You can also drop it on the page."

const fileMenu = () =>
  menu("File", [
    button("Open a file…", pickFiles, { "data-tip": OPENS }),
    button("Paste a graph…", showText),
    store.log
      ? button(`The log “${shorten(store.log.name, 24)}”…`, () => act("show_log", { page: "fit" }))
      : button("Try the synthetic log", () => act("open_synthetic_log")),
    button("Save the scenario", () => exportFile("scenario")),
    button("Template workbook", exportTemplate, { "data-tip": "This scenario as Excel sheets of classes and matches. Fill them in, then open the file here." }),
    h("hr"),
    button("Curves as CSV", () => exportFile("curves")),
    button("Vertices as CSV", () => exportFile("vertices")),
    button("Graph as SVG", () => exportSvg(".graph-editor", "graph.svg")),
    button("Polytope as SVG", () => exportSvg(".polytope-view", "polytope.svg")),
    button("Curves as SVG", () => exportSvg(".curve-view", "curves.svg")),
    button("Python script", () => exportFile("script")),
  ])

async function showText() {
  await adjust({ tab: "text" })
  document.getElementById("drawer")?.scrollIntoView({ block: "nearest" })
}

function presentMenu() {
  const { present, hide, key } = store.settings
  /** @type {(part: string) => (on: boolean) => unknown} */
  const flip = (part) => (on) => adjust({ present: true, hide: on ? [...hide, part] : hide.filter((other) => other !== part) })
  const cards = [["none", "no card"], ...Object.entries(CARDS)]
  /** @param {string} card */
  const lead = (card) => adjust({ present: true, key: card === "none" ? "" : card })
  return menu("Present", [
    checkbox("Presentation mode: large type", present, (/** @type {boolean} */ on) => adjust({ present: on })),
    h("label", "Most room to", select("Most room to", key || "none", cards, lead)),
    h("hr"),
    HIDEABLE.map(([part, text]) => checkbox(text, hidden(part), flip(part))),
    h("hr"),
    button("Light or dark", () => adjust({ theme: document.documentElement.dataset.theme === "dark" ? "light" : "dark" })),
    h("p.hint", "The link keeps these choices."),
  ])
}
