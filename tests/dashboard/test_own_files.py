import pytest

from dashboard.editing.opening import as_launched
from engine.formats import read, to_link
from tests.dashboard.driver import encoded

GRAPH = "a b\nb c\nc a"


def muted(page):
    return page.session.visit.state.settings.muted


def test_a_bare_graph_opens_with_the_curves_of_an_example(page):
    of_example = muted(page)
    page.adjust(muted=[])
    page.act("open_file", data=encoded(GRAPH))
    page.act("accept_preview")
    assert muted(page) == of_example
    assert len(of_example) == 4
    assert as_launched(read(GRAPH).scenario).view == {"muted": list(of_example)}


@pytest.mark.parametrize(
    "content",
    ['{"nodes": ["a"], "edges": [["a"]], "view": {"tab": "run"}}', to_link(read(GRAPH).scenario)],
    ids=["scenario", "link"],
)
def test_what_was_saved_keeps_all_its_curves(page, content):
    page.act("open_file", data=encoded(content))
    assert not muted(page)


@pytest.mark.parametrize(
    ("line", "edge"),
    [
        ("New York + a - b", (0, 1)),
        ('"New York" + AB+', (0, 2)),
        ("New York + New York + AB+", (0, 0, 2)),
        ("New York (discard)", (0,)),
    ],
)
def test_the_text_takes_an_edge_as_the_page_names_it(line, edge):
    problem = read(f'[rates]\n"New York" = 1\n"a - b" = 1\nAB+ = 1\n[edges]\n{line} = 3').scenario.problem
    assert (problem.n, problem.edges, problem.rewards) == (3, (edge,), (3,))


def test_a_class_named_plus_stays_a_class():
    assert read('[rates]\na = 1\n"+" = 1\n[edges]\na +').scenario.problem.edges == ((0, 1),)
