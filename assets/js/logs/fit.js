// Each class's fitted rate, profile and patience, drawn on its data.

import { hint } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { number, plural } from "matchscope/core/format"
import { horizontalAxis, linear, pathThrough, verticalAxis } from "matchscope/core/scales"
import { perText, SECONDS, timeText } from "matchscope/core/units"
import { warningsBox } from "matchscope/logs/columns"

/** @import { FittedClass, LogFit } from "matchscope/types/server" */

const [WIDTH, HEIGHT, LEFT, FLOOR] = [300, 124, 38, 88]

/**
 * @param {LogFit} fit
 * @param {readonly string[]} warnings
 */
export function fitPage({ origin, unit, classes, more }, warnings) {
  return [
    h("p", origin, h("span.hint", " Dots are the log, lines the model, and brackets 95% intervals.")),
    warningsBox(warnings),
    classes.map((each) => h("section.fitted", {}, summary(each, unit), arrivals(each, unit), survival(each, unit))),
    more > 0 && hint(`And ${plural(more, "rarer class", "rarer classes")}.`),
  ]
}

/** @type {(each: FittedClass, unit: string) => unknown} */
function summary({ name, count, rate, rate_ci, steps, patience, patience_ci, spread, doubts }, unit) {
  const law = spread === 0 ? "fixed" : spread === 1 ? "random" : `with a spread of ${number(spread, 2)}`
  const ends = patience_ci?.map((end) => timeText(end, unit)).join(" to ")
  return h("div", {}, [
    h("p", h("b", name), h("span.hint", ` ${plural(count, "item")}`)),
    h("p", h("b", number(rate)), ` ${perText(unit)} `, h("span.hint", `(${rate_ci.map((end) => number(end)).join(" to ")})`), steps.length > 1 ? `, in ${steps.length} steps` : ", steady"),
    patience !== null && h("p", "Patience ", h("b", timeText(patience, unit)), " ", h("span.hint", `(${ends})`), `, ${law}`),
    doubts.map((doubt) => h("p.doubt", doubt)),
  ])
}

/** @type {(each: FittedClass, unit: string) => unknown} */
function arrivals({ seen, steps }, unit) {
  const [hours, weekly] = [seen.length, seen.length > 24]
  const span = weekly ? hours / 24 : hours
  const dots = seen.flatMap((rate, hour) => (rate === null ? [] : [[((hour + 0.5) * span) / hours, rate]]))
  const line = steps.flatMap((rate, k) => [k, k + 1].map((end) => [(end * span) / steps.length, rate]))
  return chart(`Arrivals ${perText(unit)}, by ${weekly ? "day from Monday" : "hour of the day"}`, span, dots, line)
}

/** @type {(each: FittedClass, unit: string) => unknown} */
function survival({ survival: [times, seen, fitted] }, unit) {
  if (!times?.at(-1)) return h("span")
  const longest = times[times.length - 1] * SECONDS[unit]
  const shown = ["day", "hour", "minute"].find((name) => longest >= 3 * SECONDS[name]) ?? "second"
  const points = (/** @type {number[]} */ shares) => shares.map((share, k) => [(times[k] * SECONDS[unit]) / SECONDS[shown], 100 * share])
  return chart(`% who would wait longer, in ${shown}s`, longest / SECONDS[shown], points(seen), points(fitted))
}

/** @type {(title: string, span: number, dots: number[][], line: number[][]) => unknown} */
function chart(title, span, dots, line) {
  const top = Math.max(...[...dots, ...line].map(([, value]) => value)) || 1
  const [x, y] = [linear([0, span], [LEFT, WIDTH - 10]), linear([0, 1.05 * top], [FLOOR, 5])]
  return h("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": title }, [
    horizontalAxis(x, 5, FLOOR, 0.9),
    verticalAxis(y, LEFT, WIDTH - 10, 0.8),
    dots.map(([across, up]) => h("circle", { cx: x(across), cy: y(up), r: dots.length > 30 ? 1.4 : 2.2 })),
    h("path.model", { d: pathThrough(line.map(([across, up]) => [x(across), y(up)])) }),
    h("text.caption.middle", { x: WIDTH / 2 + 8, y: HEIGHT - 6 }, title),
  ])
}
