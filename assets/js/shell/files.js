// Bringing work in and out: files.

import { act } from "matchscope/core/connection"
import { download } from "matchscope/core/download"
import { store, update } from "matchscope/core/store"

/** @import { Actions } from "matchscope/types/server" */

/** @param {string[]} lines */
export const tell = (lines, error = false) => update({ notice: { lines, error } })

/** @param {Actions["export"]["kind"]} kind */
export async function exportFile(kind) {
  const { result } = await act("export", { kind })
  if (result?.name) download(result.name, result.text ?? "", "text/plain;charset=utf-8")
  if (result?.note) tell([result.note])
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
  const data = await encoded(blob)
  if (data === null) return false
  decide(false)
  const named = blob instanceof File ? { data, name: blob.name } : { data }
  const outcome = await act(action, named)
  if (outcome.error || !store.preview) return succeeded(outcome)
  return new Promise((resolve) => {
    decide = resolve
  })
}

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
