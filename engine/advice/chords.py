"""A limit that falls between two policies is best met by drawing one or the other at random."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context

from engine.advice.candidate import Candidate, Limit
from engine.advice.curve import Curve
from engine.advice.trials import Trials
from engine.policies import Policy
from engine.policies.policy import mixture_of, parts_of

_WORTHWHILE = 0.03  # Two rules are harder to run than one, so they must gain this share of the goal.
_SAME = 0.002  # Of two pairs this close, the one listed first is taken.
_SLACKS = (2, 5, 15)  # A simulated mixture has noise of its own, which must fit under the limit too.
_ROUNDED_UP = Context(prec=3, rounding=ROUND_CEILING)


def mixture_curve(points: Sequence[Candidate], best: Candidate, trials: Trials, limit: Limit) -> Curve | None:
    """Mixtures of two of the `points` that just meet the limit, if they should clearly beat `best`."""
    single = [point for point in points if point.trusted and _can_be_mixed(point.policy)]
    pair, bar = None, limit.goal(best).value * (1 - _WORTHWHILE)
    for inside in filter(limit.is_met_by, single):
        for outside in (point for point in single if limit.limited(point).low > limit.value):
            share = _share(inside, outside, limit, 1)
            goal = share * limit.goal(inside).high + (1 - share) * limit.goal(outside).high
            if goal < bar:
                pair, bar = (inside, outside), goal * (1 - _SAME)
    if pair is None:
        return None
    inside, outside = (trials.sharpest(point) for point in pair)
    slacks = (1,) if inside.exact and outside.exact else _SLACKS
    shares = (float(_ROUNDED_UP.create_decimal(f"{_share(inside, outside, limit, k):.9g}")) for k in slacks)
    grid = [mixture_of(inside.policy, outside.policy, share) for share in dict.fromkeys(shares)]
    # A chord can be steep, so that a little more doubt on one measure costs much of the other.
    return Curve(grid, False, trials, limit, precision=0)


def _can_be_mixed(policy: Policy) -> bool:
    return not (parts_of(policy) or policy.kind.timed)


def _share(inside: Candidate, outside: Candidate, limit: Limit, slack: float) -> float:
    """Of the time, for the policy inside the limit, with room for `slack` times each one's margin."""
    near, far = (figure.value + slack * figure.margin for figure in map(limit.limited, (inside, outside)))
    return min(max((far - limit.value) / (far - near), 0), 1) if far > near else 1.0
