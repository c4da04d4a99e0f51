// A policy deciding one arrival at a time.

import { act, adjust } from "matchscope/core/connection"
import { button, hint, icon } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { edgeList, number } from "matchscope/core/format"
import { term } from "matchscope/core/glossary"
import { follow, store, update } from "matchscope/core/store"
import { runChoice } from "matchscope/tabs/run"

export function startPlayer() {
  let timer = null
  let stepping = false
  const tick = async () => {
    if (stepping) return
    stepping = true
    const { error } = await act("watch_step")
    stepping = false
    if (error) update({ playing: false })
  }
  follow(() => {
    clearInterval(timer)
    const { tab, speed } = store.settings
    if (store.playing && tab === "watch") timer = setInterval(tick, 1000 / Math.max(speed, 0.1))
  })
}

export function watchTab() {
  const { watch, playing, settings, drawing, runs } = store
  if (!runs.labels.length) return hint("Draw an edge and choose a policy to watch it decide.")
  const ready = !!watch?.queues
  const speed = ({ target }) => adjust({ speed: 2 ** Number(target.value) })
  return [
    h("div.row.wrap", [
      runChoice(),
      button([icon(playing ? "pause" : "play"), playing ? "Pause" : "Play"], () => update({ playing: !playing }), { class: { primary: true }, disabled: !ready }),
      button([icon("step"), "Step"], () => act("watch_step"), { disabled: !ready }),
      button([icon("reset"), "Reset"], () => act("watch_reset"), { disabled: !ready }),
      h("input", { type: "range", "aria-label": "Speed", min: -2, max: 5, step: 1, value: Math.log2(settings.speed), oninput: speed }),
      h("span.hint", `${number(settings.speed)} a second`),
    ]),
    ready ? story(watch, drawing) : hint(watch?.error ?? "Preparing the policy…"),
  ]
}

function story({ log, virtual, pending, pending_count }, drawing) {
  if (!log.length) return hint("The queues are empty. Press Play or Step, or click a class to make one of its items arrive.")
  const [latest, ...earlier] = log
  const more = pending_count > pending.length ? ` and ${pending_count - pending.length} more` : ""
  return [
    h("p.why", { "aria-live": store.playing ? "off" : "polite" }, latest),
    virtual && h("p", "V is the ", term("virtual queue"), ". Pending matches, oldest first: ", h("b", edgeList(drawing, pending, 99) + more || "none"), "."),
    earlier.map((line) => hint(line)),
  ]
}
