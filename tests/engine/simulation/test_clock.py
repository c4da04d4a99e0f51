"""Runs with a clock, against a plain simulator, formulas, and the runs without one."""

import pickle
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from engine import InputError, Policy, Problem, Run, Sweep, Unsolvable, analyze, frontier, simulate, solve
from engine.advice import rule_table
from engine.analysis import bounds
from engine.catalogue import example
from engine.policies import claim
from engine.policies.builtin import BUILT_IN
from engine.policies.policy import plan_for
from engine.simulation import Stepper
from engine.simulation.runtime.sources import Source
from engine.simulation.simulators import ByClock
from engine.work.sizes import weigh
from tests import known
from tests.engine.simulation.plain_clock import one_edge, one_periodic_edge, play

EDGE = Problem.build({"a": 2, "b": 1.5}, ["ab"], [1])
RIDES = example("ride-hailing").problem
GRAPHS = {
    "two sides": ["ax", "ay", "bx", "by"],
    "odd cycles": ["ab", "ax", "bx", "xy", "ay", "yy"],
    "parties": ["abxx", "axxx", "bxy", "xx", "y"],
}


def timed_problem(data):
    def field(name):
        return {node["id"]: node.get(name) for node in data["nodes"]}

    edges = data["edges"]
    built = Problem.build(field("rate"), [e["nodes"] for e in edges], [e["reward"] for e in edges])
    impatient = built.with_patience(field("patience"), field("penalty"), field("patience_spread"))
    return impatient.with_profiles(field("profile"), data.get("period"))


@pytest.mark.parametrize("case", known.answers("timed"), ids=lambda case: case["policy"])
def test_known_answers(case):
    policy = Policy(case["policy"], case.get("param"), **{key: case[key] for key in case.keys() & {"opens"}})
    run = simulate(timed_problem(case["scenario"]), policy, 2 * 10**6)
    assert run.status == "settled" and run.timed
    assert run.reward == pytest.approx(case["reward"], rel=0.01)
    assert "delay" not in case or run.delay == pytest.approx(case["delay"], rel=0.01)
    assert [each.share_lost for each in run.by_class] == pytest.approx(case["shares_lost"], abs=0.005)
    assert [each.wait_p90 for each in run.by_class] == pytest.approx(case["wait_p90"], rel=0.03)


def replayed(problem, policy, items):
    times, classes, patiences = map(np.array, zip(*items, strict=True))
    source = Source(times, classes.astype(np.int32), patiences)
    simulator = ByClock(problem, policy, plan_for(problem, policy), 0, source)
    while simulator.loop.run(len(items)) < len(items):
        assert simulator.make_room() is None
    return simulator


@pytest.mark.parametrize("name", ["priority", "fcfm", "widening", "batch"])
@pytest.mark.parametrize("graph", GRAPHS)
@pytest.mark.parametrize("seed", range(2))
def test_each_item_fares_as_in_a_plain_simulator_that_follows_the_exported_rule(name, graph, seed):
    draw, edges = random.Random(seed), GRAPHS[graph]
    rewards = [Fraction(draw.randrange(10**5, 10**6), 10**5) * len(edge) ** 2 for edge in edges]
    problem = Problem.build(dict.fromkeys("abxy", 1), edges, rewards, patience=2)
    times = np.cumsum([draw.expovariate(4) for _ in range(600)]).tolist()
    items = [(time, draw.randrange(4), draw.choice([1.5, draw.expovariate(0.4)])) for time in times]
    policy = Policy(name, {"widening": 1.5, "batch": 1.25}.get(name))
    opens = rule_table(problem, policy).to_frame().get("opening time")
    matches, lost, waits = play(
        problem,
        items,
        name,
        None if opens is None else opens.tolist(),
        policy.param * (name == "batch") if policy.param else None,
    )
    records = replayed(problem, policy, items).counters
    assert records.matches[:-1].tolist() == matches + lost and sum(matches) > 50
    kept = [i for i in range(4) if (i,) not in problem.edges]
    for i in kept:
        binned = np.repeat(records.wait_edges()[:-1], records.histograms[i])
        assert binned == pytest.approx(sorted(waits[i]), rel=1 / 60, abs=2**-12)


