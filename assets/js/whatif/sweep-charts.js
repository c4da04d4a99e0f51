// The theory's numbers and a policy's, against the swept value.

import { h } from "matchscope/core/dom"
import { dust, number } from "matchscope/core/format"
import { textWidth } from "matchscope/core/labels"
import { arrowPath, isSettled } from "matchscope/core/marks"
import { clamp, extent, horizontalAxis, linear, logarithmic, pathThrough, verticalAxis } from "matchscope/core/scales"
import { duration, earning, inReward, inTime } from "matchscope/core/units"
import { STATUS_WORDS } from "matchscope/curves/points"
import { excuse, fitted, LINE, TYPE, wrapped } from "matchscope/whatif/chart"

/** @import { Size } from "matchscope/types/page" */
/** @import { ScanChart, ScanResults, ScanSample } from "matchscope/types/server" */
/** @typedef {{ left: number, top: number, width: number, height: number }} Place */

/**
 * Side by side, or one under another where the room is taller than wide.
 * @param {ScanResults} results
 * @param {Size} size
 */
export function drawSweep(results, { width, height, unit }) {
  const key = wrapped(keyOf(results), width, unit)
  const room = height - (key.length * LINE + 2) * unit
  const count = results.charts.length
  /** @type {(k: number) => Place} */
  const place = (k) =>
    width > height
      ? { left: (k * width) / count, top: 0, width: width / count, height: room }
      : { left: 0, top: (k * room) / count, width, height: room / count }
  return h("svg.study-view", { width, height, role: "img", "aria-label": `Sweep of the ${results.axis}` }, [
    results.charts.map((chart, k) => drawChart(results, chart, place(k), unit)),
    key.map((line, k) => h("text.caption", { x: 0, y: room + ((k + 1) * LINE - 2) * unit }, line)),
  ])
}

/** The unit goes before the policy's name. @type {(title: string, measure: ScanChart["measure"]) => string} */
const withUnit = (title, measure) => title.replace(/:|$/, (end) => (measure === "delay" ? inTime() : ["reward", "earned"].includes(measure) ? inReward() : "") + end)

/** @param {ScanSample} sample */
const grows = ({ status, delay }) => status !== null && status !== "refused" && delay === null

/** @param {ScanResults} results */
function keyOf({ samples, current, charts }) {
  if (charts.every(({ meaningless }) => meaningless)) return []
  const entries = {
    "Dashed: now.": current !== null && samples[0].value <= current && current <= samples[samples.length - 1].value,
    "Shaded: not stabilizable.": samples.some(({ stabilizable }) => stabilizable === false),
    "Hollow: not settled.": samples.some(({ status }) => status === "unconverged"),
    "↑ queues grow.": samples.some(grows),
  }
  return Object.entries(entries).flatMap(([text, applies]) => (applies ? [text] : []))
}

/**
 * @param {ScanResults} results
 * @param {ScanChart} chart
 * @param {Place} place
 * @param {number} unit
 */
