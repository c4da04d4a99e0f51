// The two maps over a segment or a polygon: the delay of steering, and the region that greedy policies reach.

import { h } from "matchscope/core/dom"
import { number } from "matchscope/core/format"
import { isSettled } from "matchscope/core/marks"
import { extent, logarithmic, pathThrough } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { outline } from "matchscope/polytope/body"

const heat = (share) => `fill: color-mix(in oklab, var(--heat-high) ${Math.round(100 * share)}%, var(--heat-low))`

export function drawMap(polytope, pixels, camera, unit) {
  const { map } = store
  if (!map?.points.length) return []
  if (map.kind === "greedy") return drawReach(map, camera, unit)
  const [low, high] = delayRange(map)
  const share = logarithmic([low, high * 1.0001], [0, 1])
  const cells = map.points.map((cell) => {
    const [x, y] = camera.project(cell.at.map((value, k) => value - map.step[k] / 2))
    const [right, top] = camera.project(cell.at.map((value, k) => value + map.step[k] / 2))
    // A segment has no height, so its map is a bar chart above it.
    const bar = (6 + 34 * share(cell.delay)) * unit
    const box = polytope.axes.length === 1 ? { y: y - 6 * unit - bar, height: bar } : { y: top, height: y - top }
    const tip = `Delay ${number(cell.delay)}\n${isSettled(cell) ? "when steering here" : cell.note}`
    const looks = { unsettled: !isSettled(cell) }
    return h("rect.cell", { x, width: right - x, ...box, class: looks, style: heat(share(cell.delay)), "data-tip": tip })
  })
  if (polytope.axes.length === 1) return cells
  return [h("clipPath", { id: "inside" }, h("path", { d: outline(pixels) })), h("g", { "clip-path": "url(#inside)" }, cells)]
}

const delayRange = (map) => extent(map.points.map(({ delay }) => delay || 1e-12))

function drawReach({ points, hull }, camera, unit) {
  return [
    hull.length > 0 && h("path.reach", { d: `${pathThrough(hull.map(camera.project))}Z`, "stroke-width": (camera.y ? 2 : 17) * unit }),
    points.map(({ at, label }) => {
      const [cx, cy] = camera.project(at)
      return h("circle.reach-point", { cx, cy, r: 2.2 * unit, "data-tip": label })
    }),
  ]
}

export function mapLegend() {
  const { map } = store
  if (!map) return null
  const progress = map.progress < 1 ? ` ${Math.floor(100 * map.progress)}%…` : ""
  if (map.message) return h("p", map.message)
  if (map.kind === "greedy") {
    return h("p", h("b", "Inner estimate"), ` of what greedy policies reach: ${map.points.length} settled of ${map.tried} tried.${progress}`)
  }
  if (!map.points.length) return h("p", "Steering to each point…")
  const [low, high] = delayRange(map)
  return h("p", "Delay of steering ", number(low, 2), h("span.ramp"), number(high, 2), ". Dashed: not settled.", progress)
}