@pytest.mark.parametrize(("n", "sizes"), [(12, (2,)), (9, (2, 3, 4)), (220, (2,))])
def test_a_batch_has_the_greatest_weight_that_highs_finds(n, sizes):
    from scipy.optimize import LinearConstraint, milp

    draw = random.Random(n)
    for _ in range(6):
        edges = list({tuple(sorted(draw.choices(range(n), k=draw.choice(sizes)))) for _ in range(3 * n)})
        rewards = [draw.choice([2, 2, 2, 3, 5, -1]) for _ in edges]
        problem = Problem.build(dict.fromkeys(range(n), 1), edges, rewards)
        classes = draw.choices(range(n), k=5 * n)
        items = [*((k / (6 * n), i, np.inf) for k, i in enumerate(classes)), (1.5, 0, np.inf)]
        made = replayed(problem, Policy("batch", 1), items).counters.matches[:-1]
        queues = np.bincount(classes, minlength=n)
        best = milp(
            -np.array(rewards), integrality=1, constraints=LinearConstraint(problem.incidence(), ub=queues)
        )
        assert made @ rewards == round(-best.fun) and (problem.incidence() @ made <= queues).all()


@pytest.mark.slow
@pytest.mark.parametrize("name", [kind.name for kind in BUILT_IN if not kind.timed])
def test_with_random_patience_every_policy_agrees_with_the_steps(name):
    market = example("diamond-injective").problem
    if name != "steer":
        market = market.with_patience([2, None, 3, 1], [1, 0, 0, 2])
    policy = Policy(name, {"k-filter": 3, "crpd": 0, "epsilon-filter": 0.3}.get(name))
    by_clock, by_step = (simulate(market, policy, 10**6, timed=timed) for timed in (True, False))
    assert by_clock.timed and not by_step.timed
    assert (by_clock.delay, by_clock.regret) == pytest.approx((by_step.delay, by_step.regret), rel=0.02)
    assert by_clock.abandonment == pytest.approx(by_step.abandonment, abs=0.01)
    assert by_clock.rates == pytest.approx(by_step.rates, abs=0.02)


@pytest.mark.parametrize("policy", [Policy("priority"), Policy("widening", 0)])
def test_with_random_patience_it_agrees_with_the_exact_solver(policy):
    exact, run = solve(RIDES, "priority"), Run(RIDES, policy, timed=True).advance(2 * 10**6)
    assert (run.estimate().delay, run.estimate().regret) == pytest.approx(
        (exact.delay, exact.regret), rel=0.01
    )
    assert run.details().class_delays == pytest.approx(exact.class_delays, rel=0.02)
    assert run.details().tails.probabilities[:, :4] == pytest.approx(
        exact.tails.probabilities[:, :4], abs=0.01
    )


def test_the_queues_and_losses_follow_the_period():
    market = EDGE.with_patience(1.5).with_profiles({"a": [1, 3]}, 20)
    cycle = Run(market, "priority").advance(3 * 10**6).details().cycle
    queues = one_periodic_edge([(1, 1.5), (3, 1.5)], 1.5, 20)
    assert cycle.times == pytest.approx(np.arange(48) * 20 / 48)
    assert cycle.queues[0] == pytest.approx(queues, abs=0.08)
    assert cycle.losses[0] == pytest.approx(queues / 1.5, abs=0.04)


def covers(ends, truth):
    return ends[0] <= truth <= ends[1]


@pytest.mark.slow
def test_intervals_cover_the_known_answers():
    """At 95%, a count of 180 or fewer of 200 has a chance of 0.3%."""
    market, hits = EDGE.with_patience([1.5, 1], spreads=[0.5, 1.5]), Counter()
    periodic = EDGE.with_patience(1.5).with_profiles({"a": [1, 3]}, 40)
    lost, quantile = one_edge([2, 1.5], [1.5, 1], [0.5, 1.5])
    queue = one_periodic_edge([(1, 1.5), (3, 1.5)], 1.5, 40).mean()
    percentiles = {p: quantile(p / 100) for p in (50, 90, 99)}
    for seed in range(200):
        steady, busy = (simulate(each, "priority", 30_000, seed) for each in (market, periodic))
        first = steady.by_class[0]
        hits.update(p for p, truth in percentiles.items() if covers(getattr(first, f"wait_p{p}_ci"), truth))
        hits["lost"] += covers(first.share_lost_ci, lost)
        hits["reward"] += covers(steady.reward_ci, 2 * (1 - lost))
        hits["periodic wait"] += covers(busy.by_class[0].wait_ci, queue / 2)
        hits["periodic lost"] += covers(busy.by_class[0].share_lost_ci, queue / 1.5 / 2)
        hits["periodic reward"] += covers(busy.reward_ci, 2 - queue / 1.5)
    assert len(hits) == 8 and min(hits.values()) > 180, hits


