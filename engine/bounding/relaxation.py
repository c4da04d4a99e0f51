"""The program, solved and tightened round by round."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import inf
from typing import TypeVar

import numpy as np

from engine.bounding.choosing import Chooser
from engine.bounding.flows import Flows
from engine.bounding.program import Reals, Solved
from engine.bounding.workloads import Laws, Workload
from engine.goals import Goal
from engine.problem import Problem
from engine.work.cancel import checkpoint

T = TypeVar("T")
Group = tuple[Workload, ...]

_FEW_CLASSES = 40  # With more, a third round and the joint laws take many seconds and gain little.
_JOINT_VARIABLES = 5_000
_SLACK_PRICE = 1000  # In the largest reward. A lower one could loosen a bound, but never falsify it.
_NO_SLACK, _SMALL_GAIN = 1e-7, 0.02


class Relaxation:
    """What no stable policy can pass, with a mean delay of at most `max_delay` and within the `goals`.

    Attributes:
        reward: The least bound proved so far; −inf if nothing meets those terms.
        has_failed: Whether a solve failed, so that the tightening stopped early.
    """

    def __init__(self, problem: Problem, max_delay: float = inf, goals: tuple[Goal, ...] = ()) -> None:
        self._flows = Flows(problem, max_delay, goals)
        self._program, self._total = self._flows.program, float(problem.total_rate)
        self._rewards = np.array(problem.with_exits.rewards, float)
        self._solved: Solved | None = None
        self.reward, self.has_failed = max(float(self._rewards.max()), 0) * self._total * (1 + 1e-12), False

    def rounds(self, effort: float = 1) -> Iterator[float]:
        """Ever lower bounds. The program's size is in proportion to the `effort`."""
        laws, n = Laws(self._flows), self._flows.problem.n
        yield (first := self._solve())
        known = set[Workload]()
        for turn in range(1, 3 if n > _FEW_CLASSES else 4):
            before = self.reward
            fresh = (w for w in self._choices(Chooser.workloads) if w not in known)
            added = self._add(
                laws,
                [(w,) for w in islice(fresh, 6 * turn * n - len(known))],
                effort * (3_000 + 120 * min(n, 100)),
            )
            if not added:
                break
            known.update(w for (w,) in added)
            yield self._solve()
            if before - self.reward <= _SMALL_GAIN * (first - self.reward):
                break
        if n <= _FEW_CLASSES and self._add(laws, self._choices(Chooser.pairs), effort * _JOINT_VARIABLES):
            yield self._solve()

    def most(self, weights: Sequence[float]) -> float:
        """A bound on a weighted sum of the rates of the edges and then the exits; inf if the solve fails."""
        gains, scale = self._gains(np.array(weights, float))
        found = self._program.solve(gains, again=True)
        return self._program.ceiling(gains, found.multipliers) * scale if found else inf

    def tangent(self, delay: float) -> tuple[float, float]:
        """A bound at this delay, and a slope: that line bounds the reward at every delay up to `max_delay`.

        The delay stays as the program's limit.
        """
        row = self._flows.delay_row
        assert row is not None
        self._program.set_high(row, delay * self._total)
        gains, scale = self._gains(self._rewards)
        if not (found := self._program.solve(gains, again=True)):
            return inf, 0
        slope = max(float(found.multipliers[row]), 0) * self._total * scale
        return self._program.ceiling(gains, found.multipliers) * scale, slope

    @property
    def piling_up(self) -> tuple[int, ...]:
        """The classes whose items the last solution could not all use."""
        unused = self._flows.unused.items()
        return tuple(i for i, slack in unused if self._solved and self._solved.values[slack] > _NO_SLACK)

    def _gains(self, weights: Reals) -> tuple[Reals, float]:
        gains, scale = np.zeros(self._program.width), float(abs(weights).max()) or 1
        gains[self._flows.matches], gains[self._flows.slacks] = (
            weights / scale,
            -_SLACK_PRICE * weights.any() or -1,
        )
        return gains, scale * self._total

    def _solve(self) -> float:
        program, (gains, scale) = self._program, self._gains(self._rewards)
        if not (found := program.solve(gains)):
            self.has_failed = True
            return self.reward
        self._solved, self.reward = found, min(self.reward, program.ceiling(gains, found.multipliers) * scale)
        if found.values[self._flows.slacks].max(initial=0) > _NO_SLACK:
            # With no reward, every real policy scores 0. So a ceiling below 0 proves that there is none.
            gains, _ = self._gains(0 * self._rewards)
            if (found := program.solve(gains)) and program.ceiling(gains, found.multipliers) < 0:
                self._solved, self.reward = found, -inf
        return self.reward

    def _choices(self, choose: Callable[[Chooser], list[T]]) -> list[T]:
        """None once there is nothing more to learn."""
        if not self._solved or self.has_failed or self.reward == -inf:
            return []
        flows, values = self._flows, self._solved.values
        return choose(Chooser(flows, values[flows.matches], values[flows.queues]))

    def _add(self, laws: Laws, groups: Sequence[Group], variables: float) -> Sequence[Group]:
        """The first `groups`, which took about so many `variables`."""
        width = self._program.width + variables
        for count, group in enumerate(groups):
            checkpoint()
            if self._program.width >= width:
                return groups[:count]
            laws.add(*group)
        return groups
