// Bringing work in and out: files.

import { act } from "matchscope/core/connection"
import { download } from "matchscope/core/download"
import { store, update } from "matchscope/core/store"

export const tell = (lines, error = false) => update({ notice: { lines, error } })

export async function exportFile(kind) {
  const { result } = await act("export", { kind })
  if (result) download(result.name, result.text, "text/plain;charset=utf-8")
  if (result?.note) tell([result.note])
}

/** Send a file's bytes, or pasted text. The server tells the format from the content. */
export async function openBlob(blob, action = "open_file") {
  const most = store.menu.max_bytes
  if (blob.size > most) return tell([`That is too large: the limit is ${most / 2 ** 20} MB.`], true)
  const reader = new FileReader()
  await new Promise((resolve) => Object.assign(reader, { onloadend: resolve }).readAsDataURL(blob))
  if (reader.error) return tell(["That file could not be read."], true)
  const outcome = await act(action, { data: reader.result.split(";base64,")[1] ?? "" })
  if (outcome.result) tell([...outcome.result, ...outcome.notes])
  return outcome
}

export async function openFiles(files) {
  // A table of rates is for the graph that comes with it, which is the larger file.
  for (const file of [...files].sort((a, b) => b.size - a.size)) await openBlob(file)
}