def test_chunks_threads_and_pickles_change_no_number():
    market = RIDES.with_patience(RIDES.patience, spreads=0).with_profiles([1, 2, 0], 60)
    policies = [Policy("widening", 2), Policy("batch", 0.5), Policy("vqml")]
    whole = [simulate(market, policy, 20_000, 3) for policy in policies]
    assert [point.estimate for point in Sweep(market, policies, 3, 20_000).run().snapshot().points] == whole
    for policy, expected in zip(policies, whole, strict=True):
        run = pickle.loads(pickle.dumps(Run(market, policy, 3).advance(777)))
        assert run.advance(1).advance(20_000 - 778).estimate() == expected


@pytest.mark.parametrize("policy", [Policy("widening", 2), Policy("batch", 0.5), Policy("fcfm")])
def test_watching_goes_through_the_same_matches_as_a_run(policy):
    market = RIDES.with_patience(RIDES.patience, spreads=0)
    stepper = Stepper(market, policy)
    steps = [stepper.step() for _ in range(500)]
    rung = [timed for step in steps for timed in step.earlier]
    made = Counter([step.matched for step in steps] + [edge for timed in rung for edge in timed.edges])
    run = simulate(market, policy, 500)
    assert [made[e] * 14 / 500 for e in range(market.m)] == pytest.approx(run.rates)
    assert sum(len(step.left) for step in steps) * 14 / 500 == pytest.approx(sum(run.abandonment))
    assert bool(rung) == policy.kind.timed and all(market.edge_name(t.edges[0]) in t.why for t in rung)
    assert stepper.step(4).arrived == 4


def test_memory_stays_flat_with_deadlines_that_never_come():
    run = Run(example("triangle").problem.with_patience(1e12, spreads=0), "longest")
    sizes = [weigh(run.advance(count), set()) for count in (10**5, 3 * 10**6)]
    assert sizes[1] < 1.01 * sizes[0]


def test_absurd_times_are_refused_or_cost_nothing():
    with pytest.raises(InputError, match="period of 1e-20 is too short"):
        RIDES.with_profiles([1, 2], 1e-20)
    steady = simulate(RIDES, "priority", 10**5, timed=True)
    for market, policy in (
        (RIDES, Policy("batch", 1e-9)),
        (RIDES, Policy("widening", 1e-25)),
        (RIDES.with_profiles([1, 0, 5], 1e-6), "priority"),
    ):
        assert simulate(market, policy, 10**5).reward == pytest.approx(steady.reward, rel=0.02)
    assert "32 whole periods" in simulate(RIDES.with_profiles([1, 2], 1e20), "priority", 10**5).note
    assert simulate(RIDES.with_patience(1e-25, spreads=0), "priority", 10**4).by_class[0].share_lost == 1
    assert simulate(EDGE, Policy("batch", 1e20), 10**7).status == "capped"


def test_no_proof_or_exact_answer_of_the_steady_market_is_offered():
    market = example("diamond-injective").problem.with_profiles([1, 2], 10)
    assert analyze(market).stabilizable is None and claim(market, "longest").stable is None
    assert analyze(market).optimum.reward == 5 and bounds(market).longest_delay is None
    assert (
        analyze(market.with_patience(1)).stabilizable
        and analyze(EDGE.with_profiles([1, 2], 1)).stabilizable is False
    )
    for attempt in (
        lambda: solve(market, "longest"),
        lambda: frontier(market),
        lambda: solve(RIDES, "batch"),
    ):
        with pytest.raises(Unsolvable, match=r"clock|steady"):
            attempt()
    assert "fitted for steady arrivals" in simulate(market, "priced", 100).note
