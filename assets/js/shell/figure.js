// The Bokeh figure that the server draws for the open tab. It comes as a part, like everything else.

import { follow, store } from "matchscope/core/store"

/** @param {HTMLElement} place */
export function startFigure(place) {
  const { Bokeh } = /** @type {any} */ (window)
  let remove = () => {}
  // One at a time, so that a slow figure never lands after its successor.
  let drawing = Promise.resolve()

  /** @param {unknown} figure */
  async function show(figure) {
    if (figure !== store.figure) return
    remove()
    remove = () => {}
    if (!figure) return
    const holder = place.appendChild(document.createElement("div"))
    const views = await Bokeh.embed.embed_item(figure, holder)
    const [view] = views.roots
    const { document: own } = view.model
    remove = () => {
      own.clear()
      Bokeh.documents.splice(Bokeh.documents.indexOf(own), 1)
      holder.remove()
    }
  }

  follow(() => {
    const { figure } = store
    drawing = drawing.then(() => show(figure)).catch(console.error)
  })
}
