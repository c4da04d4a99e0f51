// Bringing work in and out: files.

import { act } from "matchscope/core/connection"
import { download } from "matchscope/core/download"
import { store, update } from "matchscope/core/store"

/** @import { Actions } from "matchscope/types/server" */

const PIECE = 4 * 2 ** 20

/** @param {string[]} lines */
export const tell = (lines, error = false) => update({ notice: { lines, error } })

/** @param {Actions["export"]["kind"]} kind */
export async function exportFile(kind) {
  const { result } = await act("export", { kind })
  if (result?.name) download(result.name, result.text ?? "", "text/plain;charset=utf-8")
  if (result?.note) tell([result.note])
}

export async function exportTemplate() {
  const { result } = await act("export_template")
  if (result) download(result.name, Uint8Array.from(atob(result.data), (byte) => byte.charCodeAt(0)), "application/octet-stream")
}

/** @type {(opened: boolean) => void} */
let decide = () => {}

/**
 * Send a file's bytes, or pasted text. The server tells the format from the content.
 * Resolves to whether it was opened, which for most formats the user decides in a preview.
 * @param {Blob} blob
 * @param {"open_file" | "apply_text"} action
 * @returns {Promise<boolean>}
 */
export async function openBlob(blob, action = "open_file") {
  const start = action === "open_file" ? await sendFirstPieces(blob) : 0
  const data = start === null ? null : await encoded(blob.slice(start))
  if (start === null || data === null) return false
  decide(false)
  const outcome = await (action === "open_file" ? act(action, { data, start, name: blob instanceof File ? blob.name : "" }) : act(action, { data }))
  update({ upload: null })
  if (outcome.error || !store.preview) return succeeded(outcome)
  return new Promise((resolve) => {
    decide = resolve
  })
}

/**
 * A log can be too large for one message. Resolves to where the last piece starts, or null if it was refused or cancelled.
 * @param {Blob} blob
 */
async function sendFirstPieces(blob) {
  let start = 0
  for (; blob.size - start > PIECE; start += PIECE) {
    update({ upload: start / blob.size })
    const data = await encoded(blob.slice(start, start + PIECE))
    if (data === null || (await act("send_piece", { data, start, size: blob.size })).error || store.upload === null) {
      update({ upload: null })
      return null
    }
  }
  return start
}

export const pickFiles = () => document.getElementById("file-picker")?.click()

/** @param {Iterable<File>} files */
export async function openFiles(files) {
  // A table of rates is for the graph that comes with it, which is the larger file.
  for (const file of [...files].sort((a, b) => b.size - a.size)) if (!(await openBlob(file))) return
}

/** @param {boolean} accepted */
export async function endPreview(accepted) {
  const answer = decide
  update({ choosing: null })
  if (accepted) return answer(succeeded(await act("accept_preview")))
  await act("close_preview")
  answer(false)
}

/** @param {{ result?: string[] | null, error?: string }} outcome */
function succeeded({ result, error }) {
  if (result) tell(result)
  return !error
}

/**
 * In base 64, or null once the user has been told why not.
 * @param {Blob} blob
 */
async function encoded(blob) {
  const most = store.menu.max_bytes
  if (blob.size > most) {
    tell([`That is too large: the limit is ${most / 2 ** 20} MB.`], true)
    return null
  }
  const reader = new FileReader()
  await new Promise((resolve) => Object.assign(reader, { onloadend: resolve }).readAsDataURL(blob))
  if (typeof reader.result === "string") return reader.result.split(";base64,")[1] ?? ""
  tell(["That file could not be read."], true)
  return null
}
