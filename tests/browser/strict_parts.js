// Logs an error when the page reads a field that a part's type doesn't declare, which tsc can't see in legacy code.
// Each object of an answer gets a prototype that hears of the reads that the object itself can't serve.

// `answerShape` is set by strict_parts.py.

// The language itself asks any object for these.
const PROBES = ["then", "toJSON"]

function fits(value, shape) {
  if (shape.kind !== "object") return shape.members.length > 0 && Array.isArray(value) === (shape.kind !== "record")
  const agrees = (key, k) => (shape.members[k].kind === "literal" ? value[key] === shape.members[k].value : key in value)
  return shape.keys.every((key, k) => shape.optional.includes(key) || agrees(key, k))
}

function sentinel(name, keys) {
  const get = (inherited, key, object) => {
    const known = typeof key === "symbol" || key in inherited || keys.includes(key) || PROBES.includes(key)
    if (!known) console.error(`The page read ${name}.${key}, which dashboard/parts/ does not declare.`)
    return Reflect.get(inherited, key, object)
  }
  return new Proxy({}, { get })
}

function watch(value, declared) {
  if (value === null || typeof value !== "object") return
  const choices = declared.kind === "union" ? declared.members : [declared]
  const shape = choices.find((choice) => fits(value, choice))
  if (!shape) return
  for (const [key, item] of Object.entries(value)) {
    const member = shape.members[{ object: shape.keys.indexOf(key), tuple: key }[shape.kind] ?? 0]
    if (member) watch(item, member)
  }
  if (shape.kind !== "object") return
  // Asking for another member's field is a fair way to tell a union's members apart.
  shape.sentinel ??= sentinel(shape.value, choices.flatMap(({ keys }) => keys))
  Object.setPrototypeOf(value, shape.sentinel)
}

const parse = JSON.parse
JSON.parse = (...args) => {
  const message = parse(...args)
  if (message?.parts && message.outcomes) watch(message, window.answerShape)
  return message
}
