// The delay–regret curves as SVG. Without a regret to plot, each policy's delays get a row instead.

import { h } from "matchscope/core/dom"
import { meaning } from "matchscope/core/glossary"
import { arrowPath, colour, diverges, isSettled, markerPath } from "matchscope/core/marks"
import { clamp, extent, horizontalAxis, linear, logarithmic, pathThrough, verticalAxis } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { drawMarker, shownSeries } from "matchscope/curves/points"

// An exact regret can be 10⁻⁴⁰, which would flatten everything else.
const MOST_DECADES = 10

export function drawCurves() {
  const { width, height, unit } = store.curvesSize
  const series = shownSeries()
  const ghosts = store.ghost ? shownSeries(store.ghost.curves) : []
  const svg = (...content) => h("svg.curve-view", { width, height, role: "img", "aria-label": "Delay–regret curves" }, content)
  if (!series.length) return svg()
  const all = [...series, ...ghosts].flatMap(({ points }) => points)
  const rows = !store.curves.regret
  const [left, right, bottom] = [(rows ? 100 : 68) * unit, width - 20 * unit, height - 34 * unit]
  const x = delayScale(all, [left, right])
  const vertical = rows ? rowPlacement(series, x, bottom, unit) : regretPlacement(all, x, bottom, unit)
  const place = (curve, point) => [clamp(x(point.delay), left, right), vertical.place(curve, point)]
  return svg(
    horizontalAxis(x, 8 * unit, bottom, unit),
    h("text.axis-title.middle", { x: (left + right) / 2, y: height - 4 * unit, "data-tip": meaning("delay") }, "delay"),
    h("g", vertical.axis),
    h("g", !rows && store.settings.bounds && drawBounds(series, x, vertical.y, bottom, unit)),
    h("g", ghosts.map((curve) => drawGhost(curve, place, rows, unit))),
    h("g", series.map((curve) => drawSeries(curve, place, x, vertical.y, unit))),
  )
}

/** Ends on a half decade, so that streaming estimates rarely move an axis. */
function logRange(values, perDecade) {
  const [low, high] = extent(values.filter((value) => value > 0).map(Math.log10))
  if (low > high) return [0.1, 1]
  return [Math.floor(low * perDecade - 0.15), Math.ceil(high * perDecade + 0.15)].map((end) => 10 ** (end / perDecade))
}

const linearRange = (values) => [0, logRange(values, 10)[1]]

function delayScale(points, pixels) {
  const delays = (some) => some.map(({ delay }) => delay)
  if (store.settings.log_delay) return logarithmic(logRange(delays(points), 4), pixels)
  // A diverging run would flatten a linear axis, so it waits at the end with its arrow.
  const steady = points.filter((point) => !diverges(point))
  return linear(linearRange(delays(steady.length ? steady : points)), pixels)
}

function rowPlacement(series, x, bottom, unit) {
  const step = (bottom - 8 * unit) / series.length
  const level = (curve) => 8 * unit + (series.findIndex(({ name }) => name === curve.name) + 0.5) * step
  const axis = series.map((curve) => h("text.end", { x: x.from - 8 * unit, y: level(curve) + 4 * unit }, curve.name))
  return { axis: h("g.axis", axis), place: level }
}

/** Zero has no place on a log axis, and "none seen" is not zero, so each has a lane under the plot. */
function regretPlacement(points, x, bottom, unit) {
  const lanes = [
    ["unseen", "none seen", "No match off the target in all the arrivals so far. That is not a proof of zero regret."],
    ["proved", "0", "Zero regret, by theory."],
  ].filter(([zero]) => points.some((point) => point.zero === zero))
  const laneHeight = 19 * unit
  const floor = bottom - lanes.length * laneHeight - (lanes.length ? 8 * unit : 0)
  const level = (zero) => bottom - (lanes.length - lanes.findIndex(([name]) => name === zero) - 0.5) * laneHeight
  const regrets = points.map(({ regret }) => regret)
  const [low, high] = logRange(regrets, 2)
  const pixels = [floor, 8 * unit]
  const y = store.settings.log_regret
    ? logarithmic([Math.max(low, high / 10 ** MOST_DECADES), high], pixels)
    : linear(linearRange(regrets), pixels)
  const axis = [
    verticalAxis(y, x.from, x.to, unit),
    h("text.axis-title.middle", { transform: `translate(${13 * unit} ${floor / 2}) rotate(-90)`, "data-tip": meaning("regret") }, "regret"),
    lanes.map(([zero, label, tip]) =>
      h("g.axis.lane", { "data-tip": tip }, [
        h("rect", { x: x.from, y: level(zero) - laneHeight / 2, width: x.to - x.from, height: laneHeight - 1 }),
        h("text.end", { x: x.from - 5 * unit, y: level(zero) + 4 * unit }, label),
      ]),
    ),
  ]
  return { axis, y, place: (_, point) => (point.zero ? level(point.zero) : within(y, point.regret)) }
}

