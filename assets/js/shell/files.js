// Bringing work in and out: files, the link, and the views as SVG.

import { act } from "matchscope/core/connection"
import { h, patch } from "matchscope/core/dom"
import { colour, markerPath } from "matchscope/core/marks"
import { store, update } from "matchscope/core/store"
import { shownSeries } from "matchscope/curves/points"

const STYLES = [
  ...["fill", "fill-opacity", "opacity", "paint-order", "text-anchor", "font-size", "font-weight", "font-style"],
  ...["stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"],
]

const KEYS = {
  ".polytope-view": "Vertices: ● bijective, ◇ injective-only. Hollow runs: not settled.",
  ".curve-view": "Ringed: exact. Hollow: not settled. ⋯ growing. → unstable.",
}

export const tell = (lines, error = false) => update({ notice: { lines, error } })

function download(name, text, type) {
  const link = document.createElement("a")
  link.href = URL.createObjectURL(new Blob([text], { type }))
  link.download = name
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000)
}

export async function exportFile(kind) {
  const { result } = await act("export", { kind })
  if (result) download(result.name, result.text, "text/plain;charset=utf-8")
  if (result?.note) tell([result.note])
}

/** Send a file's bytes, or pasted text. The server tells the format from the content. */
export async function openBlob(blob, action = "open_file") {
  const most = store.menu.max_bytes
  if (blob.size > most) return tell([`That is too large: the limit is ${most / 2 ** 20} MB.`], true)
  const reader = new FileReader()
  await new Promise((resolve) => Object.assign(reader, { onloadend: resolve }).readAsDataURL(blob))
  if (reader.error) return tell(["That file could not be read."], true)
  const outcome = await act(action, { data: reader.result.split(";base64,")[1] ?? "" })
  if (outcome.result) tell(outcome.result)
  return outcome
}

export async function openFiles(files) {
  // A table of rates is for the graph that comes with it, which is the larger file.
  for (const file of [...files].sort((a, b) => b.size - a.size)) await openBlob(file)
}

export async function copyLink() {
  try {
    await navigator.clipboard.writeText(location.href)
    tell(["Link copied. It holds the whole scenario, its seed and these settings."])
  } catch {
    tell(["Copy the link from the address bar. It holds the whole scenario, its seed and these settings."])
  }
}

/** A view as a file that stands alone: light colours, styles written in, and the curves with their legend. */
export function exportSvg(selector, name) {
  const live = document.querySelector(selector)
  const stage = Object.assign(document.createElement("div"), { className: "export-stage" })
  const svg = stage.appendChild(live.cloneNode(true))
  live.parentNode.append(stage)
  svg.querySelectorAll(".no-export, .ring:not(.exact):not(.target > .ring)").forEach((element) => element.remove())
  const width = Number(svg.getAttribute("width"))
  const plotHeight = Number(svg.getAttribute("height"))
  const height = plotHeight + (svg.querySelector(".series") ? appendLegend(svg, width, plotHeight, KEYS[selector]) : 0)
  const elements = [...svg.querySelectorAll("*")]
  const looks = elements.map((element) => STYLES.map((style) => [style, getComputedStyle(element).getPropertyValue(style)]))
  for (const [k, element] of [...elements.entries(), [-1, svg]]) {
    for (const { name } of [...element.attributes]) {
      if (/^(class|style|role|tabindex|data-|aria-)/.test(name)) element.removeAttribute(name)
    }
    for (const [style, value] of looks[k] ?? []) element.setAttribute(style, plainColour(value).replaceAll("px", ""))
  }
  svg.querySelectorAll("text[paint-order^=stroke]").forEach(separateHalo)
  svg.setAttribute("height", height)
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`)
  svg.setAttribute("font-family", "Inter, Helvetica, Arial, sans-serif")
  stage.remove()
  download(name, new XMLSerializer().serializeToString(svg), "image/svg+xml")
}

/** Slide programs ignore `paint-order`, and would paint the halo over the letters. */
function separateHalo(text) {
  text.before(text.cloneNode(true))
  text.setAttribute("stroke", "none")
}

/** Drawing programs know no `oklab(…)`. */
function plainColour(value) {
  if (!value.startsWith("okl")) return value
  const context = new OffscreenCanvas(1, 1).getContext("2d")
  context.fillStyle = value
  context.fillRect(0, 0, 1, 1)
  return `rgb(${context.getImageData(0, 0, 1, 1).data.slice(0, 3).join(", ")})`
}

function appendLegend(svg, width, top, caption) {
  const { unit } = store.curvesSize
  let [x, y] = [14 * unit, top + 16 * unit]
  const entries = shownSeries().map(({ name, style }) => {
    const room = (name.length * 6.6 + 26) * unit
    if (x + room > width) [x, y] = [14 * unit, y + 17 * unit]
    x += room
    return h("g", { style: colour(style) }, [
      h("path.marker", { d: markerPath(style, [x - room, y - 4 * unit], 4 * unit) }),
      h("text", { x: x - room + 9 * unit, y }, name),
    ])
  })
  const key = h("text.caption", { x: 9 * unit, y: y + 17 * unit }, caption)
  patch(svg.appendChild(document.createElementNS(svg.namespaceURI, "g")), [...entries, key])
  return y + 25 * unit - top
}
