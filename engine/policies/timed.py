"""How the two policies that run by the clock are planned."""

from fractions import Fraction

from engine.analysis import analyze
from engine.errors import InputError
from engine.policies.kinds import Settings
from engine.policies.plan import Plan
from engine.policies.planners import edge_values, heaviest_first
from engine.policies.progressions import Progression, falling
from engine.problem import Problem


def widening(problem: Problem, policy: Settings) -> Plan:
    opens = edge_values(problem, policy, "opens")
    if opens is None:
        optimum = analyze(problem).optimum
        rewards = optimum.reduced_rewards[: problem.m] if optimum else problem.rewards
        best = max(rewards, default=0)
        losses = [best - reward for reward in rewards]
        worst = max(losses, default=0) or 1
        opens = tuple(Fraction(str(policy.param)) * loss / worst for loss in losses)
    if min(opens, default=0) < 0:
        raise InputError(f"Each opening time must be 0 or more, not {float(min(opens)):g}.")
    order = heaviest_first(edge_values(problem, policy, "weights") or problem.rewards)
    return Plan("widening", {"opens": tuple(map(float, opens))}, edges=order)


def batch(problem: Problem, policy: Settings) -> Plan:
    weights = edge_values(problem, policy, "weights") or problem.rewards
    return Plan("batch", {"interval": policy.param, "weights": weights})


def times(problem: Problem) -> Progression:
    """Up from the time in which about one item arrives."""
    gap = 1 / float(problem.total_rate or 1)
    return Progression(falling(gap * 10**8, decades=29)[48::-1], doublings=12)


def time_unit(problem: Problem) -> float:
    return times(problem).values[0]
