"""Fits and replays, against the figures that made the logs, SciPy, and a plain simulator's counts."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from dashboard.cli import main
from engine import InputError, Policy, Problem, fit, load, replay
from engine.formats import to_link
from engine.logs.cells import SYNTHETIC
from engine.logs.patience import fit_patience
from tests import known
from tests.engine.logs.synthetic import MARKET, RUSH, synthetic

MATCHES = SYNTHETIC.with_name("synthetic-matches.csv")
CASE = known.answers("replay")


@pytest.fixture(scope="module")
def long_log():
    return synthetic(60, seed=1)


def test_the_shipped_log_is_the_synthetic_one():
    assert SYNTHETIC.read_text(encoding="utf-8") == synthetic(5).to_csv(index=False, lineterminator="\n")


def test_a_fit_finds_the_figures_that_made_the_log(long_log):
    found = fit(long_log)
    assert (found.unit, found.period) == ("hour", 24)
    for each in found.by_class:
        rate, has_rush, mean, spread = MARKET[each.name]
        assert (each.rate, each.patience * 60) == pytest.approx((rate, mean), rel=0.04)
        assert each.patience_spread == pytest.approx(spread, abs=0.03)
        assert each.profile == (pytest.approx(RUSH, rel=0.12) if has_rush else None)
        assert each.dispersion == pytest.approx(1, abs=0.15) and not each.doubts
        assert each.survival.seen == pytest.approx(each.survival.fitted, abs=0.04)


def test_the_law_is_scipys_censored_fit_and_the_curve_its_kaplan_meier():
    random = np.random.RandomState(0)
    patience, service = random.gamma(0.5, 12, 3000), random.exponential(2, 3000)
    waits, gave_up = np.minimum(patience, service), patience < service
    data = stats.CensoredData.right_censored(waits, ~gave_up)
    shape, _, scale = stats.gamma.fit(data, floc=0)
    found = fit_patience(waits, gave_up)
    assert (found.mean, found.spread) == pytest.approx((shape * scale, shape**-0.5), rel=0.002)
    assert found.mean > 6 * waits[gave_up].mean() and found.mean_ci[0] < 6 < found.mean_ci[1]
    assert found.survival.seen == pytest.approx(stats.ecdf(data).sf.evaluate(found.survival.times))


def test_fixed_patience_and_too_few_departures():
    service = np.random.RandomState(0).exponential(2, 500)
    fixed = fit_patience(np.minimum(service, 3), service > 3)
    assert (fixed.mean, fixed.spread) == (3, 0)
    nobody = fit_patience(service, service < 0)
    assert nobody.mean is None and nobody.at_least == pytest.approx(service.sum() / -np.log(0.05))


def test_a_weekly_rhythm_and_bursts_are_seen():
    random, hours = np.random.RandomState(0), np.arange(8 * 168)
    counts = {
        "weekdays": random.poisson(np.where(hours % 168 < 120, 6, 1)),
        "bursts": 5 * random.poisson(1, len(hours)),
    }
    frames = (
        pd.DataFrame({"class": name, "hour": hours.repeat(each) + random.uniform(size=each.sum())})
        for name, each in counts.items()
    )
    frame = pd.concat(frames)
    found = fit(
        frame.assign(arrived=pd.Timestamp("2026-03-02") + pd.to_timedelta(frame.pop("hour"), unit="h"))
    )
    by_name = {each.name: each for each in found.by_class}
    assert found.period == 168 and by_name["bursts"].profile is None
    assert by_name["weekdays"].profile == pytest.approx(np.array([6] * 5 + [1] * 2) * 7 / 32, rel=0.15)
    assert (
        by_name["bursts"].dispersion == pytest.approx(5, rel=0.1)
        and "burstier" in by_name["bursts"].doubts[0]
    )
    assert by_name["bursts"].patience is None and "can't tell" in by_name["bursts"].doubts[1]


def test_the_fitted_scenario_is_in_the_graphs_unit_and_holds_no_row():
    graph = Problem.build({"north RIDERS": 1, "other": 3}, [("north RIDERS", "other")], time_unit="minute")
    scenario, notes = fit("synthetic").applied_to(graph)
    problem = scenario.problem
    assert (float(problem.rates[0]), float(problem.patience[0])) == pytest.approx((10 / 60, 12), rel=0.1)
    assert (problem.rates[1], problem.patience[1], problem.period) == (3, None, 1440)
    assert "South riders" in notes[0] and "other" in notes[1] and len(to_link(scenario)) < 600
    with pytest.raises(InputError, match="none of them"):
        fit("synthetic").to_scenario("triangle")


@pytest.mark.parametrize("run", CASE["runs"], ids=lambda run: run["policy"])
def test_known_replays(run, tmp_path, capsys):
    (tmp_path / "market.json").write_text(json.dumps(CASE["scenario"]), encoding="utf-8")
    opens = ["--opens", ",".join(map(str, run["opens"]))] if run["opens"] else []
    files = [str(tmp_path / "market.json"), str(known.CASES / "replay.csv")]
    assert (
        main(["replay", *files, "--policy", run["policy"], *opens, "--patience", "patience (min)", "--json"])
        == 0
    )
    found = json.loads(capsys.readouterr().out)
    assert (found["matches"], found["lost"]) == (run["matches"], run["lost"])


def test_a_replay_of_the_rule_that_made_the_log_gives_the_log_again(tmp_path, capsys):
    assert (
        main(["fit", "synthetic", "--graph", str(MATCHES), "--out", str(tmp_path / "fitted.json"), "--json"])
        == 0
    )
    assert {each["name"] for each in json.loads(capsys.readouterr().out)["by_class"]} == set(MARKET)
    found = replay(load(tmp_path / "fitted.json"), "synthetic", "priority")
    for seen, again, model in zip(found.observed, found.by_class, found.model.by_class, strict=True):
        # Times are rounded in the log, which changes a few matches.
        assert again.share_lost == pytest.approx(seen.share_lost, abs=0.005)
        assert again.wait == pytest.approx(seen.wait, rel=0.02)
        assert model.share_lost == pytest.approx(seen.share_lost, abs=0.05)


def test_drawn_patience_predicts_another_policy(long_log):
    """Nobody is ever matched, so every item waits out its patience, whose mean is known."""
    found = replay(fit(long_log).to_scenario(MATCHES), long_log, Policy("batch", 1e6))
    assert found.repeats > 2 and sum(found.matches) == 0
    for each in found.by_class:
        assert each.wait * 60 == pytest.approx(MARKET[each.name][2], rel=0.04)
        assert each.wait_ci[0] < each.wait < each.wait_ci[1]
