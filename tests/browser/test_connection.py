"""The browser's side of the conversation alone, with the test in the server's place."""

import json

import pytest

from dashboard.serving.page import import_map

CONNECT = """async () => {
  window.Bokeh = { documents: [{ on_event() {} }] }
  Object.assign(window, await import("matchscope/core/connection"), await import("matchscope/core/store"))
  window.sent = []
  const on = (event, receive) => (window.answer = receive)
  connect({ on, send_msg: (text) => sent.push(JSON.parse(text)) }, { type: "arrive" })
}"""


@pytest.fixture
def page(browser):
    page = browser.new_page()
    html = f'<script type="importmap">{json.dumps({"imports": import_map()})}</script>'
    page.route("**/*", lambda route: route.fulfill(content_type="text/html", body=html))
    page.goto("http://localhost/")
    page.evaluate(CONNECT)
    yield page
    page.close()


def answer(page, poll=0, **parts):
    page.evaluate("(text) => answer(text)", json.dumps({"outcomes": [], "parts": parts, "poll": poll}))


def test_a_long_drag_sends_only_its_last_step(page):
    page.evaluate("() => { for (let rate = 1; rate <= 300; rate++) act('set_rate', { rate, gesture: 1 }) }")
    answer(page)
    assert page.evaluate("sent") == [[{"type": "arrive"}], [{"type": "set_rate", "rate": 300, "gesture": 1}]]


def test_a_poll_overtaken_by_an_action_is_shown_with_it_and_only_once(page):
    def shown():
        return page.evaluate("[store.curves, store.ranges]")

    answer(page, poll=1, curves="first", ranges="first")
    page.wait_for_function("sent.length === 2")
    page.evaluate("void act('undo')")
    answer(page, curves="polled", ranges="polled")
    assert shown() == ["first", "first"]
    answer(page, curves="undone")
    assert shown() == ["undone", "polled"]
    page.evaluate("void act('redo')")
    answer(page, ranges="redone")
    assert shown() == ["undone", "redone"]
