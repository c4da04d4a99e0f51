// Names of classes and edges, shortened so that they can still be told apart.

import { memo } from "matchscope/core/store"

const BLURS_A_DASH = /[\s\-‐-―−∅]/
const BLURS_A_PLUS = /(^|\s)\+(\s|$)|\(discard\)$/
// A word with what follows it. Capitals and digits start words too, as in `zoneNorth12`.
const WORD = /(?:\p{Lu}?[\p{Ll}\p{M}]+|\p{Lu}+(?!\p{Ll})|\p{N}+|.)[\s\p{P}]*/gsu
const LONGEST_TAG = 3
const LONGEST_IN_AN_EDGE = 18
const SHORTEST_STEM = 5

/**
 * The same as `engine/text/edge_names.py`.
 * @param {readonly string[]} names
 */
export function edgeName(names) {
  if (!names.some((name) => BLURS_A_DASH.test(name))) return (names.length > 1 ? names : [...names, "∅"]).join("–")
  const joined = names.map((name) => (BLURS_A_PLUS.test(name) ? `“${name}”` : name)).join(" + ")
  return names.length > 1 ? joined : `${joined} (discard)`
}

/**
 * For each name, the places at which it parts from some other name, in order.
 * @param {string[][]} spellings
 */
function forksOf(spellings) {
  const forks = spellings.map(() => /** @type {number[]} */ ([]))
  const waiting = [{ members: [...spellings.keys()], place: 0 }]
  for (const { members, place } of waiting) {
    /** @type {Map<string | undefined, number[]>} */
    const branches = new Map()
    for (const i of members) branches.get(spellings[i][place])?.push(i) ?? branches.set(spellings[i][place], [i])
    if (branches.size > 1) for (const i of members) forks[i].push(place)
    for (const [letter, branch] of branches) if (letter && branch.length > 1) waiting.push({ members: branch, place: place + 1 })
  }
  return forks
}

/**
 * Ever shorter forms. Words shared with other names are dropped first. Letters at `forks`, where names differ, always stay.
 * @param {string} name
 * @param {number[]} forks
 */
function formsOf(name, forks) {
  let start = 0
  const words = (name.match(WORD) ?? [name]).map((text) => {
    const letters = [...text]
    const own = forks.map((fork) => fork - start).filter((place) => place >= 0 && place < letters.length)
    start += letters.length
    return { text, letters, needed: (own.at(-1) ?? -1) + 1 }
  })
  const telling = (forks.at(-1) ?? 0) >= start ? words.length - 1 : Math.max(words.findLastIndex(({ needed }) => needed), 0)
  const shared = words
    .slice(0, telling)
    .map(({ text, letters, needed }) => {
      if (!needed) return "…"
      return letters.length <= needed + 2 ? text : `${letters.slice(0, needed).join("")}.${text.endsWith(" ") ? " " : ""}`
    })
    .join("")
    .replace(/…+/g, "…")
  const rest = words.slice(telling).flatMap(({ letters }) => letters)
  const cut = (/** @type {number} */ kept) =>
    shared + (rest.length > kept + 1 ? `${rest.slice(0, kept).join("").replace(/[\s_-]+$/, "")}…` : rest.join(""))
  const { letters, needed } = words[telling]
  return [name, cut(Infinity), cut(Math.max(letters.length, SHORTEST_STEM)), cut(Math.max(needed, SHORTEST_STEM))]
}

/**
 * @param {readonly string[]} texts
 * @returns {(text: string) => boolean}
 */
function repeatedIn(texts) {
  const counts = new Map()
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1)
  return (text) => counts.get(text) > 1
}

const shortenings = memo((/** @type {string} */ json) => {
  const names = /** @type {string[]} */ (JSON.parse(json))
  const spellings = names.map((name) => [...name])
  const forks = forksOf(spellings)
  const forms = names.map((name, i) => formsOf(name, forks[i]))
  const levels = [names]
  const repeated = repeatedIn(forms.flatMap((own) => [...new Set(own)]))
  for (const level of [1, 2, 3]) {
    levels.push(forms.map((own, i) => (repeated(own[level]) ? levels[level - 1][i] : own[level])))
  }
  const letters = forks.map((own, i) => own.map((fork) => spellings[i][fork] ?? "").join(""))
  const listed = levels.find((level) => level.every((name) => name.length <= LONGEST_IN_AN_EDGE)) ?? levels[2]
  return { levels, listed, tags: tagsOf(names, letters) }
})

/**
 * @param {string[]} names
 * @param {string[]} forkLetters
 */
function tagsOf(names, forkLetters) {
  const isShort = (/** @type {string} */ text) => [...text].length <= LONGEST_TAG
  const words = names.map((name) => name.match(WORD) ?? [name])
  const initials = (/** @type {number} */ count) => words.map((own) => own.slice(0, count).map((word) => [...word][0]).join(""))
  const numbered = words.map((own) => [...own[0]][0] + (own.findLast((word) => /^\d/.test(word))?.match(/[1-9]\d*|0(?!\d)/)?.[0] ?? ""))
  const openings = names.map((name) => [...name].slice(0, 2).join(""))
  for (const scheme of [initials(1), numbered, initials(2), openings, initials(3), forkLetters]) {
    const tags = names.map((name, i) => (isShort(name) ? name : scheme[i].trim()))
    if (new Set(tags).size === tags.length && tags.every((tag) => tag && isShort(tag))) return tags
  }
  const taken = new Set(names)
  let number = 0
  return names.map((name) => {
    if (isShort(name)) return name
    do number++
    while (taken.has(String(number)))
    return String(number)
  })
}

/**
 * `levels` has all the names in full, then ever shorter; `listed` is the level for lists and tables; `tags` has a few
 * letters for each class. No two classes are alike in any of them.
 * A slider sends new arrays of the same names, so they are remembered by value.
 */
export const shortNames = memo((/** @type {readonly string[]} */ names) => shortenings(JSON.stringify(names)))
