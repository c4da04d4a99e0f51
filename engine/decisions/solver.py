"""Solves the decision problem at one weight after another, each from the last one's region and values.

Inside, time is counted in arrivals and losses in the largest one, so the problem's units never matter.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

import numpy as np

from engine.analysis import analyze
from engine.analysis.hazards import at_exits, hazards_of
from engine.decisions.choices import WAIT, Choices
from engine.decisions.evaluation import Evaluation
from engine.decisions.extrapolation import Extrapolation
from engine.decisions.leaving import Leaving
from engine.decisions.region import OUTSIDE, Region
from engine.decisions.results import Decisions, FrontierPoint
from engine.jit import Reals, code_of
from engine.problem import Problem
from engine.work.budget import Budget, Meter, Unsolvable

AIM = 1e-3  # The relative error in a point's cost at which its region stops growing.
_FIRST_HOLDING = 4.0  # At the first weight, an item's wait of one step costs this many of the worst matches.
_MOST_HOLDING = 1e6  # Past this, regret is lost in the error of the cost, and the decisions are the same.
_FIRST_FLOOR, _LOWEST_FLOOR = 1e-4, 1e-14
_FLOOR_BY_COST = 3e-4
_MOST_IMPROVEMENTS = 40
_MOST_ROUNDS = 40
_FAST_GROWTH = 1.5  # Where the region grows faster than this, so does the work of a round.
_FAR_OFF = 0.2  # An error that one more round does not mend.


@dataclass(frozen=True)
class _Round:
    """The best decisions on one region, by the step, with what its edge and its equations may hide."""

    queue: float
    loss: float
    cost: float
    exposure: float  # The cost that rests on guesses about the states just outside the region.
    under_floor: float  # The part of that which only a lower floor would look into.
    residual: float


class Solver:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        optimum = analyze(problem).optimum
        assert optimum is not None
        worst = -min(optimum.reduced_rewards)
        self._rate, self._regret_unit = float(problem.total_rate), float(worst * problem.total_rate)
        self._shares = np.array([rate / problem.total_rate for rate in problem.rates], dtype=float)
        losses = np.array([-reward / worst for reward in optimum.reduced_rewards], dtype=float)
        hazards = hazards_of(problem)
        self._exit_costs = hazards * at_exits(problem, losses)  # What a waiting item loses in a step.
        # An item with very little patience waits only a part of a step.
        self._first_holding = min(_FIRST_HOLDING * max(float(hazards.max()), 1), _MOST_HOLDING)
        self._region = Region(self._shares, slope=4 * problem.n * self._first_holding)
        self._leaving = Leaving(self._region, hazards)
        self._choices = Choices(problem, self._shares, losses, self._region)
        self._extrapolation = Extrapolation(self._region, self._shares)
        code_of(Evaluation)
        self._meter = Meter(budget)  # Compiling is not charged.
        self._floor = min(_FIRST_FLOOR, float(self._shares.min()) / 10)
        self._holding, self._gain = self._first_holding, 0.0

    @property
    def first_weight(self) -> float:
        """So large that delay is nearly all that counts."""
        return self._first_holding * self._regret_unit * self._rate

    def refine(self, weight: float, aim: float = AIM) -> Iterator[FrontierPoint]:
        """Ever better points at this weight, until one has an error within `aim`."""
        holding = min(weight / self._regret_unit / self._rate, _MOST_HOLDING)
        if holding > self._holding:
            # Slopes that are too low would make the region's edge a place to dump items.
            self._region.slopes *= holding / self._holding
        self._holding, last = holding, None
        if self._region.size == 1:
            self._region.grow(self._floor, self._meter)
        for _ in range(_MOST_ROUNDS):
            started, size = self._meter.seconds, self._region.size
            # A weight's first round only shows where to grow, so it can be rough.
            now = self._solve_region(aim / 5 if last else 20 * aim)
            error = _error(now, last, self._floor)
            yield FrontierPoint(weight, now.queue / self._rate, now.loss * self._regret_unit, error)
            if error <= aim:
                return
            self._floor = max(self._next_floor(now, last, aim), _LOWEST_FLOOR)
            seconds = self._meter.seconds - started
            self._region.grow(self._floor, self._meter)
            if (growth := self._region.size / size) > _FAST_GROWTH:
                # Give up now if the rounds that must follow would not fit.
                self._meter.check(seconds=seconds * growth * (2 if _FAR_OFF < error < inf else 1))
            last = now
        raise Unsolvable("The answer does not settle as longer queues are allowed.")

    def afford_double(self) -> None:
        """Give up now unless the work so far fits once more: a smaller weight takes about as much."""
        self._meter.check(seconds=self._meter.seconds)

    def decisions(self, point: FrontierPoint) -> Decisions:
        """Those of the point that `refine` gave last."""
        return Decisions(point, self._region.queues.copy(), self._choices.edges.copy(), self._law)

    def _next_floor(self, now: _Round, last: _Round | None, aim: float) -> float:
        # Any state on the edge may force the worst match, so it must be too rare for that to matter.
        floor = min(self._floor, _FLOOR_BY_COST * now.cost)
        if last and now.under_floor > aim / 3 * now.cost:
            floor *= max(aim / 5 * now.cost / now.under_floor, 0.1)
        return floor

    def _solve_region(self, aim: float) -> _Round:
        choices, shares = self._choices, self._shares
        self._meter.spend(3e-4 + 1.5e-8 * self._region.queues.size)
        totals = self._region.queues.sum(axis=1)
        lost = np.einsum("si,i->s", self._region.queues, self._exit_costs)
        span = self._iterate_policies(self._holding * totals + lost, aim)
        self._law = self._evaluation().law()
        self._extrapolation.measure(choices, self._law)
        reached = np.flatnonzero(self._law)
        flows, costs = self._law[reached, None] * shares, choices.costs[reached]
        waits, outside = choices.edges[reached] == WAIT, self._region.above[reached] == OUTSIDE
        queue, loss = float((self._law * totals).sum()), float((flows * costs)[~waits].sum())
        loss += float((self._law * lost).sum())
        cost, charges = self._holding * queue + loss, float((flows * costs)[waits].sum())
        # On the edge, a turned-away item's charge is a guess, and a forced match may forgo a better wait.
        guessed = np.maximum(costs, np.abs(self._region.slopes[reached]))
        exposure = flows * outside * np.where(waits, guessed, np.maximum(-choices.margins[reached], 0))
        unlikely = self._region.likelihoods[reached, None] * self._region.odds[reached] <= self._floor
        # What the turned-away items would have cost is shared between delay and regret.
        scale = 1 + charges / cost if cost else 1.0
        # The law and the values are solved apart, so each checks the other.
        residual = max(span, abs(cost + charges - self._gain))
        return _Round(
            scale * queue,
            scale * loss,
            scale * cost,
            float(exposure.sum()),
            float(exposure[unlikely].sum()),
            residual,
        )

    def _iterate_policies(self, holding: Reals, aim: float) -> float:
        """Returns the span of the Bellman residual, which bounds the error in the region's least cost."""
        region, choices = self._region, self._choices
        choices.improve(self._meter)
        for _ in range(_MOST_IMPROVEMENTS):
            residuals = holding + choices.gains - self._gain
            if self._leaving.classes:
                residuals += self._leaving.drift()
            if (span := float(np.ptp(residuals))) <= aim * self._gain:
                break
            change, gain = self._evaluation().correction(residuals)
            region.values, self._gain = region.values + change, self._gain + gain
            choices.improve(self._meter)
        return span

    def _evaluation(self) -> Evaluation:
        return Evaluation(self._shares, self._choices.following, self._leaving, self._meter)


def _error(now: _Round, last: _Round | None, floor: float) -> float:
    """An estimate, not a bound, of the relative error in the cost.

    If the truncation's error shrinks by a ratio ρ at each round, what is left after a change Δ is
    Δρ/(1 − ρ), which is at most 2ρΔ for ρ ≤ 1/2. The exposure's fall stands for ρ. It sees only the states
    next to the region, so a margin of Δ/3, which is what ρ = 1/4 leaves, is added. States under the floor
    count as the worst match each. The tests set this estimate against value iteration with large caps.
    """
    if last is None:
        return inf
    left = min(1 / 3 + 2 * now.exposure / last.exposure, 1) if last.exposure else 1
    doubt = now.exposure + left * abs(now.cost - last.cost) + now.residual + floor
    return doubt / now.cost if now.cost else 0.0
