// A user's log, in three pages: how it is read, what is fitted to it, and a policy replayed on it.

import { act } from "matchscope/core/connection"
import { button, iconButton, segments } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { columnsPage } from "matchscope/logs/columns"
import { fitPage } from "matchscope/logs/fit"
import { replayPage } from "matchscope/logs/replay"
import { pickFiles } from "matchscope/shell/files"

/** @import { OpenLog } from "matchscope/types/server" */

const PAGES = [["columns", "1 Columns"], ["fit", "2 Fit"], ["replay", "3 Replay"]]
const LOOPBACK = ["localhost", "127.0.0.1", "[::1]", ""]

const show = (/** @type {OpenLog["page"]} */ page) => act("show_log", { page })

/** @param {OpenLog} log */
export function logDialog(log) {
  const { id, name, page, progress, fit } = log
  const where = LOOPBACK.includes(location.hostname) ? "stays on this machine" : `is read by ${location.hostname}, for you alone`
  const created = (/** @type {HTMLDialogElement} */ element) => element.showModal()
  return h("dialog.preview.tabular.log", { key: `log ${id}`, "aria-label": `The log “${name}”`, created, onclose: () => show("") }, [
    h("header.row.wrap", {}, h("h2.grow", `The log “${name}”`), segments("Page", page, PAGES, show), iconButton("close", "Close", () => show(""), { "data-tip": null })),
    h("div.log-body", { key: page }, page === "columns" || !fit ? columnsPage(log) : page === "fit" ? fitPage(fit, log.warnings) : replayPage(fit, log.replay)),
    h("footer.row.wrap", {}, [
      progress === null ? h("p.hint.privacy", `The log ${where}. Links and saved scenarios hold only the fitted numbers.`) : h("progress", { value: progress, "aria-label": "Reading the log" }),
      page === "columns" && progress === null && button("It is a table of matches", () => act("open_log_as_table")),
      button(progress === null ? "Forget the log" : "Cancel", () => act("forget_log")),
      fit && !fit.in_graph && page !== "columns" && button("Open a table of matches…", pickFiles),
      page === "columns"
        ? button("See the fit", () => show("fit"), { class: { primary: true }, disabled: !fit })
        : button(fit?.in_graph ? "Use these figures" : "Start from these classes", () => act("use_fit"), { class: { primary: true }, disabled: !fit }),
    ]),
  ])
}
