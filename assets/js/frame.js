// The host's side of an embedded dashboard. The page lives in a frame, which gives it an address, a title,
// keys and styles of its own, and its messages travel on the host's connection to Python.

/**
 * @typedef {object} Line What the page needs of a Panel model.
 * @property {(event: string, listener: (text: string) => void) => void} on
 * @property {(text: string) => void} send_msg
 *
 * @typedef {object} Host
 * @property {string} packed_page
 * @property {(event: string, listener: (message: {page: string, text: string}) => void) => void} on
 * @property {(message: {page: string, text: string}) => void} send_msg
 */

const TIMEOUT_MS = 8000
const SILENCE = "Waiting for Python, which is busy or has stopped. What is shown may be out of date."

/** @param {{model: Host, el: HTMLElement}} view */
export async function render({ model, el }) {
  const warning = Object.assign(document.createElement("p"), { textContent: SILENCE, role: "status", hidden: true })
  const frame = Object.assign(document.createElement("iframe"), { title: "Matchscope", openLine })
  let page = ""
  let timer = 0
  /** @type {(text: string) => void} */
  let deliver = () => {}

  /**
   * Called by each page that loads in the frame, as a new one does whenever the host moves it.
   * @returns {Line}
   */
  function openLine() {
    leave()
    page = crypto.getRandomValues(new Uint32Array(2)).join("-")
    const own = page
    return {
      on: (_, listener) => (deliver = listener),
      send_msg(text) {
        if (own !== page) return
        if (text === "leave") return leave()
        timer = setTimeout(() => (warning.hidden = false), TIMEOUT_MS)
        model.send_msg({ page, text })
      },
    }
  }

  function leave() {
    clearTimeout(timer)
    if (page) model.send_msg({ page, text: "leave" })
    page = ""
  }

  model.on("msg:custom", (message) => {
    if (message.page !== page) return
    clearTimeout(timer)
    warning.hidden = true
    deliver(message.text)
  })
  model.on("remove", () => {
    leave()
    URL.revokeObjectURL(frame.src)
  })
  frame.src = URL.createObjectURL(await unpacked(model.packed_page))
  el.replaceChildren(frame, warning)
}

/** @param {string} packed HTML, in gzip and base 64. */
async function unpacked(packed) {
  const bytes = new Blob([Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0))])
  const html = bytes.stream().pipeThrough(new DecompressionStream("gzip"))
  return new Response(html, { headers: { "Content-Type": "text/html" } }).blob()
}
