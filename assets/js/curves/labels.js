// The layer of words on the curves: the picked curve's parameters, or every curve's in an exported file.

import { h } from "matchscope/core/dom"
import { around, baseline, Room, textExtent } from "matchscope/core/labels"
import { colour, diverges, isSettled } from "matchscope/core/marks"
import { store } from "matchscope/core/store"
import { pickedSeries } from "matchscope/curves/choosing"

/** @import { Plot } from "matchscope/curves/plot" */

// The width and height that the zoom buttons can take, in the top right corner.
const BUTTONS = [160, 28]

/** @param {Plot} plot */
export function drawLabels({ series, place, frame, unit }) {
  const size = 11.2 * unit
  const picked = pickedSeries()
  const placed = series.map((curve) => curve.points.map((point) => ({ curve, point, ...place(curve, point) })))
  const loud = placed.filter((_, k) => !picked || series[k] === picked)
  const inView = loud.flat().filter(({ inside, inLane, point }) => inside && !(inLane && diverges(point)))
  const parameters = (picked || store.exporting ? inView : []).map((each) => ({ ...each, text: each.point.parameter ?? each.curve.title }))
  parameters.sort((a, b) => Number(isSettled(b.point)) - Number(isSettled(a.point)))
  // A curve that is wholly out of view would otherwise be a colour and no more.
  const absent = loud.filter((points) => !points.some(({ inside }) => inside)).map(([first]) => ({ ...first, text: first.curve.title }))

  const box = (/** @type {number[]} */ [x, y]) => ({ x: x - frame.left, y, width: 9 * unit, height: 9 * unit })
  const width = store.curvesSize.width - frame.left
  const buttons = store.exporting ? [] : [{ x: width, y: 0, width: 2 * BUTTONS[0] * unit, height: 2 * BUTTONS[1] * unit }]
  const room = new Room({ width, height: frame.bottom }, [...buttons, ...loud.flat().map(({ edge }) => box(edge))])
  return [...absent, ...parameters].map(({ curve, edge: [x, y], inside, text }) => {
    const extent = textExtent(text, size, 600)
    const spots = [6, 9].flatMap((reach) => around([x - frame.left, y], reach * unit, extent, inside ? undefined : Math.PI))
    const spot = room.place(spots)
    const props = spot && { x: spot.x + frame.left, y: baseline(spot.y, size), style: colour(curve.style) }
    return props && h("text.halo.middle.point-label", props, text)
  })
}
