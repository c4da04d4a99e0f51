// A step's words, as the strip and the editor's preview show them.

import { h } from "matchscope/core/dom"
import { markup } from "matchscope/lessons/markup"

/**
 * @param {string} text
 * @param {boolean} formatted
 */
export const written = (text, formatted) => (formatted ? markup(text) : text)

/**
 * @param {{ ask: string, try: string, notice: string | null }} step
 * @param {boolean} formatted
 */
export function paragraphs(step, formatted) {
  // Each one's width follows its text's length, so that all have as many lines and the strip stays low.
  /** @type {(lead: string, text: string | null) => unknown} */
  const paragraph = (lead, text) => text && h("p", { style: `--letters: ${text.length + 20}` }, h("b", lead), written(text, formatted))
  return [paragraph("Question ", step.ask), paragraph("Try ", step.try), paragraph(step.ask ? "Answer " : "Notice ", step.notice)]
}
