// Two rates against each other, coloured by the edges that the best matching uses.

import { act, adjust } from "matchscope/core/connection"
import { hint, select, whileOver } from "matchscope/core/controls"
import { h, pointerIn } from "matchscope/core/dom"
import { edgeInFull, edgeList, plural } from "matchscope/core/format"
import { Room, textExtent, textWidth } from "matchscope/core/labels"
import { colour } from "matchscope/core/marks"
import { clamp, horizontalAxis, linear, verticalAxis } from "matchscope/core/scales"
import { store } from "matchscope/core/store"
import { excuse, exportMenu, fitted, LINE, progressNote, rateOptions, stage, TYPE } from "matchscope/whatif/chart"

/** @import { Size } from "matchscope/types/page" */
/** @import { RateMapStudy } from "matchscope/types/server" */

const MOST_LISTED = 10
const FEWEST_CELLS_FOR_A_NUMBER = 12

/** @param {unknown} switcher */
export function rateMap(switcher) {
  const { drawing, study } = store
  if (study?.kind !== "map") {
    return [h("div.row.wrap", switcher), (drawing.names.length < 2 || !drawing.edges.length) && hint("A map needs two classes and an edge.")]
  }
  /** @type {(k: number, label: string) => unknown} */
  const choice = (k, label) =>
    select(label, String(study.pair[k]), rateOptions(), (/** @type {string} */ value) => {
      const pair = study.pair.map((i) => (i === Number(value) ? study.pair[k] : i))
      adjust({ pair: pair.with(k, Number(value)) })
    })
  const choices = drawing.exits.length ? "Each colour is one way to the bound on reward." : "Each colour is one best choice of edges."
  const colours = store.optimum?.flat ? "The rewards are flat, so every matching is best and one colour will do." : choices
  const doubt = study.doubtful ? " Whether they are stabilizable is not known." : ""
  return [
    h("div.row.wrap", switcher, choice(0, "Rate across"), h("span.row", "against", choice(1, "Rate up")), exportMenu("map", () => tabulate(study))),
    h("p.finding", !study.meaningless && `${colours}${doubt} Click the map to set both rates. `, progressNote(study)),
    stage("map", (size) => drawMap(study, size)),
  ]
}

/**
 * The key is beside the map, or under it where the room is narrow.
 * @param {RateMapStudy} study
 * @param {Size} size
 */
function drawMap(study, { width, height, unit }) {
  const { cells, tops, pair, meaningless } = study
  const { names, values } = store.drawing
  const frame = { width, height, role: "img", "aria-label": "Map of two rates" }
  if (meaningless) return h("svg.study-view", frame, excuse(meaningless, [width / 2, height / 2], width, unit))
  const beside = width > 1.3 * height
  const right = beside ? Math.min(width / 2, 2 * height) : width - 12 * unit
  const keyLeft = beside ? right + 24 * unit : 0
  const fits = (/** @type {string} */ text) => keyLeft + 16 * unit + textWidth(text, TYPE * unit) <= width
  const entries = keyEntries(study, Math.floor((beside ? height : height / 3) / (LINE * unit)), fits)
  const floor = height - (35 + (beside ? 0 : entries.length * LINE)) * unit
  const [x, y] = [linear([0, tops[0]], [54 * unit, right]), linear([0, tops[1]], [floor, 8 * unit])]
  const count = cells[0]?.length ?? 1
  /** @type {(column: number, row: number) => number[]} */
  const corner = (column, row) => [x((column * tops[0]) / count), y((row * tops[1]) / count)]
  const places = placesOf(study)
  const [across, up] = pair.map((i) => `rate of class ${names[i]}`)
  const keyTop = beside ? 0 : floor + 33 * unit
  const here = { x: x(values[pair[0]]), y: y(values[pair[1]]), width: 12 * unit, height: 12 * unit }
  const room = new Room({ width, height }, [here])

  /** @param {MouseEvent & { currentTarget: SVGElement }} event */
  const setRates = (event) => {
    const pointer = pointerIn(event.currentTarget.ownerSVGElement, event)
    const rates = [x, y].map((scale, k) => [names[pair[k]], rounded(scale.invert(pointer[k]), tops[k])])
    act("set_rates", { rates: Object.fromEntries(rates) })
  }
  /** @type {(place: number[]) => string} */
  const square = ([column, row]) => `M${corner(column, row)}L${corner(column + 1, row)} ${corner(column + 1, row + 1)} ${corner(column, row + 1)}Z`
  return h("svg.study-view", { ...frame, key: "map" }, [
    horizontalAxis(x, y.to, floor, unit),
    verticalAxis(y, x.from, x.to, unit),
    h("g.regions", { onclick: setRates }, [...places].map(([region, own]) => h("path", { ...looks(region), d: own.map(square).join(""), "data-tip": describe(study, region, 12) }))),
    h("g", [...places].sort(([a], [b]) => a - b).map(([region, own]) => {
      if (region < 0 || own.length < FEWEST_CELLS_FOR_A_NUMBER || store.optimum?.flat) return null
      const spots = centralFirst(own).map(([column, row]) => {
        const [x, y] = corner(column + 0.5, row + 0.5)
        return { x, y, ...textExtent(String(region + 1), TYPE * unit) }
      })
      const spot = room.place(spots)
      return spot && h("text.middle.halo", { x: spot.x, y: spot.y + 4 * unit }, region + 1)
    })),
    h("circle.here", { cx: here.x, cy: here.y, r: 5 * unit }),
    h("text.middle", { x: (x.from + x.to) / 2, y: floor + 29 * unit }, fitted(across, x.to - x.from, unit)),
    h("text.middle", { transform: `translate(${12 * unit} ${(floor + 30 * unit) / 2}) rotate(-90)` }, fitted(up, floor + 30 * unit, unit)),
    entries.map(({ region, text }, k) => {
      const line = keyTop + (k + 1) * LINE * unit
      return h("g.regions.key", region === null || region < 0 ? {} : whileOver({ litEdges: study.regions[region].support }), [
        region !== null && h("path", { ...looks(region), d: `M${keyLeft} ${line - 2 * unit}h${11 * unit}v${-11 * unit}H${keyLeft}Z` }),
        h("text", { x: keyLeft + 16 * unit, y: line - 3 * unit }, fitted(text, width - keyLeft - 16 * unit, unit)),
      ])
    }),
  ])
}

