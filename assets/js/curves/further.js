// Extending the curves whose parameters the page has chosen: by a button, or by zooming out past their end.

import { act } from "matchscope/core/connection"
import { button } from "matchscope/core/controls"
import { count } from "matchscope/core/format"
import { isSettled } from "matchscope/core/marks"
import { store } from "matchscope/core/store"

/** @import { Plot } from "matchscope/curves/plot" */

// The view must end this many times past the longest delay, which is more than its usual margin.
const ROOM = 2.5

let asking = false

async function goFurther() {
  if (asking) return
  asking = true
  await act("go_further")
  asking = false
}

export function furtherButton() {
  const { further } = store.policies
  if (!further) return button("Go further", goFurther, { disabled: true })
  const budget = further.budget ? ` The budget rises to ${count(further.budget)}.` : ""
  const tip = `Extend the curves to longer waits\nIt takes about 4 times as long: up to ${count(further.arrivals)} arrivals for a new point to settle.${budget}`
  return button("Go further", goFurther, { "data-tip": tip })
}

/**
 * Unlike the button, zooming out never raises the budget.
 * @param {number} delay Where the view now ends.
 * @param {Plot} plot
 */
export function extendTo(delay, { series }) {
  const { further } = store.policies
  const delays = series.flatMap(({ points }) => points.filter(isSettled).map((point) => point.delay))
  if (further && !further.budget && delays.length && delay > ROOM * Math.max(...delays)) goFurther()
}
