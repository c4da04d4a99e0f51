// A minimal virtual DOM. Strings only ever become text nodes or attribute values, so users' text stays text.

const SVG = "http://www.w3.org/2000/svg"

/** `h("button.quiet", {onclick}, "Fit")`. With the property `slot`, the element's children are left alone. */
export function h(selector, props, ...children) {
  if (props === null || typeof props !== "object" || Array.isArray(props) || props.tag) {
    children.unshift(props)
    props = {}
  }
  const [tag, ...classes] = selector.split(".")
  const flags = props.class ?? {}
  classes.push(...Object.keys(flags).filter((name) => flags[name]))
  return { tag, props: { ...props, class: classes.join(" ") || undefined }, children: children.flat(Infinity) }
}

export function patch(parent, children) {
  let node = parent.firstChild
  for (const child of children) {
    const kind = child?.tag ? `${child.tag}:${child.props.key ?? ""}` : "text"
    if (node?.kind !== kind) {
      const fresh = create(parent, child)
      fresh.kind = kind
      node ? node.replaceWith(fresh) : parent.append(fresh)
      node = fresh
    }
    child?.tag ? update(node, child) : setText(node, child)
    node = node.nextSibling
  }
  if (node) while (parent.childNodes.length > children.length) parent.lastChild.remove()
}

function create(parent, child) {
  if (!child?.tag) return document.createTextNode("")
  const inSvg = child.tag === "svg" || parent.namespaceURI === SVG
  const element = inSvg ? document.createElementNS(SVG, child.tag) : document.createElement(child.tag)
  if (child.props.created) queueMicrotask(() => child.props.created(element))
  return element
}

function setText(node, value) {
  const text = value === false || value == null ? "" : String(value)
  if (node.data !== text) node.data = text
}

function update(element, { props, children }) {
  const before = element.props ?? {}
  element.props = props
  for (const name in before) if (!(name in props)) setProperty(element, name, undefined)
  for (const name in props) if (props[name] !== before[name]) setProperty(element, name, props[name])
  if (!props.slot) patch(element, children)
  // A field that is being typed in or dragged belongs to the user until the server has answered.
  if ("value" in props && !element.editing && element.value !== String(props.value)) setValue(element, props.value)
  if ("checked" in props) element.checked = props.checked
}

/** A field whose text was selected, ready to be typed over, stays so when a late answer rewrites it. */
function setValue(element, value) {
  const selected = element === document.activeElement && element.selectionEnd - element.selectionStart > 0
  element.value = value
  if (selected) element.select()
}

function setProperty(element, name, value) {
  if (["key", "value", "checked", "slot", "created"].includes(name)) return
  // A handler's result is dropped: a stray `false` would cancel the event.
  if (name.startsWith("on")) element[name] = value ? (event) => void value(event) : null
  else if (value == null || (value === false && !name.startsWith("aria-"))) element.removeAttribute(name)
  else element.setAttribute(name, value === true && !name.startsWith("aria-") ? "" : value)
}

/** Where a pointer event falls inside an element. */
export function pointerIn(element, event) {
  const box = element.getBoundingClientRect()
  return [event.clientX - box.left, event.clientY - box.top]
}

const finger = matchMedia("(pointer: coarse), (hover: none)")
export const byFinger = () => finger.matches
export const pressWord = () => (byFinger() ? "Tap" : "Click")
