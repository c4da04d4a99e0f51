// The served page's first script: gets the bundle of modules and styles, and starts main.js from it.

/** @import { Bridge } from "matchscope/types/page" */
/** @typedef {{ modules: Record<string, string>, style: string }} Bundle */

let started = false

/** @param {{ model: Bridge }} view */
export async function render({ model }) {
  if (started) return
  started = true
  const packed = await overHttp().catch(() => overSocket(model))
  /** @type {Bundle} */
  const { modules, style } = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).json()
  document.head.append(Object.assign(document.createElement("style"), { textContent: style }))
  const urls = Object.entries(modules).map(([name, source]) => [name, URL.createObjectURL(new Blob([source], { type: "text/javascript" }))])
  // Panel's loader of modules, which takes an import map at any time.
  const { importShim } = /** @type {any} */ (window)
  importShim.addImportMap({ imports: Object.fromEntries(urls) })
  const main = await importShim("matchscope/main")
  main.render({ model })
}

async function overHttp() {
  const answer = await fetch(/** @type {HTMLLinkElement} */ (document.getElementById("bundle")).href)
  if (!answer.ok) throw new Error(answer.statusText)
  return answer.blob()
}

/**
 * Under `panel serve --num-procs`, a request may reach a process that has not built the bundle. The web socket's process has.
 * @param {Bridge} model
 */
async function overSocket(model) {
  /** @type {string} */
  const packed = await new Promise((resolve) => {
    model.on("msg:custom", resolve)
    model.send_msg("bundle")
  })
  return new Blob([Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0))])
}
