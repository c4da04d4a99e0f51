// What the polytope's picture shows, in one plain sentence.

import { h } from "matchscope/core/dom"
import { exactly, number } from "matchscope/core/format"
import { store } from "matchscope/core/store"
import { lastDrawn } from "matchscope/polytope/draw"
import { goalsReading } from "matchscope/polytope/region"

const EACH_POINT = "Each point is a way to share out the matches"

export function polytopeReading() {
  const { verdict, optimum, map } = store
  const polytope = lastDrawn()
  if (!polytope || !store.drawing.edges.length) return null
  if (verdict?.stabilizable === false) {
    const rest = polytope.points.length ? "these matches balance the arrivals, but only just, so queues drift." : "there is nothing to choose from yet."
    return [h("b", "No policy is stable"), `: ${rest}`]
  }
  if (polytope.complete === false) return `${EACH_POINT}. Too large to draw whole: corners are missing.`
  if (map?.kind === "delay") return `${EACH_POINT}; its colour is the wait when steering there.`
  if (map?.kind === "greedy") return "The shaded part is reached by greedy policies, which match whenever they can."
  // A number for an outdated shape would be stale.
  if (!optimum || !store.polytope) return `${EACH_POINT}.`
  const reward = h("b", exactly(optimum.reward, 7))
  if (!polytope.dimension) return ["The arrivals leave only one way to share out the matches. It earns ", reward, "."]
  const price = goalsReading()
  if (price) return price
  if (optimum.flat) return [`${EACH_POINT}; they all earn `, reward, "."]
  if (store.drawing.exits.length) return ["Each point shares out matches and losses; no policy earns more than ", store.ceiling?.most == null ? reward : h("b", number(store.ceiling.most, 4)), "."]
  const best = [...polytope.points, ...(polytope.inner ?? [])].filter((corner) => corner.optimal && corner.vertex)
  if (!best.length) return [`${EACH_POINT}. The best, `, reward, ", is off this slice."]
  const star = h("b.star", "★")
  if (!optimum.unique && best.length > 1) return [`${EACH_POINT}; the `, star, "\u00a0corners tie for the best reward, ", reward, "."]
  const name = best[0].name ? [star, `\u00a0${best[0].name}`] : ["the ", star, "\u00a0point"]
  return [`${EACH_POINT}; `, name, " earns most, ", reward, optimum.unique ? "." : ", in a tie."]
}
