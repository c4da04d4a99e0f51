// Which curves are shown, and which one is picked.

import { adjust } from "matchscope/core/connection"
import { store } from "matchscope/core/store"
import { shownSeries } from "matchscope/curves/points"

/** The setting may name a curve that is hidden or gone. */
export const pickedSeries = () => store.curves.series.find(({ name, points, awaited }) => name === store.settings.picked && isShown(name) && (points.length > 0 || awaited))

/** @param {string} name Picking the picked curve lets it go. */
export const pick = (name) => adjust({ picked: name === store.settings.picked ? "" : name })

/** @param {string} name */
export const isShown = (name) => !store.settings.muted.includes(name)

/**
 * @param {string} name
 * @param {boolean} shown
 */
export function show(name, shown) {
  const { muted, picked } = store.settings
  const others = muted.filter((other) => other !== name)
  return adjust({ muted: shown ? others : [...others, name], picked: picked === name ? "" : picked })
}

/** @param {string} name */
export function isQuiet(name) {
  const loud = shownSeries().find((curve) => curve.name === store.litSeries) ?? pickedSeries()
  return loud !== undefined && loud.name !== name
}
