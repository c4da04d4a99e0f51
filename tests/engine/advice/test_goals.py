import json
import re
from pathlib import Path

import numpy as np
import pytest

from engine import InputError, Policy, Problem, bound, load, recommend, simulate, solve
from engine.advice import advise, rule_table
from engine.advice.levers import rank_levers
from engine.formats import read
from engine.goals import goal_texts, read_goal

CASES = Path(__file__).parents[2] / "cases"
KNOWN = json.loads((CASES / "goals.json").read_bytes())
MARKET = read(json.dumps(KNOWN["scenario"])).scenario.problem
QUEUE = load(CASES / "models" / "role-queue.json").problem


@pytest.mark.slow
@pytest.mark.parametrize("case", KNOWN["cases"], ids=lambda case: str(case["goal"]))
def test_the_answer_is_within_two_percent_of_the_known_optimum(case):
    answer = recommend(MARKET, goals=[case["goal"]] if case["goal"] else [])
    assert answer.reward == pytest.approx(case["reward"], rel=0.02)
    if case["goal"]:
        cap = read_goal(MARKET, case["goal"]).cap
        assert simulate(MARKET, answer.policy, 4e6, seed=77).by_class[2].share_lost_ci[0] <= cap
        cost = KNOWN["cases"][0]["reward"] - case["reward"]
        assert answer.goals[0].cost == pytest.approx(cost, abs=0.02 * case["reward"])


@pytest.mark.slow
def test_a_percentile_goal_holds_on_fresh_arrivals_of_a_market_with_a_clock():
    market = MARKET.with_patience(MARKET.patience, spreads=0)
    free, capped = (recommend(market, goals=goals, arrivals=2**21) for goals in ([], ["Basic: p90 <= 0.76"]))
    waits = [simulate(market, each.policy, 1e6, seed=5).by_class[2].wait_p90_ci for each in (free, capped)]
    assert waits[1][0] <= 0.76 < waits[0][0]


@pytest.mark.slow
def test_impossible_is_said_only_where_the_arrivals_rule_it_out():
    # Two supplies a unit of time can't serve 82% of 2.5 demands, though either class alone can have that.
    *_, short = advise(MARKET, goals=["Basic: lost <= 18%", "Premium: lost <= 18%"], arrivals=2**19)
    assert short.best is None and "No policy can meet all the goals" in short.sentence
    # Serving Basic whenever possible loses this share, so a hair less is out of reach, and no more is.
    least = solve(MARKET, Policy("checklist", stocks=[0, 1])).abandonment[2]
    *_, near = advise(MARKET, goals=[f"Basic: lost <= {least - 0.003:.4f}"], arrivals=2**19)
    assert near.best is None and "No policy can keep Basic" in near.sentence
    assert near.goals[0].figure.value == pytest.approx(least, abs=0.01)
    assert bound(MARKET, goals=f"Basic: lost <= {least + 0.0001:.4f}").reward is not None
    # With fixed patience less can be proved, so a goal that no run meets is only not found.
    timed = MARKET.with_patience(MARKET.patience, spreads=0)
    *_, open_ = advise(timed, goals=["Basic: lost <= 0.01%"], arrivals=2**19)
    assert open_.best is None and "was found that keeps Basic" in open_.sentence


@pytest.mark.slow
def test_where_nothing_beats_todays_rule_it_says_to_change_nothing():
    answer = recommend(Problem.build({"a": 1, "b": 1}, ["ab"], patience=2), arrivals=2**20)
    assert answer.policy == Policy("priority") and answer.sentence.startswith("Change nothing")


@pytest.mark.slow
def test_the_gain_and_who_wins_are_those_of_the_exact_solver():
    answer = recommend(MARKET, baseline="longest", policies=[Policy("checklist", stocks=[1, 3])])
    new, old = (solve(MARKET, policy) for policy in (answer.policy, "longest"))
    assert answer.gain.value == pytest.approx(old.regret - new.regret, rel=1e-3)
    assert answer.sentences["classes"].startswith("Premium gains most")
    assert f"Basic loses most: {100 * new.abandonment[2]:.3g}% lost" in answer.sentences["classes"]


