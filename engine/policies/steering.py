"""The target of the `steer` policy, checked against the polytope."""

from engine import analysis
from engine.errors import InputError
from engine.policies.kinds import Settings
from engine.policies.plan import Plan
from engine.policies.planners import edge_values
from engine.problem import Problem, Vector
from engine.work.kept import kept

MAX_STEERED_CLASSES = 500
# Typed rates are rounded: a target this near the polytope, relative to the mean edge rate, is moved onto it.
ROUNDING = 1e-3
_LISTED_RATES = 24


def needs_polytope(problem: Problem) -> str | None:
    if problem.has_clock:
        return "Steering assumes steady arrivals and items that wait for ever."
    if problem.patience:
        return "Steering needs patient items: no policy chooses how many give up."
    if problem.n > MAX_STEERED_CLASSES:
        return f"Steering works on up to {MAX_STEERED_CLASSES} classes."
    if not analysis.analyze(problem).stabilizable:
        return "No policy holds its rates on a problem that is not stabilizable."
    return None


def steer(problem: Problem, policy: Settings) -> Plan:
    target = tuple(map(float, target_of(problem, policy)))
    return Plan("steer" if problem.is_simple else "virtual-steer", {"gain": policy.param, "target": target})


@kept
def target_of(problem: Problem, policy: Settings) -> Vector:
    """The point of the polytope that the policy steers to: the maximin point unless it names one."""
    wished = edge_values(problem, policy, "target")
    if wished is None:
        maximin = analysis.analyze(problem).maximin
        assert maximin is not None
        return maximin
    if analysis.inside(problem, wished):
        return wished
    nearest = analysis.nearest_point(problem, wished)
    distance = max(abs(a - b) for a, b in zip(wished, nearest, strict=True))
    if distance <= ROUNDING * sum(nearest) / problem.m:
        return nearest
    listed = ",".join(f"{float(rate):.6g}" for rate in nearest[:_LISTED_RATES])
    more = ",…" if problem.m > _LISTED_RATES else ""
    raise InputError(f"The target is outside the polytope; the nearest feasible point is {listed}{more}")
