"""The rounds of a chain on a hypergraph, or where items give up."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

import numpy as np

from engine.exact.measures import measure
from engine.exact.open_truncation import OpenTruncation, Steady
from engine.exact.rounds import Round, aim_for, check_floor, is_stuck, lost_for, remaining_error
from engine.exact.solution import Solution
from engine.exact.transitions import Transitions
from engine.jit import Reals
from engine.policies import Policy
from engine.policies.planners import float_reduced_rewards
from engine.policies.policy import plan_for
from engine.problem import Problem
from engine.work.budget import Budget, Meter

# Beside an overloaded class, another may wait once in 1e100 arrivals. Its error is judged against this
# share of the mean delay, since its own digits would take a far larger chain.
_NEGLIGIBLE_DELAY = 1e-3
_FEW_STATES = 1000
_FAR_OFF = 0.1  # With this share of the items moved by restarts, the next round is not the last either.
_ROOM = 3


def open_refinements(
    problem: Problem, policy: Policy, budget: Budget, worst: float, proved: bool
) -> Iterator[Solution]:
    """Ever better answers, until one is good enough or more states would not help."""
    plan = plan_for(problem, policy)
    transitions, threshold = Transitions(problem, plan), plan.threshold or 0
    meter = Meter(budget)  # Compiling the rule is not charged.
    truncation, costs = OpenTruncation(transitions, meter), -float_reduced_rewards(problem.with_exits)
    # Thresholds and tolls keep some matches for long queues. These rules show all of theirs on short ones.
    is_greedy = plan.rule in ("longest", "priority") and not threshold
    # Past the guard of `priced`, a hypergraph's queues may climb to a stock that they then keep for ages.
    guard = 0 if problem.is_simple or threshold else transitions.states.rule.queues.threshold
    least_reach = 1.5 * guard if guard < budget.states else 0
    rarest_class = float(min(problem.rates) / problem.total_rate)
    floor, layers, last = 1e-4 * rarest_class, 16, None
    while True:
        started = meter.seconds
        truncation.grow(floor, layers, _room_for(last))
        steady = truncation.settle(floor)
        queues, moved = transitions.queues(steady.states), _moved_by_restarts(transitions, steady)
        solution = measure(
            problem, steady.matched, transitions.shares, queues, steady.probabilities, float(moved.sum())
        )
        if not len(steady.beyond):
            yield replace(solution, error=steady.rounding + 2.0**-48 * solution.states)
            return
        seen = np.append(
            np.isin(range(problem.m), steady.matched), queues[:, list(problem.impatient)].any(axis=0)
        )
        top_cost = float(costs.max()) if costs[seen].any() or not is_greedy else 0.0
        costly = solution.regret / top_cost / float(problem.total_rate) if top_cost else 1.0
        now = Round(solution, transitions.totals(steady.states), min(rarest_class, costly), threshold)
        error = (
            remaining_error(now, last, _NEGLIGIBLE_DELAY * solution.delay)
            if now.reach >= least_reach
            else inf
        )
        yield replace(solution, error=error + steady.rounding)
        aim = aim_for(solution.states, budget, worst)
        if error <= max(aim, steady.rounding) or steady.rounding > worst:
            return
        # An impatient queue may climb for long, but it does stop.
        if not proved and is_stuck(now, last) and moved[list(problem.impatient)].sum() < moved.sum() / 2:
            return
        meter.check(seconds=meter.seconds - started)
        # In steps, so that a fair answer is at hand if the next one is over budget.
        step = 1e-6 if solution.states < _FEW_STATES else 1e-3
        is_in_sight = now.rarest and now.reach >= least_reach
        shrink = max(lost_for(aim / 4, now, error) / now.lost if is_in_sight else 0, step)
        spills = steady.spills
        floor = min(floor, shrink * spills.sum() / (10 + len(spills) / 10), spills.max() / 30)
        check_floor(floor)
        layers, last = max(16, now.reach), now


def _room_for(last: Round | None) -> float:
    """The final truncation is at least this many times as large as the coming one."""
    is_far_off = last is None or (last.lost > _FAR_OFF and last.solution.states >= _FEW_STATES)
    return _ROOM if is_far_off else 1


def _moved_by_restarts(transitions: Transitions, steady: Steady) -> Reals:
    """By class, the items that restarts add or remove per arrival. It bounds the gap in Aμ + a = λ."""
    restart = transitions.queues(np.array([steady.restart]))
    moved: Reals = np.einsum("s,si", steady.spills, abs(transitions.queues(steady.beyond) - restart))
    return moved
