"""The manual's pages, what Share says, and short addresses."""

import socket
from types import SimpleNamespace

import psutil
import pytest

from dashboard.actions.welcoming import share
from dashboard.serving import sharing
from dashboard.serving.sharing import Sharing, in_full, own_hosts
from dashboard.teaching.manual import DOCS, manual_page, render
from dashboard.visit import Launch, Visit
from engine.errors import InputError


def elements(nodes):
    for node in nodes:
        if not isinstance(node, str):
            yield node
            yield from elements(node[2:])


def test_every_link_between_pages_finds_its_heading():
    pages = {path.stem: list(elements(manual_page(path.stem)["body"])) for path in DOCS.glob("*.md")}
    anchors = {
        (name, found.get("data-anchor", "")) for name, nodes in pages.items() for _, found, *_ in nodes
    }
    links = {
        (found["page"], found["anchor"])
        for nodes in pages.values()
        for _, found, *_ in nodes
        if "page" in found
    }
    assert len(links) > 15
    assert links - anchors == set()


def test_markup_and_foreign_addresses_stay_text():
    text = "<b>x</b> [a](javascript:alert(1)) [b](../README.md) "
    text += "![c](https://example.test/c.png) ![d](../docs/screenshot.png)"
    ((tag, _, *inside),) = render(text, "dashboard")
    assert (tag, "".join(inside)) == ("p", "<b>x</b> [a](javascript:alert(1)) b c d")


def test_only_the_manuals_own_pages_open(page):
    assert "no page" in page.refused("read_manual", page="../README")


def test_share_says_what_the_link_holds_and_lacks(page):
    shared = page.act("share")
    assert (shared["link"], shared["invitation"]) == (page["link"], None)
    assert "lesson" not in shared["holds"] and "leaves out" not in shared["holds"]
    page.act("open_lesson", key="tour", step=0)
    page.act("pin")
    holds = page.act("share")["holds"]
    assert "this lesson at this step" in holds and holds.endswith("It leaves out the pinned result.")


def test_a_link_shared_from_the_editor_starts_the_lesson(visit):
    page = visit()
    assert page.act("share", writing=True)["link"] == page["link"]
    for step, name in enumerate(("paw", "triangle")):
        page.act("open_example", name=name)
        page.act("add_step", step=step)
        page.act("word_step", step=step, part="heading", text=name)
    student = visit(page.act("share", writing=True)["link"])
    assert student["lesson"]["heading"] == "paw"
    assert len(student["drawing"]["names"]) == 4


def test_a_link_that_is_short_enough_is_its_own_code(monkeypatch):
    monkeypatch.setattr(sharing, "own_hosts", lambda: ["lectern.test"])
    shared = share(Visit(Launch(sharing=Sharing(5006))))
    assert shared["invitation"]["address"] == f"http://lectern.test:5006/#{shared['link']}"


@pytest.mark.parametrize(("limit", "value"), [("MOST_LINKS", 2), ("MOST_LETTERS", 10)])
def test_the_short_address_unused_for_longest_is_forgotten(monkeypatch, limit, value):
    monkeypatch.setattr(sharing, limit, value)
    server = Sharing(5006)
    first, second = server.shorten("v1.a"), server.shorten("v1.b")
    assert in_full(first, server) == "v1.a"
    third = server.shorten("v1.c")
    assert (in_full(first, server), in_full(third, server)) == ("v1.a", "v1.c")
    with pytest.raises(InputError, match="forgotten"):
        in_full(second, server)


def test_the_rooms_network_comes_before_virtual_ones(monkeypatch):
    cards = {"lo": "127.0.0.1", "docker0": "192.0.2.1", "eth0": "192.0.2.2", "wlan0": "192.0.2.3"}
    entries = {name: [SimpleNamespace(family=socket.AF_INET, address=ip)] for name, ip in cards.items()}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(
        psutil, "net_if_stats", lambda: {name: SimpleNamespace(isup=name != "eth0") for name in cards}
    )
    assert own_hosts() == ["192.0.2.3", "192.0.2.1", socket.gethostname()]
