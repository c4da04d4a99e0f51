"""How `optimal` is planned. Planning is instant: its table is solved for when a run is set up."""

from math import log10

import numpy as np

from engine.policies.kinds import Claim, Settings
from engine.policies.plan import Plan
from engine.policies.progressions import Progression, falling
from engine.problem import Problem
from engine.work.kept import kept

_LARGEST_SCALED = 10_000  # Classes times edges. A larger problem is out of reach, whatever its grid.


def plan(problem: Problem, policy: Settings) -> Plan:
    """Longest-queue is stable on graphs. On a hypergraph it may not be, unless every class gives up."""
    rule = "optimal" if problem.is_simple or len(problem.impatient) == problem.n else "optimal-virtual"
    return Plan(rule, {"solved_for": problem, "weight": policy.param})


def requirement(problem: Problem) -> str | None:
    from engine.decisions import obstacle  # Listing the policies should not wait for the solver.

    return obstacle(problem)


def claim(problem: Problem, policy: Settings) -> Claim:
    if problem.is_simple:
        return Claim(True, "Outside a finite table it matches the longest queue, which is stable.")
    return Claim(None, "Outside its table, stable virtual queues take over, but the switching has no proof.")


def progression(problem: Problem) -> Progression:
    return Progression(falling(weight_unit(problem), (1, 0.5, 0.3, 0.2), decades=29), doublings=8)


@kept
def weight_unit(problem: Problem) -> float:
    """The power of ten nearest to the weight at which an item's wait of one step costs a typical loss.

    A loss is measured by the part of the rewards that no prices explain, which needs no linear program.
    """
    problem = problem.with_exits
    if not 0 < problem.n * problem.m <= _LARGEST_SCALED:
        return 1.0
    matrix, rewards = problem.incidence().T, np.array(problem.rewards, dtype=float)
    spread = float(np.ptp(rewards - matrix @ np.linalg.lstsq(matrix, rewards, rcond=None)[0]))
    if spread <= 1e-12 * abs(rewards).max():
        return 1.0
    return 10.0 ** min(max(round(log10(spread) + 2 * log10(problem.total_rate)), -24), 24)
