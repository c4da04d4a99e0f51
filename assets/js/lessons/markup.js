// A lesson's **bold** and $formulas$, in a small part of TeX. The author's words only ever become text nodes.

import { h } from "matchscope/core/dom"

// A formula has no space just inside its dollars and no digit just after them, so "$5 or $6" stays money.
// Its length bounds its depth.
const MARKS = /\\([$*])|\*\*(\S(?:.*?\S)??)\*\*|\$([^\s$](?:[^$\n]{0,300}[^\s$\\])?)\$(?!\d)/
// Between double quotes, TOML reads the start of \beta, \frac, \rho or \tau as a control character.
const SWALLOWED = /[\b](?=eta)|\f(?=rac)|\r(?=ho)|\t(?=au\b|heta|imes|ext\{)/g
const TOKENS = /\\text\{[^{}]*\}|\\[A-Za-z]+|\\.|./gu
const GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega"
const SIGNS = { le: "≤", leq: "≤", ge: "≥", geq: "≥", ne: "≠", neq: "≠", approx: "≈", sim: "∼", times: "×", cdot: "·", pm: "±", to: "→", in: "∈", infty: "∞", sum: "∑", dots: "…", ell: "ℓ", varepsilon: "ε", varphi: "φ", ",": "\u2009" }
const SYMBOLS = new Map([
  ...GREEK.split(" ").flatMap((name, k) => {
    const letter = String.fromCharCode("α".charCodeAt(0) + k)
    return /** @type {[string, string][]} */ ([[name, letter], [name[0].toUpperCase() + name.slice(1), letter.toUpperCase()]])
  }),
  ...Object.entries(SIGNS),
  ...["min", "max", "log", "ln", "exp", ..."{}_%& "].map((name) => /** @type {[string, string]} */ ([name, name])),
])

/**
 * @param {string} text
 * @returns {unknown[]}
 */
export function markup(text) {
  const pieces = text.replace(SWALLOWED, (sign) => JSON.stringify(sign).slice(1, -1)).split(MARKS)
  /** @type {((piece: string) => unknown)[]} */
  const kinds = [String, String, (words) => h("strong", {}, markup(words)), (source) => h("span.math", {}, group(source.match(TOKENS) ?? []))]
  return pieces.flatMap((piece, k) => (piece ? [kinds[k % kinds.length](piece)] : []))
}

/**
 * Takes tokens up to the brace that closes the group.
 * @param {string[]} tokens
 */
function group(tokens, braced = false) {
  const nodes = []
  while (tokens.length && !(braced && tokens[0] === "}")) nodes.push(atom(tokens))
  tokens.shift()
  return nodes
}

/**
 * Takes one symbol, with its arguments. An unknown command is shown as it was typed.
 * @param {string[]} tokens
 * @returns {unknown}
 */
function atom(tokens) {
  const token = tokens.shift() ?? ""
  const argument = () => {
    while (tokens[0] === " ") tokens.shift()
    return atom(tokens)
  }
  if (token === "{") return group(tokens, true)
  if (token === "_" || token === "^") return h(token === "_" ? "sub" : "sup", {}, argument())
  if (token === "\\frac") return h("span.fraction", {}, h("span", {}, argument()), h("span.over", {}, "/"), h("span", {}, argument()))
  if (token === "\\sqrt") return ["√", h("span.root", {}, argument())]
  if (token.startsWith("\\text{")) return token.slice("\\text{".length, -1)
  if (token.startsWith("\\")) return SYMBOLS.get(token.slice(1)) ?? token
  return /[A-Za-z]/.test(token) ? h("i", {}, token) : token.replace("-", "−")
}