def follow_literally(problem, rule, arrivals, seed):
    """A clerk with the printed rows alone, in continuous time. Returns the reward per unit of time."""
    names, random = problem.names, np.random.RandomState(seed)
    pay = {
        tuple(sorted(names[i] for i in e)): float(r)
        for e, r in zip(problem.edges, problem.rewards, strict=True)
    }
    lists, stock = {name: [] for name in names}, {name: [] for name in names}
    for name, _, partners, condition in rule.rows:
        parts = (re.fullmatch(r"(?:(\d+) × )?(.+)", part) for part in partners.split(" + "))
        items = [name, *(part[2] for part in parts for _ in range(int(part[1] or 1)))]
        least = re.search(r"at least (\d+) of (.+?) are in stock", condition)
        wait = re.search(r"oldest of (.+?) has waited ([\d.]+)", condition)
        lists[name].append((items, least and (int(least[1]), least[2]), wait and (wait[1], float(wait[2]))))
    waits = {line[2] for lines in lists.values() for line in lines if line[2]}

    def go_down(name, now):
        for each in stock.values():
            each[:] = [item for item in each if item[1] > now]
        for items, least, wait in lists[name]:
            if all(len(stock[item]) >= items.count(item) for item in items):
                if least and len(stock[least[1]]) < least[0]:
                    continue
                if not wait or now >= stock[wait[0]][0][0] + wait[1]:
                    for item in items:
                        stock[item].pop(0)
                    return pay[tuple(sorted(items))]
        return 0

    rates = np.array(problem.rates, float)
    times = random.exponential(1 / rates.sum(), arrivals).cumsum()
    classes = random.choice(problem.n, arrivals, p=rates / rates.sum())
    events = [(time, names[i], float(problem.patience[i])) for time, i in zip(times, classes, strict=True)]
    events += [
        (time + wait, name, 0) for time, name, _ in list(events) for watched, wait in waits if watched == name
    ]
    earned = 0
    for time, name, patience in sorted(events):
        if patience:
            stock[name].append((time, time + random.exponential(patience)))
        earned += go_down(name, time)
    return earned / times[-1]


@pytest.mark.slow
@pytest.mark.parametrize(
    "problem, policy",
    [
        (MARKET, Policy("checklist", stocks=[1, 3])),
        (MARKET, Policy("checklist", opens=[0, 0.8], order=[[1, 0], [0], [1]])),
        (QUEUE, None),
    ],
)
def test_the_exported_words_followed_literally_earn_what_is_promised(problem, policy):
    policy = policy or recommend(problem, arrivals=2**22).plain.policy
    promised, usual = (simulate(problem, each, 4e6).reward for each in (policy, "priority"))
    followed = follow_literally(problem, rule_table(problem, policy), 300_000, seed=3)
    assert followed == pytest.approx(promised, rel=0.008)
    assert usual != pytest.approx(promised, rel=0.016)


@pytest.mark.slow
def test_levers_are_the_exact_differences_in_reward():
    def earned(problem, policy="priority"):
        rates = solve(problem, policy).rates
        return sum(rate * float(reward) for rate, reward in zip(rates, problem.rewards, strict=True))

    *_, levers = rank_levers(MARKET, Policy("priority"), [(["Premium", "Basic"], 1)])
    wider = Problem.build(
        dict(zip(MARKET.names, MARKET.rates, strict=True)),
        [("Supply", "Premium"), ("Supply", "Basic"), ("Premium", "Basic")],
        [10, 2, 1],
        patience=MARKET.patience,
    )
    changed = {
        "Supply: 2.1 arrive, not 2": MARKET.with_rates([2.1, 1.5, 1]),
        "Premium: a patience of 1.5, not 1": MARKET.with_patience([2, 1.5, 1]),
        "Allow Premium–Basic, which pays 1": wider,
    }
    gains = {lever.change: lever.gain for lever in levers}
    for change, market in changed.items():
        assert gains[change].low <= earned(market) - earned(MARKET) <= gains[change].high
    assert len(levers) == 7 and [*gains.values()] == sorted(gains.values(), reverse=True)


@pytest.mark.parametrize(
    "text, cause",
    [
        ("Basic lost 5%", "should read"),
        ("Gold: lost <= 5%", "No class is named “Gold”"),
        ("Basic: lost <= 5", "at most 1"),
        ("Basic: wait <= 5 min", "no time unit"),
        ("Basic: wait <= -1", "0 or more"),
    ],
)
def test_a_bad_goal_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        recommend(MARKET, goals=[text])


@pytest.mark.parametrize(
    "text", ["* EU: p90 <= 2", "Tank*: lost <= 2.5%", "*: wait <= 1/3", "*a*e N*: lost <= 1"]
)
def test_a_goal_is_written_as_it_reads(text):
    goal = read_goal(QUEUE, text)
    again = [read_goal(QUEUE, each) for each in goal_texts(QUEUE, goal)]
    assert tuple(i for each in again for i in each.classes) == goal.classes
    assert all(each.cap == pytest.approx(goal.cap) and each.measure == goal.measure for each in again)
