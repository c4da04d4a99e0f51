from playwright.sync_api import expect

from engine.logs.cells import SYNTHETIC


def test_a_long_log_and_its_matches_become_a_scenario(visitor):
    header, rows = SYNTHETIC.read_text(encoding="utf-8").split("\n", 1)
    padded = "".join(f"{row},<b>{'x' * 1100}\n" for row in rows.splitlines())  # Over one piece.
    visitor.upload("rides.csv", f"{header},remark\n{padded}")
    expect(visitor("dialog.log .as-table h3")).to_have_text("The first of 4,253 rows")
    expect(visitor("dialog.log td.unused").last).to_contain_text("<b>x")
    visitor.button("See the fit").click()
    expect(visitor(".fitted svg")).to_have_count(8)
    visitor.upload("matches.csv", SYNTHETIC.with_name("synthetic-matches.csv").read_bytes())
    visitor.button("Open").click()
    visitor.button("Use these figures").click()
    visitor.link(lambda scenario: scenario.problem.m == 4 and scenario.problem.has_clock)
