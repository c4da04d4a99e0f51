"""The page against the parts' declared types. Reading an undeclared field fails any browser test."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from engine.catalogue import example
from engine.formats import to_link
from engine.scenario import PolicyChoice
from tests.browser.harness import TAB_OF_PAGE

READ = """async (path) => {
  const { store } = await importShim("matchscope/core/store")
  path.reduce((value, key) => value[key], store)
}"""


@pytest.fixture
def user(visit, server):
    """Short runs, estimated and not solved, so that their intervals are drawn."""
    policies = (PolicyChoice("longest"), PolicyChoice("k-filter", (2,)))
    scenario = replace(example("diamond-injective"), policies=policies, budget=200_000, view={"exact": False})
    opened = visit(f"{server.url}#{to_link(scenario)}")
    expect(opened(".run-status")).to_have_text("Done")
    return opened


def test_reading_an_undeclared_field_is_an_error_and_an_absent_one_is_not(user):
    user.page.evaluate(READ, ["polytope", "message"])
    with user.page.expect_console_message(lambda message: message.type == "error"):
        user.page.evaluate(READ, ["curves", "series", 0, "points", 0, "colour"])
    assert user.errors == ["The page read CurvePoint.colour, which dashboard/parts/ does not declare."]
    user.errors.clear()


def test_every_tab_reads_only_declared_fields(user):
    for page in (*TAB_OF_PAGE, "Watch", "What if"):
        user.tab(page)
        expect(user("[role=tab][aria-selected=true]")).to_have_accessible_name(TAB_OF_PAGE.get(page, page))
        # An action resolves once its answer is drawn, and the settings reach the server first.
        user.page.evaluate("""async () => {
          const { adjust } = await importShim("matchscope/core/connection")
          const { store } = await importShim("matchscope/core/store")
          do await adjust({})
          while (store.theory.busy)
        }""")
    assert user.errors == []
