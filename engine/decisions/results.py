"""The frontier, its points, and the decisions that reach one."""

from dataclasses import astuple, dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.jit import Indices, Reals
from engine.text.display import Card, Shown, Table

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class FrontierPoint(Shown):
    """The best policy at one weight. It is a numerical answer.

    Attributes:
        weight: What a unit of delay costs, in regret.
        delay, regret: Those of the policy with the least `cost`, which is `regret + weight * delay`.
        error: An estimate of the relative error left in that cost.
    """

    weight: float
    delay: float
    regret: float
    error: float

    @property
    def cost(self) -> float:
        return self.regret + self.weight * self.delay


@dataclass(frozen=True, repr=False)
class Frontier(Shown):
    """The least regret at each delay, over all policies that make at most one match at each arrival.

    Attributes:
        points: By rising delay. Mixing two neighbours' policies gives the straight line between them.
        note: Why it stops where it does; empty while it is still being traced.
        complete: Whether the last point has the least regret, so that waiting longer gains nothing.
        levels_off: Whether that least regret is above 0, as it can be when items give up.
    """

    points: tuple[FrontierPoint, ...]
    note: str = ""
    complete: bool = False
    levels_off: bool = False

    def excess(self, delay: float, regret: float | None) -> float | None:
        """How far a policy is above the frontier; None where the frontier is not known.

        At 0.25, its delay and its regret are both 25% above those of a point of the frontier. It is also
        how far its cost is above the least, at the weight that suits it best. It is never below 0.
        """
        if regret is None or not (delay >= 0 and regret >= 0):
            return None
        first, last = self.points[0], self.points[-1]
        # The frontier is convex, so of all its sides the one that the ray from 0 meets gives the least.
        ratios = [delay / first.delay] if first.delay and (self.complete or first is not last) else []
        for left, right in pairwise(self.points):
            slope = (left.regret - right.regret) / (right.delay - left.delay)
            ratios.append((regret + slope * delay) / (left.regret + slope * left.delay))
        if regret * last.delay < last.regret * delay:
            weight = 0 if self.levels_off else last.weight
            ratios = (
                [(regret + weight * delay) / (last.regret + weight * last.delay)] if self.complete else []
            )
        return max(min(ratios) - 1, 0.0) if ratios else None

    def regret_at(self, delay: float) -> float | None:
        """The least regret with at most this delay; None where the frontier is not known."""
        delays, regrets = zip(*((point.delay, point.regret) for point in self.points), strict=True)
        if delay < delays[0] * (1 - self.points[0].error) or (delay > delays[-1] and not self.complete):
            return None
        return float(np.interp(delay, delays, regrets))

    def delay_at(self, regret: float) -> float | None:
        """The least delay with at most this regret; None where the frontier is not known."""
        delays, regrets = zip(*((point.delay, point.regret) for point in self.points[::-1]), strict=True)
        return float(np.interp(regret, regrets, delays)) if regret >= regrets[0] else None

    def to_frame(self) -> "pd.DataFrame":
        """A data frame with a row for each point: its `weight`, `delay`, `regret` and `error`."""
        return self._table().frame()

    def _table(self) -> Table:
        header, count = ("weight", "delay", "regret", "error"), len(self.points)
        return Table(header, count, lambda k: astuple(self.points[k]), most_rows=count)

    def _facts(self) -> dict[str, Any]:
        return {"points": len(self.points), "note": self.note}

    def _card(self) -> Card:
        return Card("Frontier (numerical)", self._facts(), [self._table()])


@dataclass(frozen=True, eq=False)
class Decisions:
    """The best policy at one weight, as a table whose first row is the empty state.

    Attributes:
        point: Its delay and regret.
        states: A row of queue lengths for each state, as an arrival finds them. With any state, the table
            has every state with fewer items.
        edges: By state and arriving class, the edge to match, or −1 for none. The edge need not hold the
            arrival. Only −1 can lead out of the table, and seldom does.
        probabilities: How often the policy is in each state. It never reaches most of them.
    """

    point: FrontierPoint
    states: Indices
    edges: Indices
    probabilities: Reals
