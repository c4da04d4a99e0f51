"""Every frame of a slider's drag, made with the mouse."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from engine.catalogue import example
from engine.formats import to_link
from engine.scenario import PolicyChoice

FILM = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)]
  const box = (element) => JSON.stringify(element.getBoundingClientRect())
  const isFaded = (element) => {
    const { strokeOpacity, pointerEvents } = getComputedStyle(element)
    return strokeOpacity < 0.5 && pointerEvents === "none"
  }
  const shoot = () => {
    const old = all(".old-curve, .old-frontier, .old-choice")
    const curves = all(".curve-view :is([data-policy], [data-old])")
    window.film.push({
      rates: all("#rates .row .field").map(({ value }) => value).join(),
      stable: all(".verdict .bad").length === 0,
      ticks: all(".curve-view .axis text").map((tick) => tick.outerHTML).join(),
      layout: all(".stage, .reading, .question").map(box).join(),
      curves: new Set(curves.map(({ dataset }) => dataset.policy ?? dataset.old)).size,
      statuses: all(".curve-view .run").map(({ dataset }) => dataset.status),
      dots: all(".polytope-view :is(.run, .old-curve), #polytope .placeholder").length,
      frontier: all(".curve-view :is(.frontier, .old-frontier)").length,
      advice: all(".advice .sentence").map(({ textContent }) => textContent).join(),
      reading: all("#curves .reading")[0].textContent,
      old: old.length,
      faded: old.every(isFaded),
      note: all("#curves .old-note").length,
    })
    window.filming = requestAnimationFrame(shoot)
  }
  window.film = []
  shoot()
}"""
CUT = "() => (cancelAnimationFrame(window.filming), window.film)"
CURVES = (PolicyChoice("longest"), PolicyChoice("k-filter", (1, 2, 4)), PolicyChoice("egpd", (0.5, 1)))


@pytest.fixture
def user(visit, server):
    view = {"tab": "policies", "limit": 3}
    scenario = replace(example("diamond-injective"), policies=CURVES, budget=200_000, view=view)
    user = visit(f"{server.url}#{to_link(scenario)}")
    expect(user(".run-status")).to_have_text("Done")
    expect(user(".curve-view .frontier")).to_be_visible()
    expect(user(".advice .sentence")).to_be_visible()
    return user


def grab(user, slider):
    """Press the thumb, and return what moves it to a share of the track."""
    box = slider.bounding_box()
    share = slider.evaluate("({ value, min, max }) => (value - min) / (max - min)")

    def move(share, steps=1):
        user.page.mouse.move(
            box["x"] + 8 + share * (box["width"] - 16), box["y"] + box["height"] / 2, steps=steps
        )

    move(share)
    user.page.mouse.down()
    return share, move


def assert_steady(film):
    assert len({frame["rates"] for frame in film}) > 2
    assert len({(frame["ticks"], frame["layout"]) for frame in film}) == 1
    assert any(frame["old"] for frame in film)
    for frame in film:
        assert (frame["curves"], frame["frontier"]) == (len(CURVES), 1)
        assert frame["dots"] and "Use " in frame["advice"] and "No settled" not in frame["reading"]
        assert frame["faded"] and (frame["note"] or not frame["old"])


def test_a_drag_out_of_stability_and_back_never_blanks_or_rescales_the_curves(user):
    user.page.evaluate(FILM)
    start, move = grab(user, user.field("Rate of class 1, slider"))
    move(1, steps=8)
    expect(user(".verdict strong")).to_have_text("Not stabilizable")
    move(start - 0.03, steps=8)
    expect(user(".verdict strong")).to_have_text("Stabilizable")
    expect(user(".old-curve")).to_have_count(0)
    film = user.page.evaluate(CUT)
    assert_steady(film)
    unstable = [frame for frame in film if not frame["stable"]]
    assert unstable
    for frame in unstable:
        assert not {"settled", "exact"} & set(frame["statuses"])
        assert "before the edit" in frame["advice"] and "No policy is stable" in frame["reading"]

    move(1)
    expect(user(".verdict strong")).to_have_text("Not stabilizable")
    expect(user(".curve-view .old-curve")).to_have_count(len(CURVES))
    user.page.mouse.up()
    # Only waits can be shown now, on other axes.
    expect(user("#curves h2")).to_have_text("Delay")
    expect(user(".old-curve, .old-frontier, .old-note")).to_have_count(0)


def test_a_reward_is_dragged_as_steadily_and_nothing_old_enters_another_problem(user):
    user("#rates header").get_by_text("Rewards").click()
    user.page.evaluate(FILM)
    start, move = grab(user, user(".rate-slider").first)
    for step in (1, 2, 3):
        before = user("#rates .row .field").first.input_value()
        move(start + 0.02 * step)
        expect(user("#rates .row .field").first).not_to_have_value(before)
    assert_steady(user.page.evaluate(CUT))

    user.page.mouse.up()
    user.page.evaluate(FILM)
    # The same graph, with other rewards.
    user.example("diamond-bijective")
    expect(user(".curve-view .run").first).to_be_visible()
    film = user.page.evaluate(CUT)
    opened = [frame for frame in film if frame["rates"] == film[-1]["rates"] != film[0]["rates"]]
    assert opened and not any(frame["old"] for frame in opened)
