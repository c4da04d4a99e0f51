// The report. The server makes it once the answer is final, and the page then saves it.

import { act } from "matchscope/core/connection"
import { button } from "matchscope/core/controls"
import { download } from "matchscope/core/download"
import { follow, store } from "matchscope/core/store"
import { tell } from "matchscope/shell/files"

export const reportButton = () =>
  store.report
    ? button("Making the report… Cancel", () => act("want_report", { wanted: false }), { class: { small: true } })
    : button("Save a report", () => act("want_report", { wanted: true }), { class: { small: true, primary: true }, "data-tip": "One file to hand over, or to print" })

export function startReports() {
  follow(() => {
    const { report } = store
    if (!report?.html && !report?.error) return
    if (report.html) download(report.name, report.html, "text/html")
    act("want_report", { wanted: false }).then(() => tell([report.error ?? `Saved ${report.name}.`], Boolean(report.error)))
  })
}
