"""Policies that see only queue sizes: solves ever larger truncated chains until the answer settles."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from math import inf

import numpy as np

from engine.budget import Budget, Meter, OverBudget, Unsolvable
from engine.exact.balance import stationary
from engine.exact.region import Chain, Region
from engine.exact.rounds import Round, is_stuck, lost_for, reach_for, remaining_error
from engine.exact.solution import Solution, tails_from
from engine.exact.transitions import Transitions
from engine.jit import Counts, Reals
from engine.policies import Policy, claim
from engine.policies.planners import float_reduced_rewards
from engine.policies.policy import plan_for
from engine.problem import Problem

# Relative errors: for a chain that uses little of the budget, for a larger one, and the most ever returned.
FINE, COARSE, WORST = 1e-7, 1e-4, 1e-3
# With no proof of stability, the evidence is that next to nothing reaches the region's edge.
WORST_UNPROVED = 1e-6
_SMALL_SHARE = 1 / 40
_LOWEST_FLOOR = 1e-280


def solve_chain(problem: Problem, policy: Policy, budget: Budget) -> Solution:
    proved = bool(claim(problem, policy).stable)
    if not proved and (second := policy.options.get("second_weights")):
        # Outside a finite set of states this is the second priority alone, so both are stable or neither.
        # The policy's own region might settle without ever meeting the threshold.
        if doubt := _doubt(problem, Policy("priority", weights=second), budget):
            raise Unsolvable(doubt)
        proved = True
    worst = WORST if proved else WORST_UNPROVED
    best = None
    try:
        for solution in _refinements(problem, policy, budget, worst):
            best = solution if solution.error <= worst else best
    except OverBudget as refusal:
        if best is None:
            preface = "" if proved else "This policy may be unstable here. "
            raise Unsolvable(f"{preface}{refusal}") from None
    if best is None:
        cause = "too close to unstable" if proved else "unstable, or too close to it to tell"
        raise Unsolvable(f"The answer does not settle as longer queues are allowed: the policy is {cause}.")
    return best


@lru_cache(maxsize=8)
def _doubt(problem: Problem, policy: Policy, budget: Budget) -> str | None:
    try:
        solve_chain(problem, policy, budget)
    except Unsolvable as refusal:
        return str(refusal)
    return None


def _refinements(problem: Problem, policy: Policy, budget: Budget, worst: float) -> Iterator[Solution]:
    """Ever better answers, until one is good enough or more states would not help."""
    plan = plan_for(problem, policy)
    transitions, threshold = Transitions(problem, plan), plan.threshold or 0
    meter = Meter(budget)  # Compiling the rule is not charged.
    region = Region(transitions, problem.m, threshold, meter)
    top_cost = 0.0 if claim(problem, policy).zero_regret else -float(float_reduced_rewards(problem).min())
    # Where a threshold opens every edge, all the regret lies past it. Edges planned for other rates may
    # lose too, but then they are not stabilizable alone, and the queues climb to the threshold.
    least_reach = threshold if plan.open_edges is None and top_cost else 0
    rarest_class = float(min(problem.rates) / problem.total_rate)
    probabilities, floor, longest = np.ones(1), 1e-4 * rarest_class, 16 + min(threshold, 32)
    last = None
    while True:
        chain = region.grow(probabilities, floor, longest)
        probabilities, rounding = stationary(chain, floor, meter)
        solution = _measure(problem, chain, transitions.queues(region.states), probabilities)
        costly = solution.regret / top_cost / float(problem.total_rate) if top_cost else 1.0
        now = Round(solution, chain.totals, min(rarest_class, costly), threshold)
        error = remaining_error(now, last)
        yield replace(solution, error=error + rounding)
        aim = FINE if solution.states <= _SMALL_SHARE * budget.states else min(COARSE, worst / 2)
        if error <= max(aim, rounding) or rounding > worst or is_stuck(now, last):
            return
        # Give up now if even a rough answer would take too many states.
        rough = reach_for(lost_for(worst, now, error), now, last) if now.reach > 2 * threshold else 0
        meter.check(states=now.states_at(max(least_reach, rough)))
        lost = lost_for(aim / 4, now, error)
        edge = probabilities[(chain.following < 0).any(axis=1)]
        floor = min(floor, lost / (10 + len(edge) / 10), edge.max() / 30)
        if floor < _LOWEST_FLOOR:
            raise Unsolvable("The regret is too small to compute in floating point.")
        wanted = max(1.2 * reach_for(lost, now, last), 1.25 * now.reach, 2 * least_reach + 16)
        longest = max(longest, int(min(wanted, 3 * now.reach)) + 1)
        last = now


def _measure(problem: Problem, chain: Chain, queues: Counts, probabilities: Reals) -> Solution:
    flows = probabilities[:, None] * chain.shares
    total_rate = float(problem.total_rate)
    rates = total_rate * np.bincount(chain.matched.ravel(), flows.ravel(), problem.m + 1)[:-1]
    top = int(queues.max())
    exactly = np.array([np.bincount(queue, probabilities, top + 1) for queue in queues.T])
    at_least = np.cumsum(exactly[:, :0:-1], axis=1)[:, ::-1]
    means = at_least.sum(axis=1)
    return Solution(
        delay=float(means.sum()) / total_rate,
        regret=abs(float((float_reduced_rewards(problem) * rates).sum())),
        rates=tuple(rates.tolist()),
        class_delays=tuple((means / np.array(problem.rates, dtype=float)).tolist()),
        tails=tails_from(at_least),
        error=inf,
        states=len(probabilities),
        method="truncated chain",
        lost=float(flows[chain.following < 0].sum()),
    )
