from playwright.sync_api import expect

from engine.logs.cells import SYNTHETIC


def test_a_long_log_and_its_matches_become_a_scenario(user):
    header, rows = SYNTHETIC.read_text(encoding="utf-8").split("\n", 1)
    padded = "".join(f"{row},<b>{'x' * 1100}\n" for row in rows.splitlines())  # Over one piece.
    user.upload("rides.csv", f"{header},remark\n{padded}")
    expect(user("dialog.log .as-table h3")).to_have_text("The first of 4,253 rows")
    expect(user("dialog.log td.unused").last).to_contain_text("<b>x")
    user.button("See the fit").click()
    expect(user(".fitted svg")).to_have_count(8)
    user.upload("matches.csv", SYNTHETIC.with_name("synthetic-matches.csv").read_bytes())
    user.button("Open").click()
    user.button("Use these figures").click()
    user.link(lambda scenario: scenario.problem.m == 4 and scenario.problem.has_clock)
