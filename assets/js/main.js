// The entry point: connects to the server, and mounts each view on its place in page.html.

import { startReports } from "matchscope/advice/report"
import { connect } from "matchscope/core/connection"
import { heldInSlide } from "matchscope/core/sliding"
import { follow, measure, mount, store } from "matchscope/core/store"
import { curvesFooter, curvesHeader, curvesOverlay } from "matchscope/curves/card"
import { drawCurves } from "matchscope/curves/draw"
import { curvesReading } from "matchscope/curves/reading"
import { graphFooter, graphHeader, graphOverlay } from "matchscope/graph/card"
import { drawGraph } from "matchscope/graph/draw"
import { graphReading } from "matchscope/graph/reading"
import { lessonBar, startLessons } from "matchscope/lessons/strip"
import { numberRows, numbersHeader } from "matchscope/numbers/card"
import { either, middleHeader, outcomesFooter, outcomesReading, outcomesTable } from "matchscope/outcomes/card"
import { polytopeFooter, polytopeHeader, polytopeOverlay } from "matchscope/polytope/card"
import { drawPolytope } from "matchscope/polytope/draw"
import { polytopeReading } from "matchscope/polytope/reading"
import { keepAddress, linkInAddress, withAddressWarning } from "matchscope/shell/address"
import { startCards } from "matchscope/shell/cards"
import { dialog, notices } from "matchscope/shell/dialogs"
import { tabBar, tabBody } from "matchscope/shell/drawer"
import { startFigure } from "matchscope/shell/figure"
import { header } from "matchscope/shell/header"
import { startTooltips } from "matchscope/shell/tooltip"
import { verdictBar } from "matchscope/shell/verdict"
import { startWindow } from "matchscope/shell/window"
import { startPlayer } from "matchscope/tabs/watch"
import { welcomeStrip } from "matchscope/welcome/strip"

const VIEWS = {
  "#top": header,
  "#welcome": welcomeStrip,
  "#lesson": lessonBar,
  "#verdict": verdictBar,
  "#graph header": graphHeader,
  "#graph .reading": graphReading,
  "#graph .picture": drawGraph,
  "#graph .overlay": graphOverlay,
  "#graph footer": graphFooter,
  "#polytope header": middleHeader(polytopeHeader),
  "#polytope .reading": either(outcomesReading, polytopeReading),
  "#polytope .picture": either(outcomesTable, drawPolytope),
  "#polytope .overlay": either(() => null, polytopeOverlay),
  "#polytope footer": either(outcomesFooter, polytopeFooter),
  "#curves header": curvesHeader,
  "#curves .reading": curvesReading,
  "#curves .picture": drawCurves,
  "#curves .overlay": curvesOverlay,
  // Its lines come and go with the runs, and would move the axes.
  "#curves footer": heldInSlide(curvesFooter),
  "#rates header": numbersHeader,
  "#rates .scroll": numberRows,
  "#drawer header": tabBar,
  "#drawer .scroll": tabBody,
  "#plot .placeholder": () => store.plot?.error ?? (!store.plot?.drawn && "Drawing…"),
  "#plot .corner-note": () => store.plot?.drawn && store.plot.behind && "Catching up…",
  "#dialog": dialog,
  "#notices": () => withAddressWarning(notices),
}

function start() {
  keepAddress()
  startWindow()
  startCards()
  startPlayer()
  startLessons()
  startReports()
  startFigure(document.querySelector("#plot .figure"))
  startTooltips(document.getElementById("tooltip"))
  for (const card of ["graph", "polytope", "curves"]) measure(document.querySelector(`#${card} .stage`), `${card}Size`)
  for (const [selector, view] of Object.entries(VIEWS)) mount(document.querySelector(selector), view)
  follow(() => (document.getElementById("plot").hidden = !store.plot))
  document.getElementById("loading").remove()
}

export async function render({ model }) {
  await connect(model, { type: "arrive", link: await linkInAddress() })
  start()
}
