// The delay–regret curves as SVG, in layers. Without a regret to plot, each policy's delays get a row instead.

import { adjust } from "matchscope/core/connection"
import { h } from "matchscope/core/dom"
import { plural, shorten } from "matchscope/core/format"
import { textWidth } from "matchscope/core/labels"
import { horizontalAxis, verticalAxis } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { drawBounds } from "matchscope/curves/bounds"
import { drawCeiling } from "matchscope/curves/ceiling"
import { drawFrontier } from "matchscope/curves/frontier"
import { drawLabels } from "matchscope/curves/labels"
import { drawLimit, drawRecommended } from "matchscope/curves/limit"
import { countOutside, currentPlot } from "matchscope/curves/plot"
import { plotTitle } from "matchscope/curves/quantities"
import { drawGhosts, drawOldCurves, drawSeries } from "matchscope/curves/series"
import { endsDrag, GESTURES } from "matchscope/curves/zoom"

/** @import { Plot } from "matchscope/curves/plot" */
/** @import { Quantity } from "matchscope/curves/quantities" */

/** @type {((plot: Plot) => unknown)[]} From the back to the front. */
const LAYERS = [drawAxes, drawCeiling, drawFrontier, drawBounds, drawGhosts, drawOldCurves, drawLimit, drawSeries, drawRecommended, drawLabels]

export function drawCurves() {
  const { width, height } = store.curvesSize
  const plot = currentPlot()
  const outside = plot && store.exporting && countOutside(plot)
  const props = {
    width,
    height,
    role: "group",
    "aria-label": `${plotTitle()} curves`,
    "data-note": outside ? `› ${plural(outside, "point")} outside the view.` : null,
    onclick: letGo,
    ...GESTURES,
  }
  return h("svg.curve-view", props, plot && hasRoom(plot) && LAYERS.map((layer) => h("g", {}, layer(plot))))
}

/**
 * A card can have no size for a moment, while the window is resized.
 * @param {Plot} plot
 */
const hasRoom = ({ x, y, frame }) => x.to > x.from && (y?.from ?? frame.bottom) > frame.top

/** @type {(quantity: Quantity, room: number, unit: number) => string} */
const titleWithin = ({ title, brief, unit: measuredIn = () => "" }, room, unit) =>
  [title + measuredIn(), brief + measuredIn()].find((text) => textWidth(text, 13.3 * unit, 600) <= room) ?? brief

/** @param {{ target: Element }} click */
function letGo({ target }) {
  if (store.settings.picked && !endsDrag() && !target.closest(".pickable")) adjust({ picked: "" })
}

/** @param {Plot} plot */
function drawAxes(plot) {
  const { x, y, frame, lanes, zeroColumn, unit } = plot
  const [across, upright] = plot.quantities
  const { height } = store.curvesSize
  return [
    horizontalAxis(x, frame.top, frame.bottom, unit),
    h("text.axis-title.middle", { x: (frame.left + frame.right) / 2, y: height - 5 * unit, "data-tip": across.tip }, titleWithin(across, frame.right - frame.left, unit)),
    y ? verticalAxis(y, frame.left, frame.right, unit) : drawRowNames(plot),
    y && h("text.axis-title.middle", { transform: `translate(${14 * unit} ${(y.from + y.to) / 2}) rotate(-90)`, "data-tip": upright.tip }, titleWithin(upright, y.from - y.to, unit)),
    zeroColumn &&
      h("g.axis.lane", { "data-tip": "No item has waited." }, [
        h("rect", { x: frame.left, y: frame.top, width: 2 * (zeroColumn - frame.left), height: frame.bottom - frame.top }),
        h("text.middle", { x: zeroColumn, y: frame.bottom + 14 * unit }, "0"),
      ]),
    lanes.map((lane) =>
      h("g.axis.lane", { "data-tip": lane.tip }, [
        h("rect", { x: frame.left, y: lane.level - lane.height / 2, width: frame.right - frame.left, height: lane.height - 1 }),
        h("text.end", { x: frame.left - 5 * unit, y: lane.level + 4 * unit }, lane.label),
      ]),
    ),
  ]
}

/** @param {Plot} plot */
function drawRowNames({ rows, row, frame, unit }) {
  const names = rows.map((curve) => {
    const letters = Math.floor((curve.title.length * (frame.left - 12 * unit)) / textWidth(curve.title, 11.2 * unit))
    return h("text.end", { x: frame.left - 8 * unit, y: row(curve) + 4 * unit }, shorten(curve.title, letters))
  })
  return h("g.axis", {}, names)
}
