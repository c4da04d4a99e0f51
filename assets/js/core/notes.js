// Notes that a tab leaves for itself, to read after a reload. A browser may refuse to keep them.

/**
 * @param {string} name
 * @param {unknown} value
 */
export function leaveNote(name, value) {
  try {
    sessionStorage.setItem(name, JSON.stringify(value))
  } catch {
    // Better none than an older one.
    takeNote(name)
  }
}

/**
 * The note's value, only once, or null.
 * @param {string} name
 * @returns {any}
 */
export function takeNote(name) {
  try {
    const text = sessionStorage.getItem(name)
    sessionStorage.removeItem(name)
    return JSON.parse(text ?? "null")
  } catch {
    return null
  }
}
