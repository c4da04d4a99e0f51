// Around the curves: the run controls and options, the progress, the ways back from a zoom, and the legend.

import { act, adjust } from "matchscope/core/connection"
import { button, checkbox, iconButton, select, whileOver } from "matchscope/core/controls"
import { h, pressWord } from "matchscope/core/dom"
import { count, plural } from "matchscope/core/format"
import { term } from "matchscope/core/glossary"
import { swatch } from "matchscope/core/marks"
import { optionsMenu } from "matchscope/core/menu"
import { store, update } from "matchscope/core/store"
import { oldNote } from "matchscope/curves/before"
import { oldBounds } from "matchscope/curves/bounds"
import { ceilingLegend, showsOldCeiling } from "matchscope/curves/ceiling"
import { isQuiet, isShown, pick, show } from "matchscope/curves/choosing"
import { frontierLegend, oldFrontier } from "matchscope/curves/frontier"
import { furtherButton } from "matchscope/curves/further"
import { oldAnswer } from "matchscope/curves/limit"
import { countOutside, currentPlot } from "matchscope/curves/plot"
import { ONLY_DISCARDS, onlyDiscards } from "matchscope/curves/points"
import { LOST, plotTitle, REGRET, REWARD, uprightQuantity } from "matchscope/curves/quantities"
import { isZoomed, resetZoom, showAllPoints, zoomBy } from "matchscope/curves/zoom"
import { pinLegend } from "matchscope/whatif/pin"

/** @import { Series } from "matchscope/types/server" */

const MOST_ARRIVALS = 1e12
const ZOOM_STEP = 1.6
const KEY = [
  "Reading the marks",
  "◉ Exact: the stationary solution, with no noise.",
  "● Settled. Its bars are 95% intervals.",
  "○ Not settled yet: it may still move.",
  "○⋯ Its queues are still growing.",
  "○→ Unstable by theory.",
  "› Outside the view.",
]

export function curvesHeader() {
  const { state, impatient, arrivals, progress, budget } = store.curves
  const words = { idle: "", compiling: "Compiling…", running: `${Math.floor(100 * progress)}%`, paused: "Paused", done: "Done" }
  return [
    h("h2", {}, term("delay–regret", impatient || !(uprightQuantity() || state === "idle") ? "Delay" : plotTitle())),
    impatient && measureChoice(),
    h("span.run-status", { "data-tip": `${count(arrivals)} arrivals in all, and at most ${count(budget)} a run` }, words[state]),
    state === "paused" && iconButton("play", "Resume", () => act("pause", { paused: false })),
    optionsMenu("Curve options", options()),
  ]
}

function measureChoice() {
  const { regret, losses } = store.curves
  if (!regret && !losses) return null
  const upright = uprightQuantity()
  const choices = [["regret", regret ? "vs regret" : "alone"], regret && ["reward", "vs reward"], losses && ["lost", "vs share lost"]]
  const chosen = upright === LOST ? "lost" : upright === REWARD ? "reward" : "regret"
  return select("What to plot against the delay", chosen, choices.filter(Boolean), (/** @type {"regret" | "reward" | "lost"} */ measure) => adjust({ measure }))
}

function options() {
  const { state, impatient, budget } = store.curves
  const regret = uprightQuantity() === REGRET
  const measure = !impatient && measureChoice()
  const plot = currentPlot()
  const more = Math.min(budget * 10, MOST_ARRIVALS)
  /** @type {(text: string, name: "log_delay" | "log_regret" | "bounds") => unknown} */
  const setting = (text, name) => checkbox(text, store.settings[name], (/** @type {boolean} */ on) => adjust({ [name]: on }))
  return [
    measure && h("label", {}, "Plot the delay", measure),
    setting("Log scale for the wait", "log_delay"),
    regret && setting("Log scale for the reward lost", "log_regret"),
    regret && !impatient && !store.curves.clock && setting("Proved bounds", "bounds"),
    h("hr", {}),
    plot && [button("Zoom in", () => zoomBy(ZOOM_STEP)), button("Zoom out", () => zoomBy(1 / ZOOM_STEP)), h("hr", {})],
    button("Pause", () => act("pause", { paused: true }), { disabled: state !== "running" && state !== "compiling" }),
    plot && furtherButton(),
    button("Run 10 times longer", () => act("set_budget", { budget: more }), {
      disabled: state !== "done" || more === budget,
      "data-tip": `Raise the budget to ${count(more)} arrivals a run`,
    }),
    button("Reset the runs", () => act("restart"), { disabled: state === "idle" }),
  ]
}

