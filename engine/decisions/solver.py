"""Solves the decision problem at one weight after another, each from the last one's region and values.

Inside, time is counted in arrivals and losses in the largest one, so the problem's units never matter.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

import numpy as np

from engine.analysis import analyze
from engine.budget import Budget, Meter, Unsolvable
from engine.decisions.choices import WAIT, Choices
from engine.decisions.evaluation import Evaluation
from engine.decisions.outlook import Outlook
from engine.decisions.region import OUTSIDE, Region
from engine.decisions.results import Decisions, FrontierPoint
from engine.jit import code_of
from engine.problem import Problem

AIM = 1e-3  # The relative error in a point's cost at which its region stops growing.
_FIRST_HOLDING = 4.0  # An item's wait of one step costs this many of the worst matches.
_FLOOR_BY_COST = 1e-4
_CHEAP = 1000
_LOWEST_FLOOR = 1e-12
_MOST_IMPROVEMENTS = 40
_MOST_ROUNDS = 40


@dataclass(frozen=True)
class _Round:
    """The best decisions on one region, by the step. `doubt` is what the edge and the residual may hide."""

    queue: float
    loss: float
    cost: float
    doubt: float


class Solver:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        optimum = analyze(problem).optimum
        assert optimum is not None
        worst = -min(optimum.reduced_rewards) or 1
        self._rate, self._loss_unit = float(problem.total_rate), float(worst)
        self._weight_unit = float(worst * problem.total_rate**2)
        self._shares = np.array([rate / problem.total_rate for rate in problem.rates], dtype=float)
        self._losses = np.array([-reward / worst for reward in optimum.reduced_rewards], dtype=float)
        self._region = Region(self._shares, _FIRST_HOLDING * 4 * problem.n)
        self._choices = Choices(problem, self._losses, self._region)
        self._outlook = Outlook(self._region, self._shares)
        code_of(Evaluation)
        self._meter = Meter(budget)  # Compiling is not charged.
        self._floor, self._gain = min(1e-4, float(self._shares.min()) / 10), 0.0
        self._holding = _FIRST_HOLDING

    @property
    def first_weight(self) -> float:
        """So large that delay is all that counts."""
        return _FIRST_HOLDING * self._weight_unit

    def refine(self, weight: float, aim: float = AIM) -> Iterator[FrontierPoint]:
        """Ever better points at this weight, until one has an error within `aim`."""
        holding = weight / self._weight_unit
        if holding > self._holding:
            # Slopes that are too low would make the region's edge a place to dump items.
            self._region.slopes *= holding / self._holding
            self._region.values *= holding / self._holding
        self._holding, last = holding, None
        if self._region.size == 1:
            self._region.grow(self._floor, self._meter)
        for _ in range(_MOST_ROUNDS):
            now = self._solve_region()
            change = abs(now.cost - last.cost) if last else inf
            error = (now.doubt + change) / now.cost if now.cost else 0.0
            yield FrontierPoint(
                weight, now.queue / self._rate, now.loss * self._rate * self._loss_unit, error
            )
            if error <= aim:
                return
            if last and now.doubt > aim / 2 * now.cost and now.doubt > last.doubt / 4:
                self._floor *= min(max(aim / 3 * now.cost / now.doubt, 0.1), 0.5)
            self._floor = min(self._floor, max(_FLOOR_BY_COST * now.cost, _LOWEST_FLOOR))
            if self._region.size < _CHEAP:
                self._floor = min(self._floor, max(self._floor / 10, _LOWEST_FLOOR))
            self._region.grow(self._floor, self._meter)
            last = now
        raise Unsolvable("The answer does not settle as longer queues are allowed.")

    def decisions(self, point: FrontierPoint) -> Decisions:
        """Those of the point that `refine` gave last."""
        return Decisions(point, self._region.queues.copy(), self._choices.edges.copy(), self._law)

    def _solve_region(self) -> _Round:
        """Policy iteration, until no change of decisions gains anything worth having."""
        region, choices, shares = self._region, self._choices, self._shares
        totals = region.queues.sum(axis=1)
        holding = self._holding * totals
        choices.improve(self._meter)
        for _ in range(1, _MOST_IMPROVEMENTS):
            costs = holding + np.einsum("si,i", choices.costs, shares)
            evaluation = Evaluation(shares, choices.following, self._meter)
            region.values, self._gain = evaluation.values(costs, region.values, self._gain, 1e-2)
            choices.improve(self._meter)
            ahead = np.einsum("si,i", choices.costs + region.values[choices.following], shares)
            residuals = holding + ahead - region.values - self._gain
            span = float(np.ptp(residuals))
            if span <= AIM / 10 * abs(self._gain):
                break
        self._law = law = Evaluation(shares, choices.following, self._meter).law()
        flows = law[:, None] * shares
        queue = float((law * totals).sum())
        loss = float((flows * np.where(choices.edges == WAIT, 0, choices.costs)).sum())
        self._outlook.measure(choices, law)
        outside = region.above == OUTSIDE
        turned_away = outside & (choices.edges == WAIT)
        charged = np.maximum(choices.costs, np.abs(region.slopes))
        doubt = (flows * np.select([turned_away, outside], [charged, np.maximum(-choices.margins, 0)])).sum()
        cost = self._holding * queue + loss
        # What the turned-away items would have cost is shared between delay and regret.
        scale = 1 + float((flows * choices.costs)[turned_away].sum()) / cost if cost else 1.0
        return _Round(scale * queue, scale * loss, scale * cost, float(doubt) + span)
