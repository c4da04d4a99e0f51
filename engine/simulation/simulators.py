"""The two ways to run a rule: an arrival a step, or individual items by the clock."""

from dataclasses import replace

import numpy as np

from engine.analysis.second_moment import least_second_moment
from engine.jit import Counts
from engine.policies import Policy, claim
from engine.policies.plan import Plan
from engine.policies.policy import parts_of
from engine.problem import Problem
from engine.simulation.accelerators import paths_for
from engine.simulation.results import Details, Estimate, History, Tails
from engine.simulation.rules import RULES, new_rule
from engine.simulation.runtime.arrivals import Arrivals
from engine.simulation.runtime.clock import Clock
from engine.simulation.runtime.paths import Loop
from engine.simulation.runtime.rule import NOW, on_clock
from engine.simulation.runtime.sources import Poisson, Source
from engine.simulation.statistics.counters import LEVELS, Counters, occupancy
from engine.simulation.statistics.estimate import Estimator
from engine.simulation.statistics.timed_estimate import TimedEstimator

STEADY_FIT = "Its tolls were fitted for steady arrivals and random patience, not for this market."
_BLOCK = 256  # Items drawn at a time.


def needs_clock(problem: Problem, plan: Plan) -> bool:
    return problem.has_clock or RULES[plan.rule].needs_clock


class ByStep:
    def __init__(self, problem: Problem, policy: Policy, plan: Plan, seed: int, fast: bool) -> None:
        self._problem = problem
        self._rule = rule = new_rule(problem, plan, seed)
        self._arrivals = Arrivals(problem, seed, rule.chance, rule.arrived)
        self.counters = Counters(problem.with_exits, rule.arrived, rule.matched, rule.chance.has_marks)
        self._estimator = Estimator(self.counters, problem, claim(problem, policy), rule.doubt(problem))
        self.loop, self._later_paths = Loop().linked(), paths_for(problem, plan, fast)
        self._take_next_path()

    def make_room(self) -> str | None:
        """After the loop has stopped short: why the run can't go on, or None if it now can."""
        if self.counters.are_full:
            return f"Stopped with {self.counters.waiting:,} items waiting: the counters are full."
        if not self._later_paths:
            return self._rule.make_room()
        if not self.loop.path.make_room():
            self._take_next_path()
        return None

    def estimate(self, seconds: float, cap: str | None, by_class: bool) -> Estimate:
        found = self._estimator.estimate(seconds, cap)
        if not by_class:
            return found
        return replace(found, by_class=self._estimator.by_class(self._time_above_levels().sum(axis=0)))

    def details(self, estimate: Estimate) -> Details:
        counters, problem = self.counters, self._problem
        arrivals = np.arange(counters.samples + 1) * counters.spacing
        found = _details(estimate, counters, self._time_above_levels()[1:] / max(counters.time, 1), arrivals)
        if estimate.status != "settled" or problem.patience:
            return found
        return replace(found, least_second_moment=least_second_moment(problem, estimate.rates))

    def _time_above_levels(self) -> Counts:
        """Laid out as the counters' `crossings`, as if every waiting item left now."""
        counters, n = self.counters, self._problem.n
        above = occupancy(counters.queues[None, :n], np.array([counters.time]))
        return above + counters.crossings[:, :n] + self.loop.path.uncounted_crossings()

    def _take_next_path(self) -> None:
        self.loop.path = self._later_paths.pop(0)(self._rule, self._arrivals, self.counters).linked()


class ByClock:
    """Items come from the problem's own rates, or else from a `source`."""

    def __init__(
        self, problem: Problem, policy: Policy, plan: Plan, seed: int, source: Source | None = None
    ) -> None:
        rule = new_rule(problem, on_clock(plan), seed)
        self.loop = Clock(problem, rule, source or Poisson(problem, seed, _BLOCK)).linked()
        self.counters, self.make_room = self.loop.records, self.loop.make_room
        self._estimator = TimedEstimator(self.counters, problem, claim(problem, policy), rule.doubt(problem))
        is_misfitted = problem.has_clock and any(part.kind.fitted for part in (policy, *parts_of(policy)))
        self._remark = f" {STEADY_FIT}" * is_misfitted

    def estimate(self, seconds: float, cap: str | None, by_class: bool) -> Estimate:
        self.loop.measure_ages()
        found = self._estimator.estimate(seconds, cap)
        classes = self._estimator.by_item() if by_class else ()
        return replace(found, note=found.note + self._remark, by_class=classes, timed=True)

    def details(self, estimate: Estimate) -> Details:
        records = self.counters
        at_least = records.crossings[:0:-1, : records.n].cumsum(axis=0)[::-1] / max(records.looks, 1)
        found = _details(estimate, records, at_least, records.counts_at_samples[: records.samples + 1].copy())
        return replace(
            found, waits=self._estimator.waits(), cycle=self._estimator.cycle(self.loop.times[NOW])
        )


def _details(estimate: Estimate, counters: Counters, at_least: np.ndarray, arrivals: Counts) -> Details:
    reached = max(int(np.count_nonzero(at_least.any(axis=1))), 1)
    return Details(
        tuple(each.wait for each in estimate.by_class),
        Tails(LEVELS[:reached].copy(), at_least[:reached].T),
        History(arrivals, counters.history[: len(arrivals)].T.astype(np.int64)),
        by_class=estimate.by_class,
    )
