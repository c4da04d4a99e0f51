// What the pointer and the keys do on the polytope: hover, aim, drag the probe and turn the solid.

import { act, adjust } from "matchscope/core/connection"
import { pointerIn } from "matchscope/core/dom"
import { rateCount } from "matchscope/core/format"
import { measuredRates } from "matchscope/core/rates"
import { clamp } from "matchscope/core/scales"
import { store, update } from "matchscope/core/store"
import { centreOf, pointAt } from "matchscope/polytope/interior"
import { zoomBy, zoomOf } from "matchscope/polytope/zoom"

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }
let press = null
let touched = false

/** Whether the last press on the picture was a finger's. */
export const isTouch = () => touched

export const aim = (vertex, style = "aligned") => act("aim", { point: vertex.point, style })

export const probeAt = (polytope) => store.probe?.at ?? store.steer?.at ?? centreOf(polytope)

function pointUnder(polytope, camera, pixel) {
  if (!polytope.axes.length) return null
  return pointAt(polytope, camera.unproject(pixel, probeAt(polytope)), rateCount(store.drawing))
}

function moveProbe(polytope, camera, pixel) {
  const probe = pointUnder(polytope, camera, pixel)
  if (probe) update({ probe, shown: measuredRates("Rates at the probe", probe.values) })
}

async function dropProbe() {
  const { probe } = store
  if (probe && store.verdict?.stabilizable) await act("drop_probe", { rates: probe.values })
  if (store.probe === probe) update({ probe: null, shown: null })
}

function cancel() {
  press = null
  update({ turning: null, probe: null, shown: null })
}

export function polytopeGestures(polytope, camera) {
  const solid = polytope.axes.length === 3
  const interiorAt = (pixel) => {
    const beside = polytope.axes.length === 1 && Math.abs(pixel[1] - camera.level) > 12
    const point = solid || beside ? null : pointUnder(polytope, camera, pixel)
    return point?.inside ? point : null
  }
  const showRatesAt = (pixel) => {
    const point = interiorAt(pixel)
    update({ shown: point && measuredRates("Rates at the pointer", point.values) })
  }
  return {
    onpointerdown(event) {
      touched = event.pointerType === "touch"
      if (!event.target.closest(".polytope-vertex")) update({ tappedCorner: null })
      // A second finger makes a pinch.
      if (!event.isPrimary) return cancel()
      if (event.button !== 0 || event.target.closest(".pickable")) return
      const pixel = pointerIn(event.currentTarget, event)
      event.currentTarget.setPointerCapture(event.pointerId)
      // A finger may be about to scroll the page, so it steers by the probe alone.
      if (event.target.closest(".probe") || (!touched && !store.drawing.exits.length && interiorAt(pixel))) {
        press = { probing: true }
        if (!event.target.closest(".probe")) moveProbe(polytope, camera, pixel)
      } else if (solid) press = { pixel, turn: camera.turn }
      else if (zoomOf(polytope).scale > 1) press = { pixel, panning: true }
    },
    onclick(event) {
      if (touched && !event.target.closest(".pickable, .probe")) showRatesAt(pointerIn(event.currentTarget, event))
    },
    onpointermove(event) {
      const pixel = pointerIn(event.currentTarget, event)
      if (press?.probing) return moveProbe(polytope, camera, pixel)
      if (press?.panning) {
        zoomBy(polytope, 1, press.pixel, pixel)
        press.pixel = pixel
        return
      }
      if (press) return update({ turning: turned(press.turn, pixel[0] - press.pixel[0], pixel[1] - press.pixel[1]) })
      if (event.pointerType !== "touch" && !event.target.closest(".pickable")) showRatesAt(pixel)
    },
    onpointerup() {
      if (press?.probing) dropProbe()
      else if (store.turning) adjust({ turn: store.turning })
      press = null
      update({ turning: null })
    },
    onpointercancel: cancel,
    onpointerleave: () => update({ shown: null }),
    onkeydown(event) {
      const arrow = ARROWS[event.key]
      if (!solid || !arrow) return
      event.preventDefault()
      adjust({ turn: turned(camera.turn, 12 * arrow[0], 12 * arrow[1]) })
    },
  }
}

const turned = ([yaw, pitch], dx, dy) =>
  [yaw - dx / 110, clamp(pitch + dy / 110, -1.5, 1.5)].map((angle) => Number(angle.toFixed(3)))

export function probeKeys(polytope, camera, event) {
  const arrow = ARROWS[event.key]
  if (arrow) moveProbe(polytope, camera, arrow.map((step, k) => camera.project(probeAt(polytope))[k] + 8 * step))
  else if (event.key === "Enter") dropProbe()
  else return
  event.preventDefault()
  event.stopPropagation()
}
