// What if: compare with a pinned result, rank changes, sweep one value, or map two rates.

import { adjust } from "matchscope/core/connection"
import { hint, segments } from "matchscope/core/controls"
import { store } from "matchscope/core/store"
import { compare } from "matchscope/whatif/compare"
import { levers } from "matchscope/whatif/levers"
import { rateMap } from "matchscope/whatif/map"
import { sweep } from "matchscope/whatif/sweep"

/** @type {Record<string, [string, string, (switcher: unknown) => unknown]>} */
const STUDIES = {
  compare: ["Compare", "Before and after a change", compare],
  levers: ["Levers", "What to change in the market", levers],
  scan: ["Sweep", "One rate or reward, over a range", sweep],
  map: ["Map", "Two rates against each other", rateMap],
}

export function whatIfTab() {
  const { study } = store.settings
  const options = Object.entries(STUDIES).map(([name, [title, tip]]) => [name, title, tip])
  const switcher = segments("Study", study, options, (/** @type {string} */ study) => adjust({ study }))
  return store.drawing.edges.length || store.comparison ? STUDIES[study][2](switcher) : hint("Draw an edge first.")
}
