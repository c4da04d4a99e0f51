"""The frontier at the user's limit, and the policies that reach it there."""

from engine.advice.candidate import Candidate, Limit
from engine.advice.curve import Curve
from engine.decisions import Frontier, FrontierPoint
from engine.decisions.tracing import frontier_near
from engine.policies import Policy
from engine.problem import Problem
from engine.work.budget import Budget, Unsolvable
from engine.work.kept import kept

_BUDGET = Budget(states=200_000, seconds=2)


@kept
def frontier_for(problem: Problem, limit: Limit) -> Frontier | str:
    """Or why there is none."""
    try:
        return frontier_near(problem, lambda point: _is_past(point, limit), _BUDGET)
    except Unsolvable as refusal:
        return str(refusal)


def least_objective(frontier: Frontier | str | None, limit: Limit) -> float | None:
    """The least regret that a limit on delay allows, or the reverse; None where it is not known."""
    if not isinstance(frontier, Frontier):
        return None
    return frontier.regret_at(limit.value) if limit.measure == "delay" else frontier.delay_at(limit.value)


def aim(curve: Curve, frontier: Frontier | str, limit: Limit, leader: Candidate | None) -> None:
    """Gives a curve of the frontier's own policies the corners on each side of the limit, and no others."""
    curve.grid, curve.parameter = [], None
    if isinstance(frontier, str):
        curve.refusals = {curve.policy: frontier}
        return
    last = frontier.points[-1]
    falls_short = not (frontier.complete or _is_past(last, limit))
    if falls_short and leader and (limit.measure == "regret" or leader.regret <= last.regret):
        curve.refusals = {curve.policy: "The frontier is out of reach as far as this limit."}
        return
    before = sum(not _is_past(point, limit) for point in frontier.points)
    around = frontier.points[max(before - 1, 0) : before + 1]
    curve.grid = [Policy(curve.policy.name, float(f"{point.weight:.4g}")) for point in around]


def _is_past(point: FrontierPoint, limit: Limit) -> bool:
    return point.delay > limit.value if limit.measure == "delay" else point.regret <= limit.value
