"""Each claim is a phrase of a lesson with the check behind it. A step without one fails."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise
from operator import itemgetter, mul, truediv
from statistics import fmean

import pytest

from dashboard.editing.settings import Settings
from dashboard.teaching.lessons import built_in_lessons, read_folder, read_lesson
from engine import InputError, Policy, analyze, bound, coordinates, simulate, solve, target_rewards
from engine.advice import advise, decision_grid
from engine.decisions import frontier
from engine.exact import Budget
from engine.inputs.resources import ASSETS
from engine.policies import expand
from engine.simulation import Run, Stepper

CLAIMS = {}


def claim(lesson, step, *phrases):
    def register(check):
        CLAIMS[lesson, step] = phrases, check
        return check

    return register


def with_rates(problem, **rates):
    return problem.with_rates(
        rates.get(f"of{name}", rate) for name, rate in zip(problem.names, problem.rates, strict=True)
    )


def with_edge(problem, edge, reward):
    return replace(problem, edges=(*problem.edges, edge), rewards=(*problem.rewards, reward))


def census(problem):
    """How many vertices, and how many of them are bijective."""
    vertices = analyze(problem).vertices.items
    return len(vertices), sum(vertex.bijective for vertex in vertices)


def rounded(answer, delay_digits, regret_digits):
    return round(answer.delay, delay_digits), round(answer.regret, regret_digits)


def growth(problem, policy, seeds=20):
    """By what factor the delay grows with 100 times the arrivals."""
    short, long = (fmean(simulate(problem, policy, n, s).delay for s in range(seeds)) for n in (10**4, 10**6))
    return long / short


@claim("tour", 1, "two kinds")
def _(problem):
    assert {len(set(edge)) for edge in problem.edges} == {2}


@claim("tour", 2, "from 0.6 to 1.2", "turns red")
def _(problem):
    assert (problem.names[0], problem.rates[0]) == ("English", Fraction("0.6"))
    crowded = with_rates(problem, ofEnglish=Fraction("1.2"))
    assert [analyze(p).stabilizable for p in (problem, crowded)] == [True, False]


@claim("tour", 3, "triangle", "earns the most")
def _(problem):
    earned = [sum(map(mul, corner.rates, problem.rewards)) for corner in analyze(problem).vertices.items]
    assert len(earned) == 3 and earned.count(max(earned)) == 1


@claim("tour", 4, "no rule is best at both")
def _(problem):
    answers = [solve(problem, Policy("k-filter", k)) for k in (1, 2, 4, 8, 16)]
    assert all(a.delay < b.delay and a.regret > b.regret for a, b in pairwise(answers))


@claim("tour", 5, "2 minutes", "less than half")
def _(problem):
    patient, at_once = (solve(problem, policy) for policy in (Policy("k-filter", 5), Policy("longest")))
    assert problem.time_unit == "minute" and patient.delay < 2 and patient.regret < at_once.regret / 2


@claim("1-triangle", 1, "at most one queue")
def _(problem):
    stepper = Stepper(problem, Policy("longest"), 0)
    assert all(sum(queue > 0 for queue in stepper.step().queues) <= 1 for _ in range(300))


@claim("1-triangle", 2, "1 + 2 = 3", "at 1, 2 and 3")
def _(problem):
    assert problem.rates[0] == 3
    assert [vertex.rates for vertex in analyze(problem).vertices.items] == [(1, 2, 3)]


@claim("1-triangle", 3, "λ = 7", "1 < λ < 7")
def _(problem):
    assert analyze(problem).rate_range(2) == (1, 7)
    assert analyze(with_rates(problem, of3=7)).vertices.items[0].rates[0] == 0


@claim("2-bipartite", 1, "rate 2", "rate 1", "1 item in every 3")
def _(problem):
    assert problem.rates == (2, 1)
    # The queue rises steadily, so its mean is half of its final length.
    assert 2 * simulate(problem, Policy("longest"), 10**6).delay * 3 == pytest.approx(10**6 / 3, rel=0.02)


@claim("2-bipartite", 2, "rate 4", "not empty", "random walk")
def _(problem):
    analysis = analyze(problem)
    assert sum(problem.rates[i] for i in analysis.stability.partners) == 4 == problem.total_rate / 2
    assert analysis.feasible and not analysis.stabilizable
    assert 6 < growth(problem, Policy("longest")) < 16


@claim("2-bipartite", 3, "CRP gap (the least surplus of partners) of 2")
def _(problem):
    assert not analyze(problem).stabilizable
    assert analyze(with_edge(problem, (1, 2), 2)).gap.value == 2


@claim("3-diamond", 1, "stays at 1")
def _(problem):
    assert [coordinates(problem).formula(e) for e in range(5)] == [
        "1 + α₁",
        "1 − α₁",
        "1",
        "1 − α₁",
        "1 + α₁",
    ]


@claim("3-diamond", 2, "$1 ± α_1$", "from −1 to 1", "3 edges in use for 4 classes")
def _(problem):
    ends = {
        (coordinates(problem).to_kernel(v.rates), len(v.support)) for v in analyze(problem).vertices.items
    }
    assert ends == {((-1,), 3), ((1,), 3)}
    assert {coordinates(problem).formula(e) for e in (0, 1, 3, 4)} == {"1 + α₁", "1 − α₁"}


@claim("3-diamond", 3, "stays at $α_1 = 0$")
def _(problem):
    assert coordinates(problem).locate(solve(problem, Policy("longest")).rates) == pytest.approx(
        [0], abs=1e-4
    )


@claim("4-codomino", 1, "8 edges and 6 classes leave 2", "5 sides", "all are bijective")
def _(problem):
    assert (problem.m, problem.n, analyze(problem).dimension, census(problem)) == (8, 6, 2, (5, 5))
    assert [len(facet) for facet in analyze(problem).inequalities.facets] == [1] * 5


@claim("4-codomino", 2, "from 2 up to 4", "5 vertices merge into 3, of which 2", "all 3 are bijective")
def _(problem):
    assert [census(with_rates(problem, of4=rate)) for rate in (2, 2.9, 3, 3.1, 4)] == [
        (5, 5),
        (5, 5),
        (3, 1),
        (3, 3),
        (3, 3),
    ]


@claim("4-codomino", 3, "2.5", "2.2", "all 3 vertices are injective-only", "1 of the 8", "5, all bijective")
def _(problem):
    assert census(problem) == (3, 0)
    assert sorted(analyze(problem).inequalities.irredundant) == [False] * 7 + [True]
    assert census(with_rates(problem, of5=2.5, of6=2.2)) == (5, 5)


@claim("5-pyramid", 1, "13 edges and 10 classes leave 3", "5 vertices (corners) and 5 facets")
def _(problem):
    assert (problem.m, problem.n, analyze(problem).dimension, census(problem)[0]) == (13, 10, 3, 5)
    assert [len(facet) for facet in analyze(problem).inequalities.facets] == [1] * 5


@claim("5-pyramid", 2, "4 facets", "only 9 edges", "essential", "not simple")
def _(problem):
    found = analyze(problem).inequalities
    (apex,) = (vertex for vertex in analyze(problem).vertices.items if not vertex.bijective)
    assert (sum(apex.rates[e] == 0 for (e,) in found.facets), len(apex.support)) == (4, 9)
    assert found.essential and not found.simple


@claim("5-pyramid", 3, "from 6 to 7", "6 vertices, all bijective")
def _(problem):
    assert problem.rates[2] == 6
    assert census(with_rates(problem, of3=7)) == (6, 6)
    assert analyze(with_rates(problem, of3=7)).inequalities.simple


@claim("6-trade-off", 1, "100 times more arrivals, about 10 times")
def _(problem):
    assert 6 < growth(problem, Policy("filter")) < 16


@claim("6-trade-off", 2, "k = 4", "regret of 0.033 and a delay of 0.31")
def _(problem):
    assert rounded(solve(problem, Policy("k-filter", 4)), 2, 3) == (0.31, 0.033)


@claim("6-trade-off", 3, "from 0.0047 to 0.0021", "from 1.35 to 2.93")
def _(problem):
    assert [rounded(solve(problem, Policy("k-filter", k)), 2, 4) for k in (16, 32)] == [
        (1.35, 0.0047),
        (2.93, 0.0021),
    ]


@claim("7-bijective", 1, "4 edges for 4 classes", "(mean wait) of 0.325")
def _(problem):
    assert len(analyze(problem).optimum.support) == problem.n == 4
    assert rounded(solve(problem, Policy("filter")), 3, 12) == (0.325, 0)


@claim("7-bijective", 2, "β = 0.06", "2.9", "delay of 1.3", "regret of 0.03")
def _(problem):
    assert max(problem.rewards) == Fraction("2.9")
    assert analyze(problem).optimum.rates[problem.rewards.index(max(problem.rewards))] == 0
    assert rounded(simulate(problem, Policy("egpd", 0.06)), 1, 2) == (1.3, 0.03)


@claim("7-bijective", 3, "β = 0.06 drops to 0.26")
def _(problem):
    aligned = problem.with_rewards(target_rewards(problem, analyze(problem).optimum.rates))
    assert rounded(simulate(aligned, Policy("egpd", 0.06)), 2, 5) == (0.26, 0)
    assert len({simulate(p, Policy("egpd-plus", 0.17), 10**5).delay for p in (problem, aligned)}) == 1


@claim("8-greedy", 1, "rate 1 on every edge", r"(mean wait) of $\frac{1}{12}$")
def _(problem):
    for name in ("longest", "fcfm", "priority"):
        answer = solve(problem, Policy(name))
        assert (answer.delay, *answer.rates) == pytest.approx((1 / 12, *[1] * 6), rel=1e-4)


@claim("8-greedy", 2, "2.2", "about 29%", "shorter")
def _(problem):
    def reach(rate):
        busier = with_rates(problem, of2=rate, of3=rate)
        return solve(busier, Policy("priority", weights=[1, 0, 0, 0, 1])).rates[0] - 1

    assert round(reach(3), 2) == 0.29
    assert reach(2.2) > reach(3) > reach(4)


@claim("8-greedy", 3, "0.27 at k = 1", "0.026 at k = 32")
def _(problem):
    policies = expand(built_in_lessons()["8-greedy"].steps[2].scenario.policies[0])
    assert (policies[0].param, policies[-1].param) == (1, 32)
    regrets = [simulate(problem, policy, 4 * 10**7).regret for policy in (policies[0], policies[-1])]
    assert regrets == pytest.approx([0.27, 0.026], rel=0.05)


@claim("8-greedy", 4, "is stabilizable", "piles up")
def _(problem):
    (policy,) = expand(built_in_lessons()["8-greedy"].steps[3].scenario.policies[0])
    assert analyze(problem).gap.value == 2
    assert growth(problem, policy, seeds=5) > 50


@claim("9-hypergraphs", 1, "3 − 1 − 1 = 1")
def _(problem):
    mended = analyze(with_edge(problem, (2,), 1))
    assert (analyze(problem).stabilizable, mended.stabilizable, mended.edge_ranges[3][0]) == (False, True, 1)


@claim("9-hypergraphs", 2, "time) is 5", "a discard pays 0", "rises to 6")
def _(problem):
    assert [analyze(p).optimum.reward for p in (problem, with_edge(problem, (3,), 0))] == [5, 6]


@claim("9-hypergraphs", 3, "3 coordinates, 8 vertices", "10.8")
def _(problem):
    assert (analyze(problem).dimension, census(problem)[0], analyze(problem).optimum.reward) == (
        3,
        8,
        Fraction("10.8"),
    )


@cache
def frontier_past(problem, delay):
    return frontier(problem, max_delay=delay, budget=Budget(seconds=120))


@claim("10-how-good", 1, "k = 4", "28% above", "factor of 1.28")
def _(problem):
    point = solve(problem, Policy("k-filter", 4))
    assert round(frontier_past(problem, 0.55).excess(point.delay, point.regret), 2) == 0.28


@claim("10-how-good", 2, "until 7 items of class 3", "the sooner it gives in")
def _(problem):
    rows = decision_grid(problem, Policy("optimal", 0.05), arriving=0, across=2, up=0).edges
    first_matches = [row.index(problem.edges.index((0, 2))) for row in rows[:5]]
    assert first_matches[0] == 7 and all(a > b for a, b in pairwise(first_matches))


@claim("10-how-good", 3, "up to 0.5", "within 10%", "at least a quarter less")
def _(problem):
    tolls, threshold = (best_within(problem, 0.5, name) for name in ("priced", "k-filter"))
    assert frontier_past(problem, 0.55).excess(tolls.delay, tolls.regret) < 0.1
    assert tolls.regret < 0.75 * threshold.regret


@claim("10-how-good", 4, "0.65 to 1.4", "k = 8 to k = 16", "more than half", "within 5%")
def _(problem):
    tight, loose = (best_within(problem, delay, "k-filter") for delay in (0.65, 1.4))
    assert (tight.policy.param, loose.policy.param) == (8, 16) and loose.regret < tight.regret / 2
    assert frontier_past(problem, 1.5).excess(loose.delay, loose.regret) < 0.05


@claim("10-how-good", 5, "could be $70", "no policy reaches $59", "$57.2 is within 3%")
def _(problem):
    top, most = max(rewards_by_beta(problem, 2).values()), bound(problem).reward
    assert analyze(problem).optimum.reward == 70 and top == pytest.approx(57.2, abs=0.1)
    assert 0.97 * most < top < most < 59


@claim("10-how-good", 6, "16 kinds", "too many for a frontier", "over 59.2", "give 59.4", "under 0.3%")
def _(problem):
    earned, most = simulate(problem, "fcfm", 4 * 10**6).reward, bound(problem).reward
    with pytest.raises(InputError, match="first point"):
        frontier(problem, budget=Budget(seconds=2))
    assert problem.n == 16 and 59.2 < earned < most < min(59.4, 1.003 * earned)


def best_within(problem, delay, name):
    known = frontier_past(problem, 0.55)
    *_, answer = advise(problem, max_delay=delay, policies=name, arrivals=2**22, frontier=known)
    return answer.best


@cache
def market(problem, name, param=None):
    """The reward net of penalties, and the shares lost: of each class by its name, and of "all"."""
    run = simulate(problem, Policy(name, param), 10**6)
    reward = float(analyze(problem).optimum.reward) - run.regret
    lost = dict(zip(problem.names, map(truediv, run.abandonment, problem.rates), strict=True))
    return reward, lost | {"all": sum(run.abandonment) / problem.total_rate}


def rewards_by_beta(problem, step):
    grid = built_in_lessons()["11-waiting"].steps[step - 1].scenario.policies[1].grid
    return {beta: market(problem, "egpd", beta)[0] for beta in grid}


@claim("11-waiting", 1, "3 minutes, and a driver’s 5", "About 8%", "$55.8", "$70")
def _(problem):
    reward, lost = market(problem, "priority")
    assert problem.patience == (3, 3, 3, 5, 5, 5)
    assert (round(lost["all"], 2), analyze(problem).optimum.reward) == (0.08, 70)
    assert reward == pytest.approx(55.8, abs=0.1)


@claim("11-waiting", 2, "$57.2 at β = 1.5", "$55.8", "By β = 0.25 the whole benefit", "14%", "to the right")
def _(problem):
    curve = rewards_by_beta(problem, 2)
    assert max(curve, key=curve.get) == 1.5
    assert (curve[1.5], market(problem, "priority")[0], curve[0.25]) == pytest.approx(
        (57.2, 55.8, 55.8), abs=0.1
    )
    assert round(market(problem, "egpd", 0.25)[1]["all"], 2) == 0.14
    # A class's mean wait is its share lost times its patience.
    for name in problem.names:
        assert all(a > b for a, b in pairwise(market(problem, "egpd", beta)[1][name] for beta in curve))


@claim("11-waiting", 3, "is 1 minute", "beats every point", "At 10", "about $2")
def _(problem):
    def gain(problem):
        return max(rewards_by_beta(problem, 3).values()) - market(problem, "priority")[0]

    assert set(problem.patience) == {1}
    assert gain(problem) < 0 and round(gain(problem.with_patience(10))) == 2


@claim("11-waiting", 4, "$100", "$400", "at β = 7", "8% more", "84%", "61%", "almost no bikes", "a quarter")
def _(problem):
    curve, (at_once, lost) = rewards_by_beta(problem, 4), market(problem, "priority")
    assert (problem.rewards, max(curve, key=curve.get), round(curve[7] / at_once, 2)) == ((100, 400), 7, 1.08)
    best, hoarding = (market(problem, "egpd", beta)[1] for beta in (7, 2))
    assert (best["Bike orders"], lost["Bike orders"]) == pytest.approx((0.84, 0.61), abs=0.01)
    assert hoarding["Bike orders"] > 0.99 and hoarding["Frames"] == pytest.approx(0.25, abs=0.02)


def holding_out(problem):
    """Matching at once: its reward and its share lost. Then the best opening time, and its reward."""
    reward, lost = market(problem, "priority")
    best = max((0.5, 1, 2, 3, 5), key=lambda time: market(problem, "widening", time)[0])
    return round(reward), lost["all"], best, round(market(problem, "widening", best)[0])


@claim("13-assumptions", 1, "$55.8", "8%", "T = 1 minute", "$57.1")
def _(problem):
    assert holding_out(problem) == (56, pytest.approx(0.08, abs=0.003), 1, 57)


@claim("13-assumptions", 2, "2.5%", "$64", "T = 3 minutes", "$66.1")
def _(problem):
    assert holding_out(problem) == (64, pytest.approx(0.025, abs=0.002), 3, 66)


@claim("13-assumptions", 3, "0.3 to 2 times", "16%", "drivers at night", "riders in the rush", "$50", "$1")
def _(problem):
    assert holding_out(problem)[:2] == (50, pytest.approx(0.16, abs=0.005))
    assert market(problem, "widening", holding_out(problem)[2])[0] < market(problem, "priority")[0] + 1
    losses = Run(problem, "priority").advance(10**6).details().cycle.losses
    assert losses[0].argmax() // 4 in (4, 9) and losses[3, :12].mean() > 3 * losses[0, :12].mean()


@claim("13-assumptions", 4, "8%, 2.5% and 16%", "from $50 to $64")
def _(problem):
    run = simulate(problem, "priority", 4 * 10**6)
    lost = [sum(run.abandonment[6 * k :][:6]) / 14 for k in range(3)]
    assert lost == pytest.approx([0.08, 0.025, 0.16], abs=0.004)


@claim("12-kidneys", 1, "Only an A/O", "About 31", "8 A/O", "75%", "under 5%", "almost never waits")
def _(problem):
    lost = market(problem, "longest")[1]
    assert [problem.names[j] for i, j in problem.edges if i == 0] == ["A/O"]
    assert [round(rate) for rate in problem.rates[:2]] == [31, 8]
    assert round(lost["O/A"], 2) == round(1 - 7.82 / 30.92, 2) == 0.75
    assert max(lost["O/O"], lost["A/A"]) < 0.05 and lost["A/O"] < 0.001


@claim("12-kidneys", 2, "from 2 years to 4", "A/O to 16", "75%", "from 1.5 years to 3", "48%")
def _(problem):
    patient = problem.with_patience(4)
    assert set(problem.patience) == {2}
    waits = [round(market(p, "longest")[1]["O/A"], 2) * p.patience[0] for p in (problem, patient)]
    assert waits == [1.5, 3]
    richer = with_rates(patient, **{"ofA/O": 16})
    assert round(market(richer, "longest")[1]["O/A"], 2) == round(1 - 16 / 30.92, 2) == 0.48


@claim("12-kidneys", 3, "nearly 31.8, which no policy can pass", "29.2", "over 80%")
def _(problem):
    (longest, _), (random, lost) = (market(problem, name) for name in ("longest", "random-edge"))
    assert bound(problem).reward <= 31.8
    assert (longest, random) == pytest.approx((31.8, 29.2), abs=0.1) and lost["O/A"] > 0.8


@claim("12-kidneys", 4, "16 kinds", "about 59", "reaches 59.4", "under 1%", "over 11%")
def _(problem):
    (longest, by_length), (fcfm, by_age) = (market(problem, name) for name in ("longest", "fcfm"))
    assert (problem.n, problem.total_rate) == (16, 100) and bound(problem).reward < 59.4
    assert round(longest) == round(fcfm) == 59
    assert 1 - by_length["O/AB"] < 0.01 and round(1 - by_age["O/AB"], 2) == 0.12
    # The page's run is longer than that one.
    run = simulate(problem, "fcfm", 4 * 10**6)
    rare = problem.names.index("O/AB")
    assert 0.11 < 1 - run.abandonment[rare] / problem.rates[rare] < 0.12


STEPS = [(key, k + 1) for key, lesson in built_in_lessons().items() for k in range(len(lesson.steps))]


@pytest.mark.parametrize(("lesson", "number"), STEPS)
@pytest.mark.slow
def test_the_steps_claims_hold(lesson, number):
    step = built_in_lessons()[lesson].steps[number - 1]
    phrases, check = CLAIMS[lesson, number]
    for phrase in phrases:
        assert phrase in f"{step.task} {step.notice}"
    check(step.scenario.problem)


@pytest.mark.parametrize(
    ("lesson", "number"),
    [("11-waiting", 2), ("11-waiting", 4), ("13-assumptions", 1), ("13-assumptions", 2)],
)
@pytest.mark.slow
def test_a_step_about_a_curves_top_quotes_the_figures_over_its_chart(page, lesson, number):
    """The chart's sentence goes from the picked curve's quickest point to its best."""
    page.act("open_lesson", key=lesson, step=number - 1)
    page.until(lambda: page["curves"]["state"] == "done")
    points = page.points(page["settings"]["picked"])
    first, best = min(points, key=itemgetter("delay")), max(points, key=itemgetter("reward"))
    quoted = [
        float(n.replace(",", "")) for n in re.findall(r"\$(\d[\d,]*(?:\.\d)?)", page["lesson"]["notice"])
    ]
    assert quoted[:2] == [float(f"{point['reward']:.3g}") for point in (first, best)]
    if wait := re.search(r"mean wait of (\d+) (s|minute)", page["lesson"]["notice"]):
        assert int(wait[1]) == round(best["delay"] * (60 if wait[2] == "s" else 1))


GLOSSARY = re.findall(
    r'(?m)^  "?([\w –-]+)"?: "', (ASSETS / "js/core/glossary.js").read_text(encoding="utf-8")
)
# A term of two words, such as "bijective vertex", is defined with each of them.
TERMS = {term.removesuffix("s") for term in GLOSSARY if "vertex" not in term} - {"graph", "neither"}
TERMS |= {"vert(?:ex|ice)", "facet", "bipartite", "greedy", "patience"}


@pytest.mark.parametrize("key", built_in_lessons())
def test_a_lesson_defines_each_term_in_the_step_that_first_uses_it(key):
    """A definition is in brackets just after its term, or has the term in brackets just after it."""
    assert {"delay", "CRP gap", "injective-only"} < TERMS
    steps = built_in_lessons()[key].steps
    texts = [
        re.sub(r"→ \w+", "", f"{step.heading}. {step.question} {step.task} {step.notice}") for step in steps
    ]
    for term in TERMS:
        first = next((text for text in texts if re.search(rf"(?i)\b{term}s?\b", text)), None)
        defined = rf"(?i)\b{term}s?( policies)? \(|\((a|the) {term}\)"
        assert first is None or re.search(defined, first), term


@pytest.mark.parametrize(("lesson", "number"), STEPS)
def test_a_step_names_its_key_chart_and_only_settings_that_exist(lesson, number):
    scenario = built_in_lessons()[lesson].steps[number - 1].scenario
    settings = Settings.read(scenario.view)
    assert settings.key and settings.to_view() == scenario.view
    assert settings.key in settings.cards and len(settings.cards) <= 3
    assert settings.picked in ("", *(choice.name for choice in scenario.policies))


OWN = '''
title = "Mine"
[[step]]
heading = "H"
try = "T"
notice = "N"
graph = """
a b
b c
c a
"""
rates = [0.1, "1/3", 0.3]
'''


def test_a_teachers_lesson_can_bring_its_own_graph(tmp_path):
    (tmp_path / "mine.toml").write_bytes(OWN.replace("\n", "\r\n").encode("utf-16"))
    problem = read_folder(tmp_path)["mine"].steps[0].scenario.problem
    assert (problem.names, problem.rates) == (
        ("a", "b", "c"),
        (Fraction(1, 10), Fraction(1, 3), Fraction(3, 10)),
    )


@pytest.mark.parametrize(
    ("written", "patience"),
    [("0.5", (0.5,) * 3), ('[1, "1/2", 3]', (1, 0.5, 3)), ("{ b = 2 }", (None, 2, None))],
)
def test_a_step_sets_patience_and_penalties(written, patience):
    problem = (
        read_lesson(f"{OWN}patience = {written}\npenalties = {{ b = 4 }}".encode()).steps[0].scenario.problem
    )
    assert (problem.patience, problem.penalties) == (patience, (0, 4, 0))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("notice", "notise", "no field “notise”"),
        ('"1/3", ', "", "rates must list 3"),
        ("0.1", "0", "above 0"),
        ("0.3]", "0.3]\npatience = 0", "patience of class “a” must be above 0"),
        ("0.3]", "0.3]\npatience = 1979-05-27", "patience must be"),
        ('"H"', "H", "not valid TOML"),
        ('title = "Mine"', "", "title"),
        ('"Mine"', '"Mine"\nformatted = "yes"', "formatted must be true or false"),
        ('"T"', '"T"\nask = 3', "ask must be text"),
        ('"T"', r'"$\lambda$"', "single quotes"),
        ("0.3]", "0.3]\nview = " + "[" * 5000, "not valid TOML"),
    ],
)
def test_a_wrong_lesson_says_what_is_wrong(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_lesson(OWN.replace(old, new).encode())
