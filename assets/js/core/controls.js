// The small inputs that the views share.

import { adjust } from "matchscope/core/connection"
import { h } from "matchscope/core/dom"
import { store, update } from "matchscope/core/store"

const ICONS = {
  undo: "M6 3 2.5 6.5 6 10M3 6.5h6.5a3.5 3.5 0 0 1 0 7H7",
  redo: "M10 3l3.5 3.5L10 10M13 6.5H6.5a3.5 3.5 0 0 0 0 7H9",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  close: "M4 4l8 8M12 4l-8 8",
  play: "M5 3l8 5-8 5z",
  pause: "M5.5 3v10M10.5 3v10",
  step: "M4 3.5l6 4.5-6 4.5zM12.5 3v10",
  reset: "M3 3v3.5h3.5M3.3 6.3A5 5 0 1 1 3 9",
  up: "M4 10l4-4 4 4",
  down: "M4 6l4 4 4-4",
  left: "M10 4l-4 4 4 4",
  right: "M6 4l4 4-4 4",
  more: "M2.6 8a.6.6 0 1 0 0-.01M7.4 8a.6.6 0 1 0 0-.01M12.2 8a.6.6 0 1 0 0-.01",
  menu: "M2.5 4h11M2.5 8h11M2.5 12h11",
  expand: "M9.5 2.5h4v4M13.5 2.5 9.5 6.5M6.5 13.5h-4v-4M2.5 13.5l4-4",
  shrink: "M13.5 6.5h-4v-4M9.5 6.5l4-4M2.5 9.5h4v4M6.5 9.5l-4 4",
  help: "M5.5 6a2.5 2.5 0 1 1 3.8 2.1C8.4 8.7 8 9.2 8 10.2M8 13v.1",
}

export const icon = (name) => h("svg.icon", { viewBox: "0 0 16 16", "aria-hidden": true }, h("path", { d: ICONS[name] }))

export const button = (text, onclick, props = {}) => h("button", { type: "button", onclick, ...props }, text)

export const iconButton = (name, label, onclick, props = {}) =>
  h("button.icon-button", { type: "button", onclick, "aria-label": label, "data-tip": label, ...props }, icon(name))

/** A button that shows and flips a true-or-false setting. */
export const toggle = (text, setting, tip) =>
  button(text, () => adjust({ [setting]: !store.settings[setting] }), {
    "aria-pressed": store.settings[setting],
    "data-tip": tip,
  })

/** `options` are `[value, text]` pairs. */
export const select = (label, value, options, onchoice, props = {}) =>
  h(
    "select",
    { "aria-label": label, value, onchange: (event) => onchoice(event.target.value), ...props },
    options.map(([option, text]) => h("option", { value: option, hidden: option === "" }, text)),
  )

/** A list of things to do. A key opens it, where a plain select would at once choose its first entry. */
export function chooser(label, options, onchoice) {
  const onkeydown = (event) => {
    const choosesBlindly = /^(Arrow|Page|Home|End|\S$)/.test(event.key) && !event.ctrlKey && !event.metaKey
    if (!choosesBlindly || !event.target.showPicker) return
    event.preventDefault()
    event.target.showPicker()
  }
  const choose = (event) => {
    onchoice(event.target.value)
    event.target.value = ""
  }
  return select(label, "", [["", label], ...options], null, { onkeydown, onchange: choose })
}

export const segments = (label, value, options, onchoice) =>
  h(
    "span.segments",
    { role: "group", "aria-label": label },
    options.map(([option, text, tip]) =>
      button(text, () => onchoice(option), { "aria-pressed": option === value, "data-tip": tip }),
    ),
  )

export const checkbox = (text, checked, onchoice) =>
  h("label.check", h("input", { type: "checkbox", checked, onchange: (e) => onchoice(e.target.checked) }), text)

/** A text field. `commit(text)` returns the action's promise; a refused value gives way to the last good one. */
export function field(label, value, commit, props = {}) {
  const release = (input) => {
    input.editing = false
    input.value = input.props.value
  }
  return h("input.field", {
    "aria-label": label,
    value,
    spellcheck: "false",
    autocomplete: "off",
    oninput: ({ target }) => (target.editing = true),
    onkeydown: ({ key, target }) => key === "Escape" && release(target),
    onblur: ({ target }) => target.value === String(target.props.value) && release(target),
    onchange: async ({ target }) => {
      const typed = target.value
      await commit(typed)
      if (target.value === typed) release(target)
    },
    ...props,
  })
}

/** The indices on the current page of a long list, and the buttons that turn it. */
export function paged(total, size, page, turn) {
  const last = Math.max(Math.ceil(total / size) - 1, 0)
  page = Math.max(Math.min(page, last), 0)
  const first = page * size
  const indices = Array.from({ length: Math.min(size, total - first) }, (_, k) => first + k)
  const pager =
    last > 0 &&
    h(
      "span.pager",
      iconButton("left", "Previous page", () => turn(page - 1), { disabled: page === 0 }),
      `${first + 1}–${first + indices.length} of ${total.toLocaleString("en")}`,
      iconButton("right", "Next page", () => turn(page + 1), { disabled: page === last }),
    )
  return { indices, pager }
}

/** `paged`, for the open tab's table. The server sends the details of that page alone. */
export const pagedRows = (total) => paged(total, store.menu.rows_per_page, store.settings.rows, (rows) => adjust({ rows }))

/** The open tab's details, or null while they are being computed. */
export const tabDetail = () => (store.detail?.tab === store.settings.tab ? store.detail : null)

export const pending = () => hint(store.theory.error ?? "Computing…")

/** Properties that put `changes` in the store while an element is hovered or focused. */
export function whileOver(changes) {
  const enter = () => update(changes)
  const leave = () => update(Object.fromEntries(Object.keys(changes).map((key) => [key, null])))
  return { onpointerenter: enter, onpointerleave: leave, onfocus: enter, onblur: leave }
}

export const table = (headings, rows) =>
  h("table", h("thead", h("tr", headings.map((heading) => h("th", heading)))), h("tbody", rows))

export const cells = (values) => values.map((value) => h("td", value))

export const hint = (...text) => h("p.hint", text)
