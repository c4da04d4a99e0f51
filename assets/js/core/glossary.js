// One sentence for each term on the page.

import { h } from "matchscope/core/dom"

const MEANINGS = {
  stabilizable: "Some policy keeps every queue from growing without end.",
  "surjective-only": "Small changes in the arrival rates can be absorbed, and in more than one way.",
  "injective-only": "The arrival rates allow at most one set of matching rates, and a small change allows none.",
  bijective: "The arrival rates fix exactly one set of matching rates, whatever they are.",
  neither: "Some changes in the arrival rates can't be absorbed, and the others can in more than one way.",
  dimension: "The number of free coordinates in the matching rates: edges minus the rank of the incidence matrix.",
  "CRP gap": "The least surplus of partners' arrivals over any independent set of classes; stability needs it above 0.",
  graph: "Each class queues its arriving items, and each edge is a way to match them.",
  polytope: "All the matching rates that use up the arrivals exactly: Aμ = λ with μ ≥ 0.",
  "arrival rates": "Items of class i arrive at random, λᵢ per unit of time on average.",
  "delay–regret": "Each point is one policy: how long items wait, against how much reward is lost.",
  delay: "The mean time that an item waits for its match.",
  regret: "The reward per unit of time that a policy loses against the optimum.",
  frontier: "The least regret at each delay, with at most one match an arrival; a run 10% worse than it both waits and loses 10% more than a point on it.",
  reward: "What one match along this edge pays.",
  patience: "The mean time that an item waits before it gives up and leaves unmatched.",
  penalty: "What it costs when an item gives up.",
  "bijective vertex": "A corner with as many edges in use as classes: a stable policy reaches it.",
  "injective-only vertex": "A corner with fewer edges in use than classes: stable policies only approach it.",
  target: "The vertex with the largest reward, which the policies aim for.",
  probe: "Drag it to see any point's rates on the graph; drop it to steer a policy there.",
  projection: "The polytope's shadow on the chosen axes.",
  slice: "A cut along the chosen axes, through the probe or else through an interior point.",
  kernel: "The ways to shift rate between edges without changing what any class consumes.",
  origin: "The solution that kernel coordinates are measured from.",
  fixed: "This edge has the same rate under every stable policy.",
  tight: "Some point of the polytope leaves this edge unused.",
  irredundant: "Without this edge's inequality μ ≥ 0, the polytope would be larger.",
  essential: "Every tight inequality is irredundant.",
  simple: "Every vertex lies on exactly as many facets as there are dimensions.",
  "shadow price": "The reward gained per extra item of this class; at an injective-only vertex, one choice among many.",
  "reduced reward": "An edge's reward less its items' shadow prices: what each use of it loses.",
  "general position gap": "The smallest positive rate at the optimal vertex.",
  aligned: "Pay for each item matched on the vertex's edges, and nothing elsewhere.",
  adversarial: "The same optimum, with the top reward on an edge that it does not use.",
  budget: "The most arrivals that each run simulates before it stops.",
  seed: "The same seed gives the same arrivals, to every policy.",
  gain: "How hard steering pulls toward the probe: less gain, less delay, slower convergence.",
  "virtual queue": "A signed count of items not yet promised to a match; below 0, items are owed.",
}

export const meaning = (name) => `${name[0].toUpperCase()}${name.slice(1)}\n${MEANINGS[name]}`

export const term = (name, text = name) => h("span.term", { "data-tip": meaning(name), tabindex: 0 }, text)

export const vertexKind = (vertex) => (vertex.bijective ? "bijective" : "injective-only")
