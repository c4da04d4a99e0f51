// What the runs said before the edit. Each result stays, marked as old, until its successor comes.

import { h } from "matchscope/core/dom"
import { colour, diverges, markerPath } from "matchscope/core/marks"
import { store } from "matchscope/core/store"
import { plotsRegret, uprightQuantity } from "matchscope/curves/quantities"

/** @import { CurvePoint, Series } from "matchscope/types/server" */

// `edition` identifies the problem that the runs are for. Edits are counted too, since an undo brings an old one back.
let [edition, edits] = ["", 0]

/** Whether a drag, which freezes the axes, has reached a problem with no regret to plot on them. */
export const offTheAxes = () => plotsRegret() && !store.curves.regret

/**
 * Remembers a result across edits, but never into another problem or onto other axes.
 * @template Value
 * @returns {(value: Value, supersedes: (old: Value) => boolean) => Value | null} Takes the current result, and gives the old one while it is needed.
 */
export function acrossEdits() {
  /** @type {{ subject: string, edits: number, value: Value } | null} */
  let kept = null
  return (value, supersedes) => {
    const { curves } = store
    if (curves.edition !== edition) [edition, edits] = [curves.edition, edits + 1]
    const subject = `${curves.subject} ${uprightQuantity()?.title}`
    if (kept?.subject === subject && kept.edits !== edits && (offTheAxes() || !supersedes(kept.value))) return kept.value
    kept = { subject, edits, value }
    return null
  }
}

/** @typedef {Series & { frame: string | undefined }} OldCurve `frame` is that of the polytope in which its points were placed. */
/** @type {Map<string, ReturnType<typeof acrossEdits<OldCurve>>>} */
const curveKeepers = new Map()

/** The shown curves that still wait for their new points, as they were. */
export function oldCurves() {
  return store.curves.series.flatMap((curve) => {
    const keep = curveKeepers.get(curve.name) ?? acrossEdits()
    curveKeepers.set(curve.name, keep)
    const old = keep({ ...curve, frame: store.polytope?.frame }, ({ points }) => !curve.awaited || curve.points.length >= points.length)
    return old?.points.length && !store.settings.muted.includes(curve.name) ? [old] : []
  })
}

/**
 * An old curve is only a shape: it has no status, intervals, labels or click.
 * @param {OldCurve} curve
 * @param {(points: CurvePoint[]) => string} lineThrough
 * @param {(point: CurvePoint) => number[] | null} spotOf Null for a point out of view.
 * @param {number} radius
 */
export function drawOldCurve({ name, style, points }, lineThrough, spotOf, radius) {
  const current = offTheAxes() ? [] : store.curves.series.find((curve) => curve.name === name)?.points
  const replaced = new Set(current?.map(({ parameter }) => parameter))
  const markers = points.map((point) => {
    const spot = !replaced.has(point.parameter) && spotOf(point)
    return spot ? markerPath(style, [spot[0], spot[1]], radius) : ""
  })
  return h("g.old-curve.no-export", { style: colour(style), "data-old": name }, [
    h("path.old-line", { d: lineThrough(points.filter((point) => !diverges(point))) }),
    h("path.old-marks", { d: markers.join("") }),
  ])
}

export const oldNote = () => h("p.old-note", {}, "Faded: before the edit")
