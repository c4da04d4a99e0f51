// What is kept one step away until it is asked for: the list of policies, the probe, and the tables' columns for specialists.

import { button } from "matchscope/core/controls"
import { store, update } from "matchscope/core/store"

/** A lesson may speak of any of them, so it shows them unasked. The tour is for a first look. */
export const extrasShown = () => Boolean(store.lesson) && store.settings.lesson !== "tour"

/** Kernel coordinates and inequalities, in every table at once. */
export const allColumns = () => store.allColumns ?? extrasShown()

/** @param {string} text What this table would add. */
export const columnsSwitch = (text) => button(text, () => update({ allColumns: !allColumns() }), { "aria-pressed": allColumns(), class: { small: true } })