function progressBar() {
  const { state, progress } = store.curves
  return h("div.progress", { role: "progressbar", "aria-label": "Simulation", "aria-valuenow": Math.round(100 * progress) }, [
    h("div", { style: `width: ${state === "done" ? 0 : 100 * progress}%` }),
  ])
}

export function curvesOverlay() {
  const plot = currentPlot()
  const outside = plot ? countOutside(plot) : 0
  const flat = store.verdict?.stabilizable && store.verdict.dimension !== 0 && store.optimum?.flat
  return [
    progressBar(),
    !plot && h("p.placeholder", {}, whyEmpty()),
    plot && Boolean(plot.old.length || oldFrontier() || showsOldCeiling(plot) || oldBounds() || oldAnswer()) && oldNote(),
    h("div.curve-tools", {}, [
      flat && button("Pick a target for me", () => act("aim_anywhere"), { class: { primary: true } }),
      outside > 0 && button(`${outside} outside`, showAllPoints, { "data-tip": `Zoom out to show ${plural(outside, "more point")}` }),
      plot && isZoomed(plot) && iconButton("reset", "Back to the known points", resetZoom),
    ]),
  ]
}

function whyEmpty() {
  const { state, series } = store.curves
  if (series.some(({ name, points }) => points.length && !isShown(name))) return "The curves are hidden. Show them below."
  return {
    idle: store.drawing.edges.length ? "Add a policy under Choose a policy." : "The curves appear once the graph has an edge.",
    compiling: "Compiling the simulator, which takes a few seconds on the first launch. The rest of the page works.",
    paused: "Paused. Resume to simulate.",
    running: "Starting the runs…",
    done: series.find(({ error }) => error)?.error,
  }[state]
}

/** @param {Series} curve */
function legendEntry({ name, title, style, error, summary, points }) {
  const picked = store.settings.picked === name
  const hide = () => {
    update({ litSeries: null })
    show(name, false)
  }
  return h("span.legend-entry", { key: name, class: { picked } }, [
    button([swatch(style), title, error && " ⚠"], () => pick(name), {
      class: { legend: true, dimmed: isQuiet(name) },
      "aria-pressed": picked,
      "data-tip": `${title}\n${error ?? (onlyDiscards(points) ? ONLY_DISCARDS : summary)}\n${pressWord()} to ${picked ? "let it go" : "label its points"}.`,
      ...whileOver({ litSeries: name }),
    }),
    picked && iconButton("close", `Hide ${title}`, hide, { class: { legend: true } }),
  ])
}

/** @param {Series[]} curves */
const absence = (curves) =>
  h("span.term", { tabindex: 0, "data-tip": ["Left out", ...curves.map(({ title, error }) => `${title}: ${error}`)].join("\n") }, [
    `${plural(curves.length, "policy", "policies")} can't run here`,
  ])

export function curvesFooter() {
  const { series, state } = store.curves
  if (state === "idle") return null
  const absent = series.filter(({ error, points }) => error && !points.length)
  const present = series.filter((curve) => !absent.includes(curve))
  const hidden = present.filter(({ name }) => !isShown(name))
  return h("div.legends", {}, [
    present.filter(({ name }) => isShown(name)).map(legendEntry),
    frontierLegend(),
    ceilingLegend(),
    hidden.length > 0 &&
      button(`+${hidden.length} more`, () => adjust({ muted: [] }), {
        class: { legend: true, more: true },
        "data-tip": ["Show the hidden curves", ...hidden.map(({ title }) => title)].join("\n"),
      }),
    store.ghost?.curves.series.some(({ name, points }) => points.length && isShown(name)) && pinLegend(),
    absent.length > 0 && absence(absent),
    h("span.term.marks-key", { tabindex: 0, "data-tip": KEY.join("\n") }, "key"),
  ])
}
