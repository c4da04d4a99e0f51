// Links too long for an address, kept in the browser's database under short keys.

// The server knows this prefix too, and explains a key that a browser doesn't have.
const PREFIX = "kept."
// Past this many, the one that was written longest ago is forgotten.
const MOST_KEPT = 20

/** @type {Promise<IDBDatabase> | undefined} */
let opened

export const newKey = () => PREFIX + crypto.getRandomValues(new BigUint64Array(1))[0].toString(36)

/** @param {string} text */
export const isKey = (text) => text.startsWith(PREFIX)

/**
 * Resolves to whether the link is now stored.
 * @param {string} key
 * @param {string} link
 */
export async function keep(key, link) {
  try {
    const transaction = (await database()).transaction("links", "readwrite")
    const links = transaction.objectStore("links")
    links.put({ link, written: Date.now() }, key)
    const oldestFirst = links.index("written").getAllKeys()
    oldestFirst.onsuccess = () => {
      for (const old of oldestFirst.result.slice(0, -MOST_KEPT)) links.delete(old)
    }
    await new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }))
    return true
  } catch {
    opened = undefined
    return false
  }
}

/**
 * @param {string} key
 * @returns {Promise<string | undefined>}
 */
export async function recall(key) {
  try {
    return (await result((await database()).transaction("links").objectStore("links").get(key)))?.link
  } catch {
    return undefined
  }
}

function database() {
  if (!opened) {
    const request = indexedDB.open("matchscope")
    request.onupgradeneeded = () => request.result.createObjectStore("links").createIndex("written", "written")
    opened = result(request)
  }
  return opened
}

/**
 * @template Value
 * @param {IDBRequest<Value>} request
 * @returns {Promise<Value>}
 */
function result(request) {
  return new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }))
}
