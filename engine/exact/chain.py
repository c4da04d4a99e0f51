"""Policies that see only queue sizes: solves ever larger truncated chains until the answer settles."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.exact.balance import stationary
from engine.exact.measures import measure
from engine.exact.open_chain import open_refinements
from engine.exact.rounds import Round, aim_for, check_floor, is_stuck, lost_for, reach_for, remaining_error
from engine.exact.solution import Solution
from engine.exact.transitions import Transitions
from engine.exact.truncation import Truncation
from engine.policies import Policy, claim
from engine.policies.planners import float_reduced_rewards
from engine.policies.policy import plan_for
from engine.problem import Problem
from engine.work.budget import Budget, Meter, OverBudget, Unsolvable
from engine.work.kept import kept

WORST = 1e-3  # The largest relative error ever returned.
# With no proof of stability, the evidence is that next to nothing reaches the truncation's edge.
WORST_UNPROVED = 1e-6


def solve_chain(problem: Problem, policy: Policy, budget: Budget) -> Solution:
    proved = bool(claim(problem, policy).stable)
    if not proved and (second := policy.options.get("second_weights")):
        # Outside a finite set of states this is the second priority alone, so both are stable or neither.
        # The policy's own truncation might settle without ever meeting the threshold.
        if doubt := _doubt(problem, Policy("priority", weights=second), budget):
            raise Unsolvable(doubt)
        proved = True
    worst = WORST if proved else WORST_UNPROVED
    if is_open := bool(problem.patience) or not problem.is_simple:
        solutions = open_refinements(problem, policy, budget, worst, proved)
    else:
        solutions = _refinements(problem, policy, budget, worst)
    best = None
    try:
        for solution in solutions:
            if solution.error <= worst:
                best = solution
            elif is_open:
                best = None  # The larger truncation found a way out that the smaller one hid.
    except OverBudget as refusal:
        if best is None:
            preface = "" if proved else "This policy may be unstable here. "
            if proved and problem.patience:
                preface = "The chain grows with the patience, and with the classes that wait together. "
            raise Unsolvable(f"{preface}{refusal}") from None
    if best is None:
        cause = "too close to unstable" if proved else "unstable, or too close to it to tell"
        raise Unsolvable(f"The answer does not settle as longer queues are allowed: the policy is {cause}.")
    return best


@kept
def _doubt(problem: Problem, policy: Policy, budget: Budget) -> str | None:
    try:
        solve_chain(problem, policy, budget)
    except Unsolvable as refusal:
        return str(refusal)
    return None


def _refinements(problem: Problem, policy: Policy, budget: Budget, worst: float) -> Iterator[Solution]:
    """Ever better answers for patient items on a simple graph, until one is good enough or none would be."""
    plan = plan_for(problem, policy)
    transitions, threshold = Transitions(problem, plan), plan.threshold or 0
    meter = Meter(budget)  # Compiling the rule is not charged.
    truncation = Truncation(transitions, problem.m, threshold, meter)
    top_cost = 0.0 if claim(problem, policy).zero_regret else -float(float_reduced_rewards(problem).min())
    # Where a threshold opens every edge, all the regret lies past it. Edges planned for other rates may
    # lose too, but then they are not stabilizable alone, and the queues climb to the threshold.
    least_reach = threshold if plan.open_edges is None and top_cost else 0
    rarest_class = float(min(problem.rates) / problem.total_rate)
    probabilities, floor, longest = np.ones(1), 1e-4 * rarest_class, 16 + min(threshold, 32)
    last = None
    while True:
        chain = truncation.grow(probabilities, floor, longest)
        probabilities, rounding = stationary(chain, floor, meter)
        turned_away = float((probabilities[:, None] * chain.shares)[chain.following < 0].sum())
        queues = transitions.queues(truncation.states)
        solution = measure(problem, chain.matched, chain.shares, queues, probabilities, turned_away)
        costly = solution.regret / top_cost / float(problem.total_rate) if top_cost else 1.0
        now = Round(solution, chain.totals, min(rarest_class, costly), threshold)
        error = remaining_error(now, last)
        yield replace(solution, error=error + rounding)
        aim = aim_for(solution.states, budget, worst)
        if error <= max(aim, rounding) or rounding > worst or is_stuck(now, last):
            return
        # Give up now if even a rough answer would take too many states.
        rough = reach_for(lost_for(worst, now, error), now, last) if now.reach > 2 * threshold else 0
        meter.check(states=now.states_at(max(least_reach, rough)))
        lost = lost_for(aim / 4, now, error)
        edge = probabilities[(chain.following < 0).any(axis=1)]
        floor = min(floor, lost / (10 + len(edge) / 10), edge.max() / 30)
        check_floor(floor)
        wanted = max(1.2 * reach_for(lost, now, last), 1.25 * now.reach, 2 * least_reach + 16)
        longest = max(longest, int(min(wanted, 3 * now.reach)) + 1)
        last = now
