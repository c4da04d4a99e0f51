// Edge rates as the graph shows them: `{caption, values, texts}`, with one entry per edge.

import { exactly, ratesInWords } from "matchscope/core/format"

/** From the server's exact point, which lists only the edges in use. */
export function exactRates(caption, point, edgeCount) {
  const values = new Array(edgeCount).fill(0)
  const texts = new Array(edgeCount).fill("0")
  point.edges.forEach((e, k) => {
    values[e] = point.values[k]
    texts[e] = exactly(point.exact[k], 7)
  })
  return { caption, values, texts }
}

export const measuredRates = (caption, values) => ({ caption, values, texts: ratesInWords(values) })
