"""What no policy can beat, and what the same program rules out."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context
from math import inf
from typing import Any

from engine.advice.candidate import Limit
from engine.analysis import analyze
from engine.analysis.stability import Stability
from engine.analysis.wording import classes
from engine.bounding.relaxation import Relaxation
from engine.formats.arguments import ProblemLike, as_problem
from engine.goals import Goal
from engine.inputs.numbers import Number
from engine.problem import Problem
from engine.text.display import Card, Shown
from engine.text.units import reward_text

_CLOCK = "With a clock, fewer of the program's constraints hold, so the bound is looser."
_FAILED = "A solve failed, so this is the last bound that was proved."
_PERCENTILES = "Goals on a percentile are left out of it."


@dataclass(frozen=True, repr=False)
class Bound(Shown):
    """A proved limit on every stable policy, however many matches it makes at once.

    Attributes:
        reward: What none earns more than, per unit of time. None if there is no such policy at all.
        notes: Why it may be loose.
        final: Whether it has been tightened as far as it will be.
    """

    problem: Problem
    limit: Limit
    reward: float | None
    notes: tuple[str, ...] = ()
    final: bool = True

    @property
    def sentence(self) -> str:
        """The bound in words, rounded up."""
        asked = ["your limit"] * (self.limit.value < inf) + ["your goals"] * bool(self.limit.goals)
        if self.reward is None:
            return f"No policy can keep within {' and '.join(asked)}." if asked else "No policy is stable."
        most = reward_text(rounded_up(self.reward), self.problem.reward_unit, self.problem.time_unit, 4)
        lead = f"Within {' and '.join(asked)}, no" if asked else "No"
        return " ".join([f"{lead} policy can earn more than {most}.", *self.notes])

    @property
    def has_failed(self) -> bool:
        """Whether a solve failed, so that the tightening stopped early."""
        return _FAILED in self.notes

    def _facts(self) -> dict[str, Any]:
        return {"reward": self.reward}

    def _card(self) -> Card:
        return Card(self.sentence, self._facts())


def rounded_up(value: float, digits: int = 4) -> float:
    return float(Context(prec=digits, rounding=ROUND_CEILING).create_decimal(repr(value)))


def bound(problem: ProblemLike, *, max_delay: Number | None = None, goals: Iterable[str] | str = ()) -> Bound:
    """A reward that no stable policy exceeds, from a linear program whose dual solution is checked.

    Args:
        problem: A problem, a scenario, a networkx graph, an example's name or a file's path.
        max_delay: Consider only the policies with at most this mean delay.
        goals: And only those that meet these, as in `recommend`.

    Returns:
        A `Bound`, with `reward` and `sentence`.

    >>> bound("matchmaking").sentence
    'No policy can earn more than 54.52 points a minute.'
    """
    problem = as_problem(problem)
    return deque(bounds_on(problem, Limit.read(problem, max_delay, None, goals)), maxlen=1).pop()


def bounds_on(problem: Problem, limit: Limit, effort: float = 1) -> Iterator[Bound]:
    """Ever tighter ones. A limit on regret is left out."""
    limit = limit if limit.measure == "delay" else Limit("delay", inf, limit.goals)
    if not (optimum := analyze(problem).optimum):
        yield Bound(problem, limit, None)
        return
    notes = (*[_CLOCK] * problem.has_clock, *[_PERCENTILES] * any(goal.needs_clock for goal in limit.goals))
    # The float nearest to the optimum may be a hair below it, which no figure shows.
    reward: float | None = float(optimum.reward)
    relaxation = Relaxation(problem, limit.value, limit.goals)
    for proved in relaxation.rounds(effort):
        reward = None if proved == -inf else min(proved, float(optimum.reward))
        yield Bound(problem, limit, reward, notes, final=False)
    yield Bound(problem, limit, reward, (*notes, *[_FAILED] * relaxation.has_failed))


def are_impossible(problem: Problem, goals: tuple[Goal, ...], max_delay: float = inf) -> bool:
    return any(
        each.reward is None for each in bounds_on(problem, Limit("delay", max_delay, goals), effort=0.3)
    )


def verdict_on(problem: Problem) -> Stability:
    """The theory's verdict, unless it has none and the program shows that some class must pile up."""
    if (known := analyze(problem).stability).stabilizable is not None:
        return known
    relaxation = Relaxation(problem)
    if -inf not in relaxation.rounds(effort=0.3):
        return known
    piling = relaxation.piling_up
    reason = f"The partners of {classes(problem, piling)} give up too soon to be there together often enough."
    return Stability(False, "bottleneck", reason, piling)
