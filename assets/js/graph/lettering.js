// Which labels the graph has room for, and where. Names come first, then edges' numbers, then arrival rates.

import { shorten } from "matchscope/core/format"
import { beside, LINE_HEIGHT, Room, textExtent, textWidth } from "matchscope/core/labels"
import { shortNames } from "matchscope/core/names"
import { NAME_SIZE, wrapped } from "matchscope/graph/outline"
import { bearing, between, distance, toStroke } from "matchscope/graph/plane"
import { MOST_LABELLED_EDGES } from "matchscope/graph/shapes"

/** @import { Box, Extent } from "matchscope/core/labels" */
/** @import { Scene, Shape } from "matchscope/graph/shapes" */
/** @typedef {Box & { lines: string[], note: string, side: number }} Block Text by class: `side` is −1 on its left, 1 on its right, or 0. */
/** @typedef {Box & { text: string, size: number }} Tag */
/**
 * @typedef {object} Wanted
 * @property {string[]} notes For each class, or "".
 * @property {boolean} urgent The notes are the point of the picture, and go before the edges' labels.
 * @property {string[]} texts For each edge, or "".
 * @property {number[]} weights Edges of greater weight are labelled first.
 * @property {Box[][]} piles For each class, the items drawn beside it.
 */

const MOST_NAMED_CLASSES = 120
const MOST_NOTED_CLASSES = 12
const MOST_PATCHY_NOTES = 8
const HALO = 3
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8].map((turn) => (turn * Math.PI) / 8)

/**
 * @param {Scene} scene
 * @param {Wanted} wanted
 */
export function letter(scene, wanted) {
  const { bodies, edges, size, outline } = scene
  const room = new Room(size)
  const isShown = (/** @type {readonly number[]} */ [x, y]) => room.holds({ x, y, width: 0, height: 0 })
  const classes = [...bodies.keys()].filter((i) => isShown(scene.centres[i]))
  const shown = [...edges.keys()].filter((e) => edges[e].spots.some(isShown))
  /** @type {Map<number, Tag>} */
  const tags = new Map()
  if (classes.length > MOST_NAMED_CLASSES) return { blocks: [], tags, counts: [] }

  const locals = shown.filter((e) => edges[e].angle !== undefined)
  const stubs = locals.map((e) => boundsOf(edges[e]))
  room.taken.push(...classes.flatMap((i) => rounded(bodies[i])), ...wanted.piles.flat(), ...stubs)
  const counts = shown.flatMap((e) => edges[e].counts ?? []).flatMap(({ at, count }) => {
    const text = `×${count}`
    const extent = textExtent(text, NAME_SIZE * size.unit)
    const spot = room.place([{ x: at[0], y: at[1], ...extent }, ...TURNS.map((turn) => beside(at, 0.6 * scene.radius, turn, extent))])
    return spot ? [{ ...spot, text, size: NAME_SIZE * size.unit }] : []
  })

  // Names keep clear of where a discard's label goes even while it has none, so that they stay still under a slider.
  const kept = locals.map((e) => edgeSpots(scene, e, "0.00")[0]).map((box) => ({ ...box, height: box.height + 2 * room.gap }))
  const unnamed = classes.filter((i) => bodies[i].text !== outline.names[i])
  const polite = placeNames(scene, unnamed, wanted, [...room.taken, ...kept])
  // In a squeezed picture, a name matters more than a discard and its label.
  const blocks = polite.size === unnamed.length ? polite : placeNames(scene, unnamed, wanted, room.taken.filter((box) => !stubs.includes(box)))
  room.taken.push(...blocks.values())

  /** @type {Map<number, Block>} */
  const notes = new Map()
  const placeNotes = () => {
    const waiting = classes.filter((i) => wanted.notes[i] && !blocks.get(i)?.note && (wanted.urgent || !unnamed.includes(i)))
    for (const i of waiting) {
      const spot = room.place(blockSpots(scene, i, [], wanted.notes[i], wanted, wanted.urgent))
      if (spot) notes.set(i, spot)
    }
    // Show every class's rate or none: a few would look singled out.
    if (!wanted.urgent && (unnamed.length > MOST_PATCHY_NOTES || (notes.size < waiting.length && classes.length > MOST_PATCHY_NOTES))) notes.clear()
  }
  if (wanted.urgent) placeNotes()
  if (shown.length <= MOST_LABELLED_EDGES) {
    for (const e of shown.filter((e) => wanted.texts[e]).sort((a, b) => wanted.weights[b] - wanted.weights[a])) {
      const spot = room.place(edgeSpots(scene, e, wanted.texts[e]))
      if (spot) tags.set(e, spot)
    }
  }
  if (!wanted.urgent && classes.length <= MOST_NOTED_CLASSES) placeNotes()
  return { blocks: [...blocks, ...notes], tags, counts }
}

/**
 * The fullest wording that fits every class. Failing that, each gets the fullest that fits it.
 * @type {(scene: Scene, classes: number[], wanted: Wanted, obstacles: Box[]) => Map<number, Block>}
 */
