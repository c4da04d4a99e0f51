import json
from html.parser import HTMLParser

import pytest

from dashboard.cli import main
from engine import load, solve
from tests.dashboard.driver import Page, encoded
from tests.engine.advice.test_goals import KNOWN, MARKET

pytestmark = pytest.mark.slow
NASTY = "<script>alert(1)</script>"


def market(page, name="Basic"):
    scenario = KNOWN["scenario"] | {"policies": [{"name": "longest"}], "budget": 2**21, "title": NASTY}
    page.act("open_file", data=encoded(json.dumps(scenario).replace("Basic", name)))
    return page


def final(page):
    page.finish()
    assert not page["answer"]["provisional"]
    return page["answer"]


def test_outcomes_lead_with_todays_rule_and_then_follow_the_recommendation(page):
    answer = final(market(page))
    fates = page["outcomes"]["fates"]
    assert page["outcomes"]["point"]["label"].startswith("Recommended")
    assert page["runs"]["labels"][page["runs"]["chosen"]].startswith("Recommended")
    assert [each["name"] for each in page["curves"]["series"]][1:] == ["Today's rule", "Recommended"]
    exact = solve(MARKET, "priority").abandonment
    assert fates["other"]["classes"][2]["gave_up"] == pytest.approx(exact[2], rel=0.01)
    assert answer["said"]["gain"].startswith("You can earn") and answer["reward"] == pytest.approx(
        12.72, rel=0.01
    )


def test_goals_and_todays_order_follow_edits_and_travel_in_the_link(page):
    market(page).act("add_goal", text="Basic: lost <= 60%")
    page.act("add_goal", text="Basic: lost <= 30%")
    page.act("move_partner", name="Supply", edge=1, place=0)
    page.act("rename_class", name="Basic", to="Cheap")
    assert final(page)["goals"][0][0] == "Cheap: at most 30% lost"
    assert page["outcomes"]["fates"]["own"][2]["gave_up"] <= 0.303
    other = Page(page["link"])
    assert other["asked"] == {"goals": ["Cheap: at most 30% lost"], "order": [[1, 0], [0], [1]]}
    other.session.close()
    page.act("remove_class", name="Cheap")
    assert page["asked"]["goals"] == [] and "is dropped" in " ".join(page.notes)
    assert "No class is named" in page.refused("add_goal", text="Cheap: lost <= 5%")


def test_a_shared_search_speaks_in_each_visitors_own_names(visit):
    first, second = final(market(visit(), "Secret")), final(market(visit(), "Public"))
    assert "Secret" in first["said"]["classes"] and "Secret" not in json.dumps(second)


def test_a_comparison_leads_with_what_is_really_earned(page):
    final(market(page))
    page.adjust(tab="whatif", followed="0")
    page.act("pin")
    page.act("set_rate", name="Supply", rate=3)
    page.finish()
    assert page["comparison"]["effects"][0][0] == "reward"
    assert "the reward rises from" in page["comparison"]["sentence"]
    assert "bound" not in page["comparison"]["sentence"]


class Read(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self.text += data


def test_the_pages_report_is_self_contained_keeps_text_as_text_and_reopens(page):
    market(page, NASTY).act("add_goal", text="*>: lost <= 50%")
    page.act("propose_edge", names=["Premium", NASTY], reward="3")
    page.act("want_report", wanted=True)
    html = page.until(lambda: page["report"]["html"])
    report = Read(html)
    assert "script" not in report.tags and NASTY in report.text
    assert all(link.startswith("data:") for link in report.links)
    for words in ("at most 50% lost", "than with today's rule", "which pays 3", "What this assumes"):
        assert words in report.text.replace("than today's", "than with today's")
    before = page.problem
    page.act("open_blank")
    page.act("open_file", data=encoded(html))
    assert page.problem == before and len(page["settings"]["goals"]) == 1


def test_the_command_writes_the_report_and_gives_the_gain(tmp_path, capsys):
    source, report = tmp_path / "market.json", tmp_path / "report.html"
    source.write_text(json.dumps(KNOWN["scenario"]), encoding="utf-8")
    flags = "--goal", "Basic: lost <= 50%", "--baseline", "longest", "--arrivals", "2e6", "--json"
    assert main(["recommend", str(source), *flags, "--report", str(report)]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["goals"][0]["met"] and found["baseline"]["policy"] == "longest"
    assert found["gain"] == pytest.approx(solve(MARKET, "longest").regret - found["regret"], rel=1e-3)
    assert load(report).view["today"] == "longest" and load(report).problem == MARKET
