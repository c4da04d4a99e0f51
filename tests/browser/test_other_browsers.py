"""The main journey in Firefox, and in WebKit, which is Safari's engine."""

import os
import re
from contextlib import ExitStack
from dataclasses import replace

import pytest

from engine.catalogue import example
from engine.formats import from_link, to_link
from engine.inputs.resources import ASSETS
from tests.browser.harness import Server
from tests.browser.webdriver import MissingProgram, eventually, firefox, webkit

# Safari ignores the plain names of these, in its latest version or in those of the last few years.
PREFIXED = (
    "user-select|backdrop-filter|box-decoration-break|text-size-adjust|hyphens|initial-letter|line-clamp"
)


@pytest.fixture(scope="module")
def server():
    """Unlike the package's, this one needs no Chromium."""
    with Server() as running:
        yield running
        assert "Traceback" not in running.output, running.output


@pytest.fixture(params=[firefox, webkit], ids=lambda launch: launch.__name__)
def window(request, tmp_path):
    with ExitStack() as stack:
        try:
            yield stack.enter_context(request.param(tmp_path))
        except MissingProgram as missing:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(missing))


def test_the_main_journey(window, server):
    def expect(selector, texts):
        eventually(lambda: window.texts(selector) == texts, f"{texts} in {selector}")

    def node(name):
        return window.spot(f'[aria-label="Class {name}"]')

    def linked_problem():
        return from_link(window.run("return location.href")).problem

    scenario = replace(example("diamond-injective"), budget=10**5)
    window.open(f"{server.url}#{to_link(scenario)}")
    expect(".verdict strong", ["Stabilizable"])
    expect(".edge-label text", ["2", "0", "1", "0", "2"])

    # The diamond's other vertex, whose target is on the other pair of edges.
    window.click(window.spot(".polytope-vertex:not(.target)"))
    expect(".edge-label text", ["0", "2", "1", "2", "0"])
    window.spot(".curve-view [data-policy=k-filter] .run")

    for view in ".graph-editor", ".polytope-view", ".curve-view":
        window.drag(window.spot(view, 0.03, 0.2), window.spot(view, 0.9, 0.95))
        assert window.run("return getSelection().toString()") == "", view

    # Class 1 comes to outpace its two neighbours.
    slider = "[aria-label='Rate of class 1, slider']"
    window.drag(window.spot(slider, 0.4), window.spot(slider, 0.99))
    expect(".verdict strong", ["Not stabilizable"])

    window.click(window.spot(".graph-editor", 0.1, 0.1))
    window.drag(node(5), node(2))
    eventually(lambda: linked_problem().edges[5:] == ((1, 4),), "the new edge in the address")
    assert linked_problem().rates[0] >= 4

    assert window.errors == []
    # An error would have been seen.
    window.run("const s = document.createElement('script'); s.text = 'throw 404'; document.head.append(s)")
    assert "404" in "".join(window.errors)


def test_styles_have_the_forms_that_safari_needs():
    files = [path for kind in ("css", "js", "html") for path in ASSETS.rglob(f"*.{kind}")]
    text = "\n".join(path.read_text(encoding="utf-8") for path in files)
    plain = [
        (declaration, rule)
        for rule in re.split("[{}]", text)
        for declaration in re.findall(rf"(?<![-\w])(?:{PREFIXED})\b[^;]*", rule)
    ]
    assert plain and [rule for declaration, rule in plain if f"-webkit-{declaration}" not in rule] == []
    assert text.count("userSelect") == text.count("webkitUserSelect")
    # It drops the shorthand whole if that holds a style or a colour.
    assert set(re.findall(r"text-decoration: ([^;]*)", text)) <= {"none", "underline", "line-through"}
