"""The address never stands for an older scenario, however long the link and whatever the browser refuses."""

import json
import random
import re
import string
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from dashboard.teaching.library import CARRIED, OWN
from engine.catalogue import example
from engine.formats import from_link, to_link

FIREFOX_LIMIT = 1_048_576
SMALL = replace(example("triangle"), budget=10**4)
BLOCK_STORAGE = """for (const name of ["indexedDB", "sessionStorage"])
  Object.defineProperty(window, name, { get() { throw new DOMException("Blocked", "SecurityError") } })"""
FILL_STORAGE = "() => { IDBObjectStore.prototype.put = function () { this.transaction.abort() } }"


@pytest.fixture(scope="module")
def long_link():
    """One that Chromium opens and Firefox doesn't."""
    letters = string.ascii_letters + string.digits + "!#$%&()*+,-./:;<=>?@^_{|}~"
    draw = random.Random(1).choices
    noise = ("".join(draw(letters, k=10_000)) for _ in range(100))
    steps = (f'[[step]]\nexample = "triangle"\nheading = ""\ntry = ""\nnotice = "{text}"' for text in noise)
    link = to_link(replace(SMALL, view={CARRIED: {OWN: "\n".join(['title = "Long"', *steps])}}))
    assert FIREFOX_LIMIT < len(link) < 2 * FIREFOX_LIMIT
    return link


def rate(user):
    return user.field(f"Rate of class {SMALL.problem.names[0]}")


def set_rate(user, text):
    user.type(f"Rate of class {SMALL.problem.names[0]}", text)
    expect(user(".graph-editor")).to_contain_text(f"λ = {text}")


def test_a_long_link_opens_survives_a_reload_and_is_not_handed_out(visit, server, long_link):
    user = visit(f"{server.url}#{long_link}")
    set_rate(user, "7/3")
    expect(user(".address-warning")).to_contain_text("too long for a link")
    assert re.fullmatch(r"kept\.\w+", user.page.url.partition("#")[2])
    user.page.reload()
    expect(rate(user)).to_have_value("7/3")

    user.menu("Share")
    expect(user("dialog")).to_contain_text("too long for a link")
    expect(user.button("Copy")).to_have_count(0)
    with user.page.expect_download() as started:
        user("dialog").get_by_role("button", name="Save the scenario").click()
    assert json.loads(started.value.path().read_bytes())["nodes"][0]["rate"] == "7/3"
    expect(visit(user.page.url)(".notice.error")).to_contain_text("this browser doesn't have")

    user.page.keyboard.press("Escape")
    user.page.evaluate("(link) => { location.hash = link }", to_link(SMALL))
    expect(rate(user)).to_have_value(str(SMALL.problem.rates[0]))
    user.page.go_back()
    expect(rate(user)).to_have_value("7/3")


@pytest.mark.parametrize("blocked", [False, True])
def test_work_that_cannot_be_stored_is_not_left_without_a_warning(visit, server, long_link, blocked):
    user = visit(f"{server.url}#{to_link(SMALL)}")
    if blocked:
        user.page.add_init_script(BLOCK_STORAGE)
        user.page.reload()
        user.ready()
    user.page.evaluate("(link) => { location.hash = link }", long_link)
    expect(user(".address-warning")).to_be_visible()
    if not blocked:
        user.page.evaluate(FILL_STORAGE)
    set_rate(user, "7/3")
    expect(user(".address-warning")).to_contain_text("full or blocked")
    asked = []
    user.page.once("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    # Not a reload, which has a second way to bring the work back.
    address = user.page.url
    user.page.goto("about:blank")
    user.page.goto(address)
    expect(user(".notice.error")).to_contain_text("this browser doesn't have")
    assert asked == ["beforeunload"]


@pytest.mark.parametrize("refusal", ["throw new DOMException('Too often', 'SecurityError')", ""])
def test_a_refused_address_is_noticed_and_written_again(visit, server, refusal):
    user = visit(f"{server.url}#{to_link(SMALL)}")
    refuse = f"() => {{ history.replaceState = () => {{ {refusal} }} }}"
    user.page.evaluate(refuse)
    set_rate(user, "7/3")
    expect(user(".address-warning")).to_contain_text("out of date")
    user.page.evaluate("delete history.replaceState")
    expect(user(".address-warning")).to_have_count(0)
    assert str(from_link(user.page.url).problem.rates[0]) == "7/3"

    user.page.evaluate(refuse)
    set_rate(user, "5/3")
    expect(user(".address-warning")).to_be_visible()
    user.page.once("dialog", lambda dialog: dialog.accept())
    user.page.reload()
    expect(rate(user)).to_have_value("5/3")


def test_a_minute_of_dragging_stays_within_safaris_limit(visit, server):
    page = visit(f"{server.url}#{to_link(SMALL)}").page
    page.clock.install()
    page.evaluate("""async () => {
      const { update } = await importShim("matchscope/core/store")
      window.times = []
      const replaceState = history.replaceState.bind(history)
      history.replaceState = (...all) => { times.push(performance.now()); replaceState(...all) }
      setInterval(() => update({ link: `v1.${performance.now()}` }), 100)
    }""")
    page.clock.run_for(60_000)
    times = page.evaluate("times")
    assert len(times) > 60
    assert max(sum(start <= time <= start + 30_000 for time in times) for start in times) <= 100
