// The stopwatches of page.py, which run in the page. Times are in milliseconds, and end once a frame is painted.

;(async () => {
  const { store } = await window.importShim("matchscope/core/store")
  const slider = document.querySelectorAll(".rate-slider")[1]
  const field = slider.nextElementSibling
  const [first, notch] = [Number(slider.value), Number(slider.step)]
  const LONGEST_WAIT = 3000
  const find = (selector) => document.querySelector(selector)
  const frame = () => new Promise(requestAnimationFrame)
  const paint = () => new Promise((resolve) => setTimeout(() => resolve(performance.now())))
  const hasPolytope = () => find(".polytope-view:not(.stale) .polytope-vertex")
  // Old points are no `.run`.
  const hasPoints = () => find(".curve-view .run")
  const running = () => ({ sweep: store.curves.state === "running", frontier: Boolean(store.frontier?.busy) })

  async function painted(holds) {
    const start = performance.now()
    do await frame()
    while (!holds() && performance.now() - start < LONGEST_WAIT)
    return paint()
  }

  // Between the slider's notches, so that no state is met twice and no cache helps.
  let steps = 0
  function step(share) {
    const value = Number((first + notch * (share + ++steps / 1000)).toPrecision(9))
    slider.step = "any"
    slider.value = value
    slider.dispatchEvent(new Event("input"))
    return value
  }

  async function move() {
    // The frontier's part comes with its first points, so it is then past its wait for the edits to rest.
    await painted(() => store.frontier)
    await new Promise((resolve) => setTimeout(resolve, 20 + ((steps * 37) % 100)))
    const [met, start] = [running(), performance.now()]
    const value = step(1 + (steps % 4))
    slider.dispatchEvent(new Event("change"))
    const after = async (holds) => (await painted(() => Number(field.value) === value && holds())) - start
    const [polytope, points] = await Promise.all([hasPolytope, hasPoints].map(after))
    return { ...met, polytope, points }
  }

  /** One move a frame. */
  async function drag(count) {
    const moved = new Map()
    const [gaps, lags] = [[], []]
    let [last, value] = [performance.now(), 0]
    for (let k = 0; k < count; k++) {
      const now = performance.now()
      value = step(k % 4)
      moved.set(value, now)
      await frame()
      const since = hasPolytope() && hasPoints() && moved.get(Number(field.value))
      if (!since) continue
      moved.delete(Number(field.value))
      const shown = await paint()
      gaps.push(shown - last)
      lags.push(shown - since)
      last = shown
    }
    const end = performance.now()
    if (!gaps.length) for (const times of [gaps, lags]) times.push(end - last)
    const backlog = (await painted(() => Number(field.value) === value)) - end
    slider.dispatchEvent(new Event("change"))
    return { gaps, lags, backlog }
  }

  return { move, drag }
})()
