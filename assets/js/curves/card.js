// The curves' card: run controls, progress, the legend, and what to say when there is no regret to plot.

import { act, adjust } from "matchscope/core/connection"
import { button, iconButton, toggle, whileOver } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { count } from "matchscope/core/format"
import { term } from "matchscope/core/glossary"
import { swatch } from "matchscope/core/marks"
import { store } from "matchscope/core/store"

const MOST_ARRIVALS = 1e12

export function curvesHeader() {
  const { state, regret } = store.curves
  const paused = state === "paused"
  return [
    h("h2", term("delay–regret", regret || state === "idle" ? "Delay–regret" : "Delay")),
    h("span.segments", [
      toggle("log x", "log_delay", "Logarithmic delay axis"),
      regret && toggle("log y", "log_regret", "Logarithmic regret axis"),
    ]),
    regret && toggle("Bounds", "bounds", "Overlay the proved bounds for longest and epsilon-filter"),
    iconButton(paused ? "play" : "pause", paused ? "Resume" : "Pause", () => act("pause", { paused: !paused }), {
      disabled: state === "done" || state === "idle",
    }),
    iconButton("reset", "Reset the runs", () => act("restart"), { disabled: state === "idle" }),
  ]
}

export function curvesBanner() {
  const { verdict, optimum, drawing } = store
  const { state, progress } = store.curves
  const bar = h("div.progress", { role: "progressbar", "aria-label": "Simulation", "aria-valuenow": Math.round(100 * progress) }, [
    h("div", { style: `width: ${state === "done" ? 0 : 100 * progress}%` }),
  ])
  const banner = (...text) => [bar, h("div.banner", text)]
  if (!drawing.edges.length || !verdict) return bar
  if (!verdict.stabilizable) return banner(h("span", "No policy is stable here, so there is no regret. Click a point to watch its queues grow."))
  if (verdict.dimension === 0) return banner(h("span", "With a single solution, no stable policy has regret: only their delays differ."))
  if (!optimum?.flat) return bar
  return banner(
    h("span", h("b", "The rewards are flat,"), " so every stable policy is optimal and none has regret."),
    button("Pick a target for me", () => act("aim_anywhere"), { class: { primary: true } }),
  )
}

export function curvesOverlay() {
  const { state, series } = store.curves
  if (series.some(({ points }) => points.length)) return null
  const idle = store.drawing.edges.length ? "Choose a policy in the Policies tab." : "The curves appear once the graph has an edge."
  const words = {
    idle,
    compiling: "Compiling the simulator, which takes a few seconds on the first launch. The rest of the page works.",
    paused: "Paused. Resume to simulate.",
    running: "Starting the runs…",
    done: series.find(({ error }) => error)?.error,
  }
  return h("p.placeholder", words[state])
}

function legendEntry({ name, style, error, summary }) {
  const { muted } = store.settings
  const flip = () => adjust({ muted: muted.includes(name) ? muted.filter((other) => other !== name) : [...muted, name] })
  return button([swatch(style), name, error && " ⚠"], flip, {
    class: { legend: true },
    "aria-pressed": !muted.includes(name),
    "data-tip": `${name}\n${error ?? summary}`,
    ...whileOver({ litSeries: name }),
  })
}

const absence = (curves) =>
  h("span.term", { tabindex: 0, "data-tip": ["Left out", ...curves.map(({ name, error }) => `${name}: ${error}`)].join("\n") }, [
    curves.length === 1 ? `${curves[0].name} can't run here` : `${curves.length} policies can't run here`,
  ])

const KEY = [
  ["◉ exact", "A ringed marker is the stationary solution, with no noise."],
  ["● settled", "A filled marker is a converged estimate. Its bars are 95% intervals."],
  ["○ not yet", "A hollow marker has not converged: its value may still move."],
  ["○⋯ growing", "Its queues are still growing: it is far from settled, or unstable."],
  ["○→ unstable", "Unstable by theory: its delay grows with the horizon."],
]

export function curvesFooter() {
  const { series, state, arrivals, progress, budget } = store.curves
  if (state === "idle") return null
  const words = { compiling: "Compiling…", running: `${Math.floor(100 * progress)}%`, paused: "Paused", done: "Done" }
  const absent = series.filter(({ error, points }) => error && !points.length)
  const more = Math.min(budget * 10, MOST_ARRIVALS)
  return [
    h("div.legends", series.filter((curve) => !absent.includes(curve)).map(legendEntry), absent.length > 0 && absence(absent)),
    h("div.row.key", [
      KEY.map(([text, tip]) => h("span", { "data-tip": tip }, text)),
      h("span.run-status", { "data-tip": `${count(arrivals)} arrivals in all, and at most ${count(budget)} a run` }, words[state]),
      state === "done" && more > budget &&
        button("Run ×10", () => act("set_budget", { budget: more }), { "data-tip": `Raise the budget to ${count(more)} arrivals a run` }),
    ]),
  ]
}
