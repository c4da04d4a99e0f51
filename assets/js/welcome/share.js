// Sharing: the link, what it holds, and a QR code when the server is open to others.

import { act } from "matchscope/core/connection"
import { button, hint, select } from "matchscope/core/controls"
import { h } from "matchscope/core/dom"
import { store, update } from "matchscope/core/store"
import { addressWith, LONGEST_ADDRESS } from "matchscope/shell/address"
import { exportFile } from "matchscope/shell/files"

/** @import { Invitation, SharedLink } from "matchscope/types/server" */

// The blank modules that a scanner needs around a code.
const QUIET_ZONE = 4

const isLocal = () => /^(localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1\])$/.test(location.hostname)

/** @param {SharedLink} shared */
const addressOf = ({ link, invitation }) => (invitation ? `${invitation.origin}/#${link}` : addressWith(link))

/** @param {string} origin Empty to let the server choose. */
export async function share(origin = isLocal() ? "" : location.origin + location.pathname.replace(/\/$/, "")) {
  const { result } = await act("share", { origin, writing: store.writing != null && !store.lesson })
  if (!result) return
  update({ shared: result, copied: null, dialog: "share" })
  // Once the dialog is open, since its field may be needed.
  if (addressOf(result).length <= LONGEST_ADDRESS) setTimeout(() => copy(addressOf(result)))
}

/** @param {string} address */
async function copy(address) {
  try {
    await navigator.clipboard.writeText(address)
    update({ copied: true })
  } catch {
    // Browsers keep the clipboard from plain HTTP, which is how a class is served.
    const field = /** @type {HTMLInputElement | null} */ (document.querySelector(".share-link input"))
    field?.select()
    update({ copied: Boolean(field) && document.execCommand("copy") })
  }
}

export function sharing() {
  const { shared, copied } = store
  if (!shared) return null
  const address = addressOf(shared)
  if (address.length > LONGEST_ADDRESS) return tooLong(shared, address.length)
  const status = copied === null ? "" : copied ? "Link copied. " : "Copy the link above. "
  return [
    shared.invitation && invite(shared.invitation, "The link below is the one to keep."),
    h("div.row.share-link", [
      h("input.field.grow", { "aria-label": "Link", readonly: true, value: address, onfocus: (/** @type {{ target: HTMLInputElement }} */ { target }) => target.select() }),
      button("Copy", () => copy(address), { autofocus: true }),
    ]),
    h("p", { role: "status" }, h("b", status), shared.holds),
    !shared.invitation && isLocal() && hint("It opens on a computer that runs Matchscope at this address. To let others in, with a QR code, start it as ", h("code", "matchscope --share"), "."),
  ]
}

/**
 * @param {SharedLink} shared
 * @param {number} length
 */
function tooLong({ invitation }, length) {
  const [has, most] = [length, LONGEST_ADDRESS].map((count) => count.toLocaleString("en"))
  return [
    invitation && invite(invitation, "The file is the one to keep."),
    h("p", { role: "status" }, h("b", "This scenario is too long for a link. "), `It needs ${has} characters, and some browsers stop at ${most}. Nothing was copied: send it as a file.`),
    h("div.row", button("Save the scenario", () => exportFile("scenario"), { autofocus: true })),
  ]
}

/**
 * @param {Invitation} invitation
 * @param {string} lasting What to keep, since a short address doesn't last.
 */
function invite({ modules, address, short, origin, origins }, lasting) {
  const side = modules.length + 2 * QUIET_ZONE
  const dark = modules.flatMap((row, y) => [...row.matchAll(/1+/g)].map(({ index, 0: { length } }) => `M${index + QUIET_ZONE} ${y + QUIET_ZONE}h${length}v1h${-length}z`))
  return [
    h("svg.qr-code", { viewBox: `0 0 ${side} ${side}`, role: "img", "aria-label": "QR code of the link" }, h("path", { d: dark.join("") })),
    short && [h("p.short-address", address.replace("http://", "")), hint(`The code and this short address work while this server runs. ${lasting}`)],
    isLocal() && origins.length > 1 && h("label.row", "Others reach me at", select("Shared address", origin, origins.map((other) => [other, other]), share)),
  ]
}