/** @param {number} region */
const looks = (region) => (region < 0 ? { class: { unstable: true } } : { style: colour(region) })

/**
 * @param {RateMapStudy} study
 * @param {number} lines
 * @param {(text: string) => boolean} fits
 * @returns {{ region: number | null, text: string }[]}
 */
function keyEntries(study, lines, fits) {
  const count = store.optimum?.flat ? 1 : study.regions.length
  const listed = Math.min(count, study.regions.length, MOST_LISTED, Math.max(lines - 2, 1))
  const regions = [...Array(listed).keys(), ...(study.cells.flat().includes(-1) ? [-1] : [])]
  const rest = count > listed ? ` Not listed: ${plural(count - listed, "smaller region")}.` : ""
  const text = (/** @type {number} */ region) => [6, 3, 2, 1].map((most) => describe(study, region, most)).find(fits) ?? describe(study, region, 0)
  return [...regions.map((region) => ({ region, text: text(region) })), { region: null, text: `Ring: now.${rest}` }]
}

/**
 * A long list of edges is told by how it differs from the first.
 * @param {RateMapStudy} study
 * @param {number} region
 * @param {number} most The edges to name in each list. With 0 they are only counted.
 */
function describe({ regions, doubtful }, region, most) {
  if (region < 0) return "Not stabilizable"
  if (store.optimum?.flat) return doubtful ? "Not known" : "Stabilizable"
  const [first, own] = [regions[0].support, regions[region].support]
  const list = (/** @type {number[]} */ edges) => (most ? edgeList(store.drawing, edges, most) : plural(edges.length, "edge"))
  if (own.length <= Math.min(most, 6) || region === 0) return `${region + 1}: uses ${own.length > most ? plural(own.length, "edge") : list(own)}`
  const [added, dropped] = [own.filter((e) => !first.includes(e)), first.filter((e) => !own.includes(e))]
  return `${region + 1}: as 1, ${[added.length && `with ${list(added)}`, dropped.length && `without ${list(dropped)}`].filter(Boolean).join("; ")}`
}

/**
 * Each region's cells, as columns and rows.
 * @param {RateMapStudy} study
 */
function placesOf({ cells }) {
  /** @type {Map<number, number[][]>} */
  const places = new Map()
  const highest = store.optimum?.flat ? 0 : Infinity
  for (const [row, regions] of cells.entries()) {
    for (const [column, found] of regions.entries()) {
      const region = Math.min(found, highest)
      places.get(region)?.push([column, row]) ?? places.set(region, [[column, row]])
    }
  }
  return places
}

/** @param {number[][]} places */
function centralFirst(places) {
  const mean = [0, 1].map((k) => places.reduce((sum, place) => sum + place[k], 0) / places.length)
  const distance = (/** @type {number[]} */ place) => Math.hypot(place[0] - mean[0], place[1] - mean[1])
  return places.toSorted((a, b) => distance(a) - distance(b))
}

/**
 * A round rate on the map, and above 0.
 * @param {number} value
 * @param {number} top
 */
function rounded(value, top) {
  const power = Math.floor(Math.log10(top / 20))
  return `${clamp(Math.round(value / 10 ** power), 1, Math.round(top / 10 ** power))}e${power}`
}

/** @param {RateMapStudy} study */
function tabulate({ cells, tops, pair, regions, doubtful }) {
  const { drawing } = store
  /** @type {(k: number, index: number) => number} */
  const centre = (k, index) => (tops[k] * (2 * index + 1)) / (2 * cells[0].length)
  const edges = regions.map(({ support }) => support.map((e) => edgeInFull(drawing, e)).join(", "))
  return {
    header: [...pair.map((i) => `rate of class ${drawing.names[i]}`), "stabilizable", "region", "edges used"],
    rows: cells.flatMap((own, row) =>
      own.map((region, column) => [centre(0, column), centre(1, row), ...(region < 0 ? ["no", null, null] : [doubtful ? "not known" : "yes", region + 1, edges[region]])]),
    ),
  }
}