function drawChart(results, { measure, title, meaningless }, { left, top, width, height }, unit) {
  const { samples, current, axis } = results
  const heading = h("text.chart-title.middle", { x: left + width / 2, y: top + 13 * unit }, fitted(withUnit(title, measure), width - 8 * unit, unit, 600))
  if (meaningless) return h("g.chart", { key: "excuse", "data-measure": measure }, heading, excuse(meaningless, [left + width / 2, top + height / 2], width, unit))
  const [ceiling, floor, right] = [top + 21 * unit, top + height - 35 * unit, left + width - 16 * unit]
  const ofRun = measure !== "reward" && measure !== "gap"
  const known = samples.filter((sample) => sample[measure] !== null)
  const y = heightScale(known.map((sample) => Number(sample[measure])), measure === "delay", [floor, ceiling])
  const widest = Math.max(0, ...y.ticks(30 * unit).map((/** @type {number} */ tick) => textWidth(number(tick), TYPE * unit)))
  const [first, last] = [samples[0].value, samples[samples.length - 1].value]
  const start = left + widest + 9 * unit
  // A log axis often starts on a tick, whose label needs room beside the other axis's.
  const x = results.logarithmic ? logarithmic([first / (last / first) ** 0.04, last], [start, right]) : linear([first, last], [start, right])
  const half = (x.to - x.from) / (samples.length - 1) / 2
  /** @type {(sample: ScanSample) => number[]} */
  const at = (sample) => [x(sample.value), y(sample[measure])]
  const sure = (/** @type {ScanSample} */ sample) => sample[measure] !== null && (!ofRun || isSettled(sample))
  /** @type {(from: number, to: number) => object} */
  const column = (from, to) => {
    const [start, end] = [from, to].map((pixel) => clamp(pixel, x.from, x.to))
    return { x: start, width: end - start, y: ceiling, height: floor - ceiling }
  }
  const dot = (/** @type {ScanSample} */ sample) => h("circle", { class: { rough: !sure(sample) }, cx: at(sample)[0], cy: at(sample)[1], r: 2.2 * unit })
  return h("g.chart", { "data-measure": measure }, [
    heading,
    horizontalAxis(x, ceiling, floor, unit),
    known.length > 0 && verticalAxis(y, x.from, x.to, unit),
    h("g", unstableSpans(results).map(([from, to]) => h("rect.unstable", column(x(from), x(to))))),
    h("path.trend", { d: stretches(samples, sure).map((stretch) => pathThrough(stretch.map(at))).join("") }),
    ofRun && h("g.samples", known.map(dot)),
    measure === "delay" && h("path.grows", { d: samples.filter(grows).map(({ value }) => arrowPath([x(value), ceiling + 10 * unit], [x(value), ceiling], 3 * unit)).join("") }),
    current !== null && x.low <= current && current <= x.high && h("line.now", { x1: x(current), x2: x(current), y1: ceiling, y2: floor }),
    h("text.middle", { x: left + width / 2, y: floor + 29 * unit }, fitted(axis, width - 8 * unit, unit)),
    h("g.no-export", samples.map((sample) => h("rect.readout", { ...column(x(sample.value) - half, x(sample.value) + half), "data-tip": readout(results, sample) }))),
  ])
}

/**
 * @param {number[]} values
 * @param {boolean} mayBeLogarithmic
 * @param {number[]} pixels
 */
function heightScale(values, mayBeLogarithmic, [floor, ceiling]) {
  const [low, high] = values.length ? extent(values) : [0, 1]
  if (mayBeLogarithmic && low > 0 && high > 20 * low) return logarithmic([low / 1.3, high * 1.3], [floor, ceiling])
  // Ticks have three digits, so a narrower range would repeat one number.
  const margin = Math.max(0.08 * (high - low), 0.03 * Math.abs(high)) || 1
  return linear([low < 0 ? low - margin : Math.max(low - margin, 0), high + margin], [floor, ceiling])
}

/**
 * From the exact band, which may end between two samples.
 * @param {ScanResults} results
 */
function unstableSpans({ band, samples, logarithmic: isLogarithmic }) {
  if (band) return [[-Infinity, band[0]], [band[1] ?? Infinity, Infinity]]
  return samples[0].stabilizable === false ? [[isLogarithmic ? 0 : -Infinity, Infinity]] : []
}

/**
 * The runs of neighbours that a line may join.
 * @param {ScanSample[]} samples
 * @param {(sample: ScanSample) => boolean} sure
 */
function stretches(samples, sure) {
  /** @type {ScanSample[][]} */
  const found = [[]]
  for (const sample of samples) {
    if (sure(sample)) found[found.length - 1].push(sample)
    else found.push([])
  }
  return found
}

/**
 * @param {ScanResults} results
 * @param {ScanSample} sample
 */
function readout({ axis, charts }, { value, stabilizable, reward, gap, delay, earned, lost, status }) {
  const impatient = charts.some(({ measure }) => measure === "lost")
  const word = /** @type {Record<string, string>} */ (STATUS_WORDS)[status ?? ""]
  const lines = [
    `${axis}: ${number(value, 4)}`,
    stabilizable === null && "Stability not known",
    stabilizable === false ? "Not stabilizable" : `${impatient ? "Bound on reward" : "Best reward"} ${earning(reward, 4)}`,
    earned !== null && `Reward ${earning(earned, 4)}, with ${dust(lost, 100) ?? number(lost)}% lost`,
    word && (delay === null ? `Queues: ${word}` : `Delay ${duration(delay)} (${word})`),
    gap !== null && `Margin ${number(gap)}`,
  ]
  return lines.filter(Boolean).join("\n")
}
