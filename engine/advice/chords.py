"""A limit that falls between two policies is best met by drawing one or the other at random."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context
from math import inf

from engine.advice.candidate import Candidate, Limit
from engine.advice.curve import Curve
from engine.advice.trials import Trials
from engine.policies.planners import optimum_of
from engine.policies.policy import mixture_of, parts_of

# Two rules are harder to run than one, so they must gain this share of the objective, or 0.5% of the reward.
_WORTHWHILE = 0.03
_SAME = 0.002  # Of two pairs this close, the one listed first is taken.
_SLACKS = (2, 5, 15)  # A simulated mixture has noise of its own, which must fit under the limit too.
_MOST_WAITING = 30  # With more items waiting on average, the system hardly ever empties for a new draw.
_ROUNDED_UP = Context(prec=3, rounding=ROUND_CEILING)


def mixture_curve(points: Sequence[Candidate], best: Candidate, trials: Trials, limit: Limit) -> Curve | None:
    """Mixtures of two of the `points` that just meet the limit, if they should clearly beat `best`."""
    single = [point for point in points if point.trusted and _can_be_mixed(point, trials)]
    reward = abs(float(optimum_of(trials.problem).reward) - best.regret)
    least_gain = _WORTHWHILE * min(
        limit.objective(best).value, reward / 6 if limit.measure == "delay" else inf
    )
    pair, bar = None, limit.objective(best).value - least_gain
    for inside in filter(limit.is_met_by, single):
        for outside in (point for point in single if limit.limited(point).low > limit.cap):
            share = _share(inside, outside, limit, 1)
            objective = share * limit.objective(inside).high + (1 - share) * limit.objective(outside).high
            if objective < bar:
                pair, bar = (inside, outside), objective * (1 - _SAME)
    if pair is None:
        return None
    inside, outside = (trials.sharpest(point) for point in pair)
    slacks = (1,) if inside.exact and outside.exact else _SLACKS
    shares = (float(_ROUNDED_UP.create_decimal(f"{_share(inside, outside, limit, k):.9g}")) for k in slacks)
    grid = [mixture_of(inside.policy, outside.policy, share) for share in dict.fromkeys(shares)]
    # A chord can be steep, so that a little more doubt on one measure costs much of the other.
    return Curve(grid, False, trials, limit, precision=0)


def _can_be_mixed(point: Candidate, trials: Trials) -> bool:
    waiting = point.delay * float(trials.problem.total_rate)
    return not (parts_of(point.policy) or point.policy.is_timed) and waiting < _MOST_WAITING


def _share(inside: Candidate, outside: Candidate, limit: Limit, slack: float) -> float:
    """Of the time, for the policy inside the limit, with room for `slack` times each one's margin."""
    near, far = (figure.value + slack * figure.margin for figure in map(limit.limited, (inside, outside)))
    return min(max((far - limit.cap) / (far - near), 0), 1) if far > near else 1.0