const within = (scale, value) => scale(clamp(value ?? scale.high, scale.low, scale.high))

function drawSeries(curve, place, x, y, unit) {
  const steady = curve.points.filter((point) => !diverges(point))
  const bar = (point) => {
    const [px, py] = place(curve, point)
    const across = point.delay_ci ? pathThrough(point.delay_ci.map((end) => [within(x, end), py])) : ""
    const upright = y && point.regret_ci && !point.zero ? pathThrough(point.regret_ci.map((end) => [px, within(y, end)])) : ""
    return across + upright
  }
  const arrows = curve.points.map((point) => {
    const [px, py] = place(curve, point)
    const along = (length) => [px + length * unit, py]
    if (point.status === "unstable") return arrowPath(along(5), along(16), 5 * unit)
    if (point.status === "growing") return [7, 10.5, 14].map((start) => pathThrough([along(start), along(start + 1.5)])).join("")
    if (point.status === "capped") return `${pathThrough([along(5), along(14)])}v${-4 * unit}v${8 * unit}`
    const belowAxis = y && !point.zero && point.regret < y.low
    return belowAxis ? arrowPath([px, py + 4 * unit], [px, py + 13 * unit], 4 * unit) : ""
  })
  // The delay of a policy with no regret at all is what the other curves fall toward.
  const wall = y && curve.points.length === 1 && steady[0]?.zero === "proved" && place(curve, steady[0])
  return h(
    "g.series",
    { style: colour(curve.style), "data-policy": curve.name, class: { dimmed: store.litSeries && store.litSeries !== curve.name } },
    wall && h("path.wall", { d: pathThrough([wall, [wall[0], y.to]]) }),
    h("path.line", { d: pathThrough(steady.map((point) => place(curve, point))) }),
    h("path.bars", { d: steady.filter(isSettled).map(bar).join("") }),
    h("path.bars.unsettled", { d: steady.filter((point) => !isSettled(point)).map(bar).join("") }),
    h("path.arrows", { d: arrows.join("") }),
    curve.points.map((point) => drawMarker(curve, point, place(curve, point), 4 * unit)),
  )
}

function drawGhost(curve, place, rows, unit) {
  const pixels = curve.points
    .filter((point) => !diverges(point) && (rows || point.regret != null))
    .map((point) => place(curve, point))
  return h("g.series.ghost-series", { style: colour(curve.style) }, [
    h("path.line", { d: pathThrough(pixels) }),
    h("path.arrows", { d: pixels.map((pixel) => markerPath(curve.style, pixel, 2.5 * unit)).join("") }),
  ])
}

function drawBounds(series, x, y, bottom, unit) {
  const { longest, epsilon } = store.bounds ?? {}
  const style = (name) => colour(series.find((curve) => curve.name === name)?.style ?? 0)
  const label = (text, px, py) => h("text.halo.end", { x: px - 4 * unit, y: py }, text)
  const path = (epsilon ?? []).filter(([delay]) => delay <= x.high).map(([d, r]) => [x(d), within(y, r)])
  const beyond = longest > x.high ? " →" : ""
  return [
    longest != null &&
      h("g.bound", { style: style("longest") }, [
        h("path", { d: pathThrough([[within(x, longest), y.to], [within(x, longest), bottom]]) }),
        label(`longest ≤${beyond}`, within(x, longest), y.from - 6 * unit),
      ]),
    path.length > 0 &&
      h("g.bound", { style: style("epsilon-filter") }, [
        h("path", { d: pathThrough(path) }),
        label("ε-filter bound", path[0][0], Math.max(path[0][1] - 6 * unit, 18 * unit)),
      ]),
  ]
}
