// The top bar and its menus.

import { act, adjust } from "matchscope/core/connection"
import { button, checkbox, chooser, iconButton } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { shorten } from "matchscope/core/format"
import { menu } from "matchscope/core/menu"
import { store, update } from "matchscope/core/store"
import { hidden } from "matchscope/graph/scene"
import { copyLink, exportFile, openFiles } from "matchscope/shell/files"
import { exportSvg } from "matchscope/shell/svg"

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

export function header() {
  const { settings, drawing } = store
  const brand = h("h1", logo(), h("span", "Matchscope"))
  const title = h("span.title.grow", { "data-tip": drawing.notes || null }, shorten(drawing.title, 120))
  if (hidden("menus")) return [brand, title, button("Show the menus", () => adjust({ hide: settings.hide.filter((part) => part !== "menus") }))]
  const { examples, lessons } = store.menu
  return [
    brand,
    chooser("Examples", examples.map(({ name, title }) => [name, title]), (name) => act("open_example", { name })),
    chooser("Lessons", lessons.map(({ key, title }) => [key, title]), (key) => act("open_lesson", { key, step: 0 })),
    button("Catalogue", () => update({ dialog: "catalogue" }), { "data-tip": "Families of graphs, of any size" }),
    button("Blank", () => act("open_blank"), { "data-tip": "Start from a blank canvas; undo brings this one back" }),
    iconButton("undo", "Undo", () => act("undo"), { disabled: !store.history.undo }),
    iconButton("redo", "Redo", () => act("redo"), { disabled: !store.history.redo }),
    title,
    fileMenu(),
    button("Copy link", copyLink),
    presentMenu(),
    iconButton("theme", "Light or dark", () => adjust({ theme: document.documentElement.dataset.theme === "dark" ? "light" : "dark" })),
    iconButton("help", "Gestures and keys", () => update({ dialog: "help" })),
    h("input", { type: "file", id: "file-picker", hidden: true, multiple: true, onchange: chooseFiles }),
  ]
}

async function chooseFiles({ target }) {
  await openFiles(target.files)
  target.value = ""
}

const fileMenu = () =>
  menu("File", [
    button("Open a file…", () => document.getElementById("file-picker").click()),
    button("Paste a graph…", () => adjust({ tab: "text" })),
    button("Save the scenario", () => exportFile("scenario")),
    h("hr"),
    button("Curves as CSV", () => exportFile("curves")),
    button("Vertices as CSV", () => exportFile("vertices")),
    button("Graph as SVG", () => exportSvg(".graph-editor", "graph.svg")),
    button("Polytope as SVG", () => exportSvg(".polytope-view", "polytope.svg")),
    button("Curves as SVG", () => exportSvg(".curve-view", "curves.svg")),
    button("Python script", () => exportFile("script")),
  ])

function presentMenu() {
  const { present, hide } = store.settings
  const flip = (part) => (on) => adjust({ present: true, hide: on ? [...hide, part] : hide.filter((other) => other !== part) })
  return menu("Present", [
    checkbox("Presentation mode: large type", present, (on) => adjust({ present: on })),
    h("hr"),
    HIDEABLE.map(([part, text]) => checkbox(text, hidden(part), flip(part))),
    h("p.hint", "The link keeps these choices."),
  ])
}
