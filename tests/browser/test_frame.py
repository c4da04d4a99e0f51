"""The top bar, the tabs, and how the cards share a desktop's window."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from engine.catalogue import example
from engine.formats import to_link

CARDS = {
    "graph": "the graph",
    "polytope": "the polytope",
    "curves": "the curves",
    "rates": "the numbers",
    "drawer": "the tabs",
}
# The paw, as the release with ten tabs wrote it, by the tab and page that must open. The first has no `tab`.
RELEASED_LINKS = {
    ("Theory", "Vertices"): (
        "v1.eJyNj80KwjAQhO95imXPQbJJRPFVpIdKgvTSQlp_Sum7u2klNBHUXDID3-zuTAIA7z70TdfiCUhG33bO9-zObAAmbBwbJJSAoR"
        "48G8vyyb_aKVbjqmaZ8forTx-82fAm8cdDWrAvAnYToHeA8gDz1VLJu2tWKVVca2ms4iz_qEMcrdOmgjO_Of0nt9S1JZcOvtz44iE2"
        "UvzELF77V2Ls"
    ),
    ("Theory", "Kernel"): (
        "v1.eJyNj90KwjAMhe_3FCHXQ_ozUXwV2cXGghRlg25uyui7m3ZStgpqb5oTvpPkzBkAjmR707V4Apl73XYN9azOLABmNA0LlJgD2m"
        "ogFgWXD_7FTnD1XCqXb3j1lZcfvF7xOvLHQ1ywTwzFyiDfBrk1MF-GSNRcNpFixCWWwtLPoqmyfrSKmxJO_-bUn1yIW6RcPLi-88WD"
        "TyT4hdZoaOLGjENV-_xXsi3d0GUuewGqFmtN"
    ),
    ("Choose a policy", "Steer"): (
        "v1.eJyNj90KgzAMhe99ipJrGbY6NvYqw4uKYRREodafUfruS-so1sG23jQnfCfJsRljMKMe1dDDjfHc635ocSR1J8GYBdWSAA45Ay"
        "0NkqioXOkvTgVVz61yecKLrzz_4MsdX0b-eokLzgdDtTPwt4GnBuLrEAnbRxIpRtxiCaj9LFyk9qNF3HTgyt-c-JMLcasjFw9uJrrY"
        "-EQFvdCaFS7UsGBk4_OPBlH7KUZ2HTWMntBlLnsBN1BvRg"
    ),
    ("Edit", "Text"): (
        "v1.eJyNj00KwyAQhfeeQmYtRY2lpVcpWRgcipsEjM0PIXfvmBRJUmjrxnnD92bmTYxz6DC0vqnhxpVIum4ctqTuJDifwDsSoEBwCD"
        "YiCUPlQL88SarGtZrFjtdfefXBFxu-yPz1khecDwazMai3Qe0NxJdLJHSPXaQccY2loUyzsLchjdZ504ErfnP6T26Ja45cPrh60sUx"
        "JZL0llbnsafGBNFWKX_EIcLMZvYC0sNqkQ"
    ),
}


def address(server, name="diamond-injective", **view):
    """An example whose runs end at once."""
    return f"{server.url}#{to_link(replace(example(name), budget=10**4, view=view))}"


def area(user, selector):
    box = user(selector).bounding_box()
    return box["width"] * box["height"]


def expect_open(user, tab, page):
    expect(user("[role=tab][aria-selected=true]")).to_have_accessible_name(tab)
    expect(user("#drawer > header [aria-pressed=true]")).to_have_text(page)


def test_a_first_visit_and_old_links_open_on_the_right_page(visit, server):
    user = visit()
    expect(user.page.get_by_role("tab")).to_have_count(5)
    expect_open(user, "Choose a policy", "Policies")
    for (tab, page), link in RELEASED_LINKS.items():
        user.page.goto(f"{server.url}#{link}")
        expect_open(user, tab, page)
    expect_open(visit(f"{server.url}#{RELEASED_LINKS['Theory', 'Vertices']}"), "Theory", "Vertices")


def test_a_tab_comes_back_on_the_page_it_was_left_on_and_what_if_takes_room(visit, server):
    user = visit(address(server, tab="kernel"))
    usual = area(user, "#drawer")
    user.tab("What if")
    assert area(user, "#drawer") > 1.4 * usual
    user.tab("Theory")
    expect_open(user, "Theory", "Kernel")
    assert area(user, "#drawer") == usual


def test_a_menu_works_by_keyboard(visit, server):
    user = visit(address(server))
    user.button("Examples").press("Enter")
    for key in ("ArrowUp", "Enter"):
        user.page.keyboard.press(key)
    expect(user(".graph-node")).to_have_count(0)
    expect(user(".menu-items")).to_have_count(0)
    expect(user.button("Examples")).to_be_focused()


def test_any_card_fills_the_window_and_comes_back(visit, server):
    user = visit(address(server, present=True))
    for number, (card, title) in enumerate(CARDS.items()):
        before = user(f"#{card}").bounding_box()
        user.button(f"Fill the window with {title}").click()
        assert area(user, f"#{card}") > 0.9 * 1366 * 768
        expect(user(".card:visible")).to_have_count(1)
        if number % 2:
            user.button("Back to all the cards").click()
        else:
            user.page.keyboard.press("Escape")
        expect(user(".card:visible")).to_have_count(5)
        assert user(f"#{card}").bounding_box() == before
    user.link(lambda scenario: scenario.view.get("present") and "full" not in scenario.view)


def test_presenting_gives_the_key_chart_most_of_the_room(visit, server):
    user = visit(address(server, present=True), width=1024, height=768)
    user.lesson("6-trade-off")
    user.button("All views").click()
    expect(user("#plot .bk-Figure").first).to_be_visible()
    assert area(user, "#drawer") > 0.6 * area(user, "main")
    chart = user("#plot").bounding_box()
    assert chart["width"] > 600 and chart["height"] > 250
    expect(user(".polytope-view")).to_be_hidden()
    user.button("Show the polytope").click()
    for selector in (".verdict", "#plot", ".graph-editor", ".polytope-view"):
        expect(user(selector)).to_be_in_viewport(ratio=1)
    user("#lesson .primary").click()
    expect(user.button("Play")).to_be_in_viewport(ratio=1)
    assert area(user, "#graph") > 0.6 * area(user, "main")
    user.tab("Theory")
    expect(user("#drawer .tab-body")).to_be_visible()


@pytest.mark.parametrize("width", [1024, 1366])
def test_the_cards_stay_put_when_the_verdict_changes(visit, server, width):
    user = visit(address(server), width=width)
    boxes = [user(f"#{card}").bounding_box() for card in CARDS]
    for name in ("triangle-overloaded", "square", "ns19-a"):
        user.page.goto(address(server, name))
        expect(user(".title")).to_have_text(example(name).title)
        assert [user(f"#{card}").bounding_box() for card in CARDS] == boxes
        assert user("#verdict").evaluate("bar => bar.scrollHeight - bar.clientHeight") <= 1
        for selector in (".verdict", "#graph", "#polytope", "#curves"):
            expect(user(selector)).to_be_in_viewport(ratio=1)
