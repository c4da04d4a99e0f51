import pytest

from dashboard.actions import logs
from dashboard.work.store import STORE
from engine.formats import from_link
from engine.logs.cells import SYNTHETIC
from tests.dashboard.driver import Page, encoded
from tests.engine.logs.synthetic import MARKET

AMBIGUOUS = "when,kind,note\n" + "".join(
    f"0{1 + k // 6}/02/2026 1{k % 6}:00,a,secret {k % 2}\n" for k in range(12)
)


def settled(page):
    page.until(lambda: page["log"]["progress"] is None)
    return page["log"]


def opened(page, text):
    page.act("open_file", data=encoded(text), name="log.csv")
    return settled(page)


def test_a_log_goes_to_its_graph_and_only_its_figures_reach_the_link(page):
    page.act("open_synthetic_log")
    assert settled(page)["table"]["roles"] == ["time", "class_", "wait", "outcome"]
    for each in page["log"]["fit"]["classes"]:
        assert each["rate_ci"][0] - 0.2 < MARKET[each["name"]][0] < each["rate_ci"][1] + 0.2
    page.act("use_fit")
    problem = from_link(page["link"]).problem
    assert problem.m == 4 and problem.time_unit == "hour" and problem.has_clock
    assert len(page["link"]) < 2500 and page["log"]["page"] == ""
    assert not any("HeldLog" in repr(key) for key in vars(STORE).values())
    assert Page()["log"] is None


@pytest.mark.slow
def test_the_policy_that_made_the_log_replays_close_to_it(page):
    page.act("open_synthetic_log")
    settled(page)
    page.only({"name": "priority"})
    page.act("show_log", page="replay")
    page.until(lambda: (found := page["log"]["replay"]) and len(found["classes"][0]["lost"]) == 3)
    for each in page["log"]["replay"]["classes"]:
        real, replayed, model = each["lost"]
        assert replayed == pytest.approx(real, abs=0.01) and model == pytest.approx(real, abs=0.05)


def test_the_order_of_day_and_month_is_asked_and_decides_the_rate(page):
    log = opened(page, AMBIGUOUS)
    assert log["asks_order"] and log["fit"] is None and "--" not in log["error"]
    assert "fitted yet" in page.refused("use_fit")
    for day_first, hours in ((True, 29), (False, 31 * 24 + 5)):
        page.act("set_log_choice", name="day_first", value=day_first)
        assert settled(page)["fit"]["classes"][0]["rate"] == pytest.approx(12 / hours)


def test_roles_and_filters_are_the_users_to_change(page):
    opened(page, AMBIGUOUS)
    page.act("set_log_choice", name="day_first", value=True)
    page.act("set_log_role", column="note", role="class_")
    assert [each["count"] for each in settled(page)["fit"]["classes"]] == [6, 6]
    assert page["log"]["table"]["roles"] == ["time", "ignored", "class_"]
    page.act("set_log_choice", name="where", value="note != secret 0")
    assert [each["name"] for each in settled(page)["fit"]["classes"]] == ["secret 1"]
    page.act("set_log_choice", name="where", value="nothing = 1")
    assert "no column “nothing”" in settled(page)["error"]


def test_a_file_may_come_in_pieces_but_not_with_one_missing(page):
    content = SYNTHETIC.read_bytes()
    page.act("send_piece", data=encoded(content[:70_001]), start=0, size=len(content))
    page.act("open_file", data=encoded(content[70_001:]), start=70_001)
    assert settled(page)["table"]["count"] == content.count(b"\n") - 1
    assert "lost on its way" in page.refused("open_file", data=encoded(content[9:]), start=9)
    assert "256 MB" in page.refused("send_piece", data=encoded(content), start=0, size=2**30)
    assert "10 MB" in page.refused("send_piece", data=encoded("a b\n" * 99), start=0, size=2**25)


def test_visitors_share_the_room_for_logs_and_leaving_frees_it(page, monkeypatch):
    content, other = SYNTHETIC.read_bytes(), Page()
    monkeypatch.setattr(logs, "_ALL_LOGS_BYTES", len(content) * 3 // 2)
    for _ in range(2):  # A visitor's own log makes way for their next.
        other.act("open_file", data=encoded(content))
    assert "Other visitors' logs" in page.refused("open_file", data=encoded(content))
    assert "Other visitors' logs" in page.refused("send_piece", data=encoded(content), start=0, size=2**25)
    assert page["log"] is None and settled(other)["fit"]
    other.session.close()
    assert opened(page, content)["fit"]


def test_dated_matches_can_be_opened_as_a_graph_after_all(page):
    opened(page, "from,to,since\n" + "".join(f"a,b{k},2026-01-1{k}\n" for k in range(6)))
    page.act("open_log_as_table")
    assert page["log"] is None and page["preview"]["graph"]["edges"] == 6