function placeNames(scene, classes, wanted, obstacles) {
  if (!classes.length) return new Map()
  const { levels } = shortNames(scene.outline.names)
  const spots = (/** @type {number} */ i, /** @type {number} */ level, wraps = false, noted = false, anywhere = false) =>
    blockSpots(scene, i, wraps ? wrapped(levels[level][i]) : [levels[level][i]], noted ? wanted.notes[i] : "", wanted, anywhere)
  /** @type {((i: number) => Iterable<Block>)[]} */
  const wordings = [
    (i) => spots(i, 0, false, true),
    (i) => spots(i, 0, true, true),
    ...(wanted.urgent ? [(/** @type {number} */ i) => [1, 2, 3].flatMap((level) => [...spots(i, level, false, true)])] : []),
    (i) => spots(i, 0),
    (i) => spots(i, 0, true),
    function* (i) {
      for (const anywhere of [false, true]) for (const level of [1, 2, 3]) yield* spots(i, level, false, false, anywhere)
    },
  ]
  let placed = new Map()
  for (const wording of wordings) {
    const room = new Room(scene.size, obstacles, 0)
    placed = new Map()
    for (const i of classes) {
      const spot = room.place(wording(i))
      if (spot) placed.set(i, spot)
      else if (wording !== wordings.at(-1)) break
    }
    if (placed.size === classes.length) break
  }
  return placed
}

/**
 * Places for text by class `i`, from its most open side round. They keep off the edges, unless `anywhere` will do.
 * @param {Scene} scene
 * @param {number} i
 * @param {string[]} lines
 * @param {string} note
 * @param {Wanted} wanted
 * @param {boolean} anywhere
 * @returns {Generator<Block>}
 */
function* blockSpots({ bodies, edges, outward, outline, size: picture }, i, lines, note, { piles }, anywhere) {
  const { unit } = picture
  const [body, size] = [bodies[i], NAME_SIZE * unit]
  const width = Math.max(textWidth(note, size, 650), ...lines.map((line) => textWidth(line, size, 500)))
  const height = (lines.length + Number(!!note)) * LINE_HEIGHT * size
  const column = outline.sides?.[i]
  const piled = 10 * unit * Math.ceil((piles[i]?.length ?? 0) / 2)
  const at = (/** @type {number} */ angle, further = 0) => {
    const gap = body.height / 2 + (column ? 4 : 2) * unit + further
    const { x, y } = beside([body.x, body.y], gap, angle, { width: width + body.width - body.height, height })
    return { x, y, width, height, lines, note, side: Math.abs(x - body.x) > width / 2 ? Math.sign(x - body.x) : 0 }
  }
  if (column) {
    const level = at(outward[i], piled)
    for (const lift of [0, 3, 6, 9, 12, -4]) yield { ...level, y: level.y - lift * unit }
    if (lines.length) return
  }
  const around = [at(outward[i], piled), at(outward[i], piled + 12 * unit), ...TURNS.slice(1).map((turn) => at(outward[i] + turn))]
  const spots = around.filter(({ y }) => Math.min(y, picture.height - y) > height / 2 + HALO)
  const isClear = (/** @type {Box} */ { x, y }) =>
    edges.length > MOST_LABELLED_EDGES ||
    edges.every(({ strokes }) => strokes.every((stroke) => [-0.35, 0, 0.35].every((k) => toStroke([x + k * width, y], stroke) > 0.45 * height)))
  for (const spot of spots) if (isClear(spot)) yield spot
  if (anywhere || (!lines.length && bodies.length <= MOST_PATCHY_NOTES)) yield* spots
}

/** @type {(scene: Scene, e: number, text: string) => Tag[]} */
export function edgeSpots(scene, e, whole) {
  const { edges, outline, radius } = scene
  const { spots, angle } = edges[e]
  const [text, small] = [shorten(whole, 22), radius < 14 * scene.size.unit]
  const size = (small ? 11 : 12.6) * scene.size.unit
  const height = (angle === undefined ? 1.45 : LINE_HEIGHT) * size
  /** @type {Extent} */
  const extent = { width: Math.max(textWidth(text, size, 600) + (angle === undefined ? 0.6 : 0.2) * size, height), height }
  if (angle === undefined) return [...spots.map(([x, y]) => ({ x, y, ...extent })), ...aside(scene, e, extent)].map((box) => ({ ...box, text, size }))
  const column = outline.sides?.[outline.edges[e][0]] ? [Math.cos(angle) < 0 ? Math.PI : 0] : []
  const ways = [...column, ...TURNS.slice(0, 9).map((turn) => angle + turn)]
  return ways.map((way) => ({ ...beside(spots[0], 0.3 * radius + 1.5, way, extent), text, size }))
}

/**
 * An edge too short to carry its label has it alongside, away from the picture's middle if it can.
 * @type {(scene: Scene, e: number, extent: Extent) => Box[]}
 */
function aside({ edges, radius, size }, e, extent) {
  const { strokes: [stroke], hub } = edges[e]
  const [p, q] = [stroke[0], stroke[stroke.length - 1]]
  if (hub || stroke.length > 2 || distance(p, q) > 4 * radius + extent.width) return []
  const half = between(p, q, 0.5)
  const square = bearing(p, q) + Math.PI / 2
  const out = Math.cos(bearing([size.width / 2, size.height / 2], half) - square) >= 0 ? square : square + Math.PI
  return [out, out + Math.PI].flatMap((way) => [0, 0.3, 0.6, 1.2].map((gap) => beside(half, gap * radius, way, extent)))
}

/**
 * Boxes that fill a pill but for its corners, so that a label can come close on a slant.
 * @type {(body: Box) => Box[]}
 */
const rounded = ({ x, y, width, height }) =>
  [[0, 0.6], [0.3, 0.3], [0.6, 0]].map(([narrower, lower]) => ({ x, y, width: width - narrower * height, height: (1 - lower) * height }))

/**
 * The middle of a discard or a self-pair, which a label may not cover.
 * @type {(shape: Shape) => Box}
 */
function boundsOf({ strokes: [stroke] }) {
  const [p, q] = [stroke[0], stroke[stroke.length >> 1]]
  const across = 0.7 * Math.hypot(p[0] - q[0], p[1] - q[1])
  return { x: (p[0] + q[0]) / 2, y: (p[1] + q[1]) / 2, width: across, height: across }
}
