// Edge rates at any place in the drawn shape, as a mix of its corners. A mix of solutions is a solution,
// so this holds in a projection too, and needs no trip to the server.

import { memo } from "matchscope/core/store"

export const mean = (vectors) => vectors[0].map((_, k) => vectors.reduce((sum, v) => sum + v[k], 0) / vectors.length)

function determinant(rows) {
  if (rows.length === 1) return rows[0][0]
  const minor = (k) => rows.slice(1).map((row) => row.filter((_, j) => j !== k))
  return rows[0].reduce((sum, value, k) => sum + (k % 2 ? -value : value) * determinant(minor(k)), 0)
}

/** The shape cut into cones: each is the centre and as many corners of one facet as there are axes. */
const conesOf = memo((polytope) => {
  const count = polytope.axes.length
  const centre = mean(polytope.points.map(({ at }) => at))
  const fan = (ring) => (count < 3 ? [ring] : ring.slice(2).map((last, k) => [ring[0], ring[k + 1], last]))
  const cones = polytope.faces
    .flatMap((face) => fan(face.points))
    .filter((corners) => corners.length === count)
    .map((corners) => ({ corners, rows: corners.map((p) => polytope.points[p].at.map((v, k) => v - centre[k])) }))
  return { centre, cones: cones.filter(({ rows }) => determinant(rows) !== 0) }
})

export const centreOf = (polytope) => conesOf(polytope).centre

/** `{at, values, inside}` for the place `at`, pulled back into the shape if outside; null for a point or a flat solid. */
export function pointAt(polytope, at, edgeCount) {
  if (polytope.points.length === 2 && at.length > 1) return pointAlong(polytope, at, edgeCount)
  const { centre, cones } = conesOf(polytope)
  const offset = at.map((value, k) => value - centre[k])
  for (const { corners, rows } of cones) {
    const weights = rows.map((_, j) => determinant(rows.with(j, offset)) / determinant(rows))
    if (weights.some((weight) => weight < -1e-9)) continue
    const reach = weights.reduce((a, b) => a + b)
    const pull = 1 / Math.max(reach, 1)
    const shares = polytope.points.map(() => (1 - reach * pull) / polytope.points.length)
    corners.forEach((p, j) => (shares[p] += weights[j] * pull))
    const values = mixed(polytope, shares, edgeCount)
    return { at: centre.map((middle, k) => middle + offset[k] * pull), values, inside: reach <= 1 }
  }
  return null
}

/** Two axes that move together flatten the shape to a segment. A place close beside it counts as on it. */
function pointAlong(polytope, at, edgeCount) {
  const [p, q] = polytope.points.map((corner) => corner.at)
  const shares = at.flatMap((value, k) => (p[k] === q[k] ? [] : [[(value - p[k]) / (q[k] - p[k])]]))
  const [along] = mean(shares)
  const share = Math.min(Math.max(along, 0), 1)
  const on = p.map((value, k) => value + share * (q[k] - value))
  const inside = share === along && on.every((value, k) => Math.abs(at[k] - value) <= 0.04 * (Math.abs(q[k] - p[k]) || Math.abs(value) / 7 || 1 / 7))
  return { at: on, values: mixed(polytope, [1 - share, share], edgeCount), inside }
}

function mixed({ points }, shares, edgeCount) {
  const values = new Array(edgeCount).fill(0)
  points.forEach(({ point }, p) => {
    if (shares[p] > 1e-12) point.edges.forEach((e, k) => (values[e] += shares[p] * point.values[k]))
  })
  return values
}
