// What the user asks: a limit, goals for classes, and the rule that they run today.

import { act, adjust } from "matchscope/core/connection"
import { button, field, iconButton, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { term } from "matchscope/core/glossary"
import { store, update } from "matchscope/core/store"
import { perText, SECONDS } from "matchscope/core/units"
import { currentAnswer, hasLimit, NO_LIMIT } from "matchscope/curves/limit"

const MEASURES = [["lost", "share lost"], ["wait", "mean wait"], ["p50", "median wait"], ["p90", "wait for 9 in 10"], ["p99", "wait for 99 in 100"]]
const MOST_OPTIONS = 300

export function question() {
  const { drawing, settings, asked, answer, newGoal } = store
  // Where items give up, one average hides who waits, so goals come first.
  const limits = !drawing.exits.length || hasLimit() || settings.lesson
  const remove = (/** @type {number} */ k) => adjust({ goals: settings.goals.filter((_, other) => other !== k) })
  const goals = asked.goals.map((words, k) => {
    const [, reached, verdict] = answer?.goals[k] ?? []
    const missed = verdict?.startsWith("met") === false
    return h("span.goal", { class: { missed } }, h("b", words), reached && h("span.hint", ` ${reached}: ${verdict}`), iconButton("close", `Remove the goal ${words}`, () => remove(k), { class: { quiet: true } }))
  })
  const begin = () => update({ newGoal: { who: groups()[0][0], measure: drawing.exits.length ? "lost" : "wait" } })
  return h("div.row.wrap.question", {}, [
    limits ? limit() : h("b", goals.length ? "Earn most, with" : "Earn most."),
    goals,
    newGoal ? goalForm(newGoal) : button("Add a goal", begin, { class: { small: true }, "data-tip": "Cap the losses or the wait of a class or a group" }),
    answer && button("Today's rule…", () => update({ dialog: "today" }), { class: { small: true }, "data-tip": "Say how you match now" }),
    !answer && !newGoal && !hasLimit() && h("span.hint", {}, "Type a limit, or drag it across the curves, to get the policy to use."),
  ])
}

function limit() {
  const { limit: value, limit_on } = store.settings
  const unit = store.drawing.time_unit || "time unit"
  // Switching between wait and loss sets the limit to the recommended run's own value, so that it stays recommended.
  const turn = (/** @type {"delay" | "regret"} */ to) => adjust({ limit_on: to, limit: roundedUp(currentAnswer()?.ranking[0]?.point[to]) })
  return [
    h("b", {}, "I can bear"),
    select("What to limit", limit_on, [["delay", "a wait"], ["regret", "a loss"]], turn),
    h("b", {}, "of"),
    field("Your limit", hasLimit() ? value : "", (/** @type {string} */ text) => act("set_limit", { text }), { placeholder: "?" }),
    term(limit_on, limit_on === "delay" ? `${unit}s` : perText(unit)),
    hasLimit() && iconButton("close", "Remove the limit", () => adjust({ limit: NO_LIMIT }), { class: { quiet: true } }),
  ]
}

/** @param {number | null | undefined} value */
function roundedUp(value) {
  if (!value) return value ?? NO_LIMIT
  const step = 10 ** (Math.floor(Math.log10(value)) - 1)
  return Number((Math.ceil(value / step) * step).toPrecision(2))
}

/** All classes; those that share their first or their last word; then each alone. */
function groups() {
  const { names } = store.drawing
  const words = names.map((name) => name.split(" ")).filter((parts) => parts.length > 1)
  const patterns = [...words.map((parts) => `${parts[0]} *`), ...words.map((parts) => `* ${parts.at(-1)}`)]
  const sizes = new Map(patterns.map((pattern) => [pattern, 0]))
  for (const pattern of patterns) sizes.set(pattern, (sizes.get(pattern) ?? 0) + 1)
  const shared = [...sizes].filter(([, size]) => size > 1).sort((a, b) => b[1] - a[1])
  return [["*", "each class"], ...shared.slice(0, MOST_OPTIONS).map(([pattern]) => [pattern, `each ${pattern.replace("*", "…")}`]), ...names.slice(0, MOST_OPTIONS).map((name) => [name, name])]
}

/** @param {NonNullable<typeof store.newGoal>} goal */
function goalForm(goal) {
  const { who, measure } = goal
  const change = (/** @type {object} */ changes) => update({ newGoal: { ...goal, ...changes } })
  const overall = who === ""
  /** @param {SubmitEvent & { target: HTMLFormElement }} event */
  const onsubmit = async (event) => {
    event.preventDefault()
    const typed = String(new FormData(event.target).get("cap")).trim()
    // The field asks for a percentage, so 5 is 5%.
    const cap = measure === "lost" && /^[\d.]+$/.test(typed) ? `${typed}%` : typed
    const { error } = await (overall ? act("set_limit", { text: typed }) : act("add_goal", { text: `${who}: ${measure} <= ${cap}` }))
    if (!error) update({ newGoal: null })
  }
  const options = [...groups(), ...(store.settings.limit_on === "delay" ? [["all together", "all items together"]] : [])]
  const pick = (/** @type {string} */ chosen) => change(chosen === "all together" && !store.drawing.names.includes(chosen) ? { who: "", measure: "wait" } : { who: chosen })
  const unit = measure === "lost" ? "%" : store.drawing.time_unit && `${store.drawing.time_unit}s`
  // "6 hours" means nothing until the problem's own unit is named.
  const units = [["", "The problem's times are in…"], ...Object.keys(SECONDS).map((name) => [name, `${name}s`])]
  return h("form.row.wrap", { onsubmit }, [
    select("Whose goal", who || "all together", options, pick),
    select("What to cap", measure, overall ? MEASURES.slice(1, 2) : MEASURES, (/** @type {string} */ chosen) => change({ measure: chosen })),
    h("label", "at most ", h("input.field", { name: "cap", required: true, autocomplete: "off", "aria-label": "The cap", "data-tip": measure === "lost" ? null : "Or with a unit, such as 6 h" }), ` ${unit}`),
    !unit && select("The problem's time unit", "", units, (/** @type {string} */ time) => act("set_units", { time })),
    h("button.primary.small", { type: "submit" }, "Add"),
    button("Cancel", () => update({ newGoal: null }), { class: { small: true } }),
  ])
}
