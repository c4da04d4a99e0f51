// The legend entry for whatever a picture draws of the pinned result.

import { h } from "matchscope/core/dom"

export const pinLegend = () =>
  h("span.term.pin-legend", { tabindex: 0, "data-tip": "Dashed: the pinned result\nCompare with it, or unpin it, under What if." }, "pinned")
