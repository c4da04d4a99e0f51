"""Change each input in turn: whatever is kept must then give the answer that empty caches give."""

import sys
import time
from dataclasses import fields, replace
from typing import NamedTuple

import pytest

from dashboard.grids import chooser
from dashboard.grids.allowance import Allowance
from dashboard.results import live_sweep
from dashboard.results.measuring import measure
from dashboard.results.solving import ExactAnswers
from dashboard.results.tracing import follow_frontier
from dashboard.work.store import STORE
from dashboard.work.tasks import Task
from engine import Policy, Problem, analyze, recommend, simulate, solve
from engine.analysis import theory
from engine.policies import POLICIES, claim, register_policy
from engine.scenario import PolicyChoice
from engine.simulation.milestone import FIRST_MILESTONE

PROBLEM = Problem.build(
    {"a": 2, "b": 3, "c": 2}, ["ab", "bc"], [1, 4], patience={"a": 1, "b": 0.5, "c": 1}, penalties={"a": 1}
)
SIDE = 0


def mine(now):
    return now.candidates[SIDE] if len(now.candidates) else -1


class Inputs(NamedTuple):
    problem: Problem = PROBLEM
    seed: int = 0
    budget: int = FIRST_MILESTONE
    param: float = 2
    weights: tuple = (1, 2)
    side: int = 0  # Of the code that is registered as "mine".

    @property
    def built_in(self):
        return [Policy("k-filter", self.param), Policy("priority", weights=self.weights)]

    @property
    def mixture(self):
        return Policy("mixture", 0.5, first="mine", second=self.built_in[1])


PROBLEMS = {
    "names": ("x", "y", "z"),
    "rates": (2, 3, 1),
    "edges": ((0, 1), (0, 2)),
    "rewards": (4, 1),
    "patience": (1, 2, 1),
    "penalties": (9, 0, 0),
}
CHANGES = {name: {"problem": replace(PROBLEM, **{name: value})} for name, value in PROBLEMS.items()} | {
    name: {name: value}
    for name, value in {"seed": 1, "budget": 2 * 10**5, "param": 1, "weights": (2, 1), "side": -1}.items()
}


def wait_for(worker):
    deadline = time.monotonic() + 300
    while worker.busy:
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return worker


def answers(inputs, held):
    """By cache. The workers go into `held`, so that the store keeps all that they have done."""
    problem, seed, budget = inputs[:3]
    policies = [*inputs.built_in, inputs.mixture]
    live, exact, tracing, task = live_sweep.LiveSweep(), ExactAnswers(), Task(), Task()
    held += live, exact, tracing, task
    live.follow(problem, policies, seed, budget)
    exact.follow(problem, inputs.built_in, [[0], [1]])
    follow_frontier(tracing, problem, budget)
    task.follow(measure, problem, inputs.mixture, seed, budget, None)
    for worker in held:
        wait_for(worker)
    choice = PolicyChoice("mixture", (0.5,), inputs.mixture.options)
    advice = recommend(problem, max_delay=9, policies=[choice], arrivals=2 * budget, seed=seed)
    return {
        "points": live.snapshot().points,
        "exact": [(each.delay, each.regret) for each in exact.value.values()],
        "frontier": [(each.delay, each.regret) for each in tracing.value.points],
        "task": task.value,
        "advice": (advice.delay, advice.regret),
        "theory": (analyze(problem).optimum.reward, [claim(problem, each) for each in policies]),
        "runs": [
            (run := simulate(problem, each, 2000, seed), run.by_class) for each in (*policies, "egpd", "fcfm")
        ],
        "solved": [solve(problem, each).regret for each in inputs.built_in],
    }


def milestones(inputs, news):
    grids = chooser.Grids()
    grids.follow(inputs.problem, inputs.seed, Allowance.of(inputs.problem, inputs.budget, 0), news)
    return dict(grids._milestones)


def forget_everything():
    STORE.clear()
    for kept in (live_sweep._BY_NUMBERS, chooser._MILESTONES, theory._IN_USE):
        kept.clear()
    for name, module in list(sys.modules.items()):
        if name.startswith(("engine.", "dashboard.grids")) and not name.startswith("engine.jit"):
            for value in list(vars(module).values()):
                # Not the compiled policy, which is slow. If it were stale, no answer would change.
                if hasattr(value, "cache_clear") and value.__name__ != "_subclass":
                    value.cache_clear()


@pytest.fixture
def held():
    workers = []
    yield workers
    for worker in workers:
        worker.clear()
    STORE.clear()


@pytest.fixture(scope="module", autouse=True)
def _registered():
    register_policy("mine")(mine)
    yield
    del POLICIES["mine"]


TIMED = PROBLEM.with_patience(1, spreads=0).with_profiles([1, 3], 4)
CLOCKS = {"spreads": (0, 2, 0), "profiles": (3, 1), "period": 40}
UNITS = {"time_unit": "day", "reward_unit": "$"}


def test_no_field_of_a_problem_is_left_out():
    assert {*PROBLEMS, *CLOCKS, *UNITS} == {each.name for each in fields(Problem)}


@pytest.mark.parametrize(("name", "value"), (CLOCKS | UNITS).items())
def test_the_clock_is_in_the_key_of_work_and_units_are_not(name, value):
    changed = replace(TIMED, **{name: value})
    assert changed != TIMED
    assert (live_sweep.nameless(changed) is live_sweep.nameless(TIMED)) == (name in UNITS)


@pytest.mark.slow
@pytest.mark.parametrize("change", CHANGES)
def test_nothing_stale_is_found_after_a_change(change, held, monkeypatch):
    first, changed = Inputs(), Inputs(**CHANGES[change])
    before = answers(first, held)
    reached = milestones(first, held[0].milestones(first.problem, first.seed))
    if change == "side":
        monkeypatch.setitem(globals(), "SIDE", changed.side)
        monkeypatch.setitem(POLICIES, "mine", POLICIES["mine"])
        register_policy("mine")(mine)
    # Milestones are by policy, and hold for any budget.
    carries_over = change in ("names", "budget", "param", "weights")
    assert len(reached) == 3 and milestones(changed, {}) == (reached if carries_over else {})
    warm = answers(changed, held)
    forget_everything()
    assert warm == answers(changed, held)
    assert warm != before
