"""The real rule, one arrival at a time."""

from dataclasses import dataclass
from typing import cast

import numpy as np

from engine.errors import InputError
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.numbers import whole
from engine.jit import Kernel
from engine.policies import Policy, as_policy
from engine.policies.policy import plan_for
from engine.scenario import MAX_SEED
from engine.simulation.rules import new_rule
from engine.simulation.runtime.arrivals import Arrivals
from engine.simulation.runtime.clock import Clock
from engine.simulation.runtime.explanation import Gates, gates
from engine.simulation.runtime.impatience import Impatient
from engine.simulation.runtime.rule import NOW, on_clock
from engine.simulation.runtime.sources import Poisson
from engine.simulation.runtime.timed_rule import TimedRule
from engine.simulation.simulators import needs_clock
from engine.simulation.statistics.counters import Counters

_FULL = "The queues have reached the memory cap: reset to start again."


@dataclass(frozen=True)
class Step:
    """The state after arrival number `count`. `pending` lists the booked edges, oldest first."""

    count: int
    arrived: int
    matched: int | None
    queues: tuple[int, ...]
    virtual: tuple[int, ...] | None
    pending: tuple[int, ...]
    why: str
    left: tuple[int, ...] = ()  # The class of each item that gave up just before this arrival.
    # With a clock: the arrival's time, and the matches that were made since the arrival before.
    time: float | None = None
    earlier: tuple["TimedMatches", ...] = ()


@dataclass(frozen=True)
class TimedMatches:
    """The edges that a timer or a batch matched at one time."""

    time: float
    edges: tuple[int, ...]
    why: str


class Stepper:
    """Takes the arguments of a `Run`, and goes through the same states unless an arrival is injected.

    Making one may compile a kernel. It belongs to one thread at a time.

    >>> stepper = Stepper("single-edge", "longest")
    >>> stepper.step(0).queues, stepper.step(1).matched
    ((1, 0), 0)
    """

    def __init__(self, problem: ProblemLike, policy: Policy | str, seed: int = 0) -> None:
        self.problem, self.policy = as_problem(problem), as_policy(policy)
        seed = whole(seed, "The seed", 0, MAX_SEED)
        plan = plan_for(self.problem, self.policy)
        is_timed = needs_clock(self.problem, plan)
        self._rule = new_rule(self.problem, on_clock(plan) if is_timed else plan, seed).linked()
        self._arrivals = Arrivals(self.problem, seed, self._rule.chance, self._rule.arrived).linked()
        self._path = self._clock = None
        if is_timed:
            self._clock = Clock(self.problem, self._rule, Poisson(self.problem, seed, block=1)).linked()
            self._clock.pauses = True
        elif self.problem.patience:
            rule = self._rule
            counters = Counters(self.problem.with_exits, rule.arrived, rule.matched, rule.chance.has_marks)
            self._path = Impatient(rule, self._arrivals, counters).linked()

    def step(self, arriving: int | None = None) -> Step:
        """The next arrival. `arriving` puts an item of that class in its place."""
        if arriving is not None:
            arriving = whole(arriving, "The arriving class", 0, self.problem.n - 1)
        time, earlier = None, tuple[TimedMatches, ...]()
        if self._clock:
            left, earlier = self._step_by_clock(self._clock, arriving)
            time = float(self._clock.times[NOW])
        elif self._path:
            left = self._step_impatiently(self._path, arriving)
        else:
            left = self._step_patiently(arriving)
        self._arrivals.clock += 1
        moment, active = self._rule.last_moment(), self._rule.in_charge()
        queues = tuple(active.per_class(active.queues.lengths).tolist())
        state = moment.arrived, moment.matched, queues, *active.bookings()
        return Step(self._arrivals.clock, *state, self._rule.explain(moment), left, time, earlier)

    def _step_patiently(self, arriving: int | None) -> tuple[int, ...]:
        rule, has_marks = self._rule, self._rule.chance.has_marks
        rule.clock = self._arrivals.clock
        self._arrivals.run(1)
        if arriving is not None:
            rule.arrived[0] = (arriving << has_marks) + (rule.arrived[0] & has_marks)
        self._run_once(rule)
        return ()

    def _step_impatiently(self, path: Impatient, arriving: int | None) -> tuple[int, ...]:
        lost = path.counters.matches[self.problem.m : -1]
        path.forced, before = -1 if arriving is None else arriving, lost.copy()
        self._run_once(path)
        return tuple(np.repeat(self.problem.impatient, lost - before).tolist())

    def _step_by_clock(
        self, clock: Clock, arriving: int | None
    ) -> tuple[tuple[int, ...], tuple[TimedMatches, ...]]:
        lost, stop = clock.records.matches[self.problem.m : -1], clock.records.time + 1
        before, rung = lost.copy(), dict[float, list[int]]()
        cast(Poisson, clock.source).forced = -1 if arriving is None else arriving
        while clock.run(stop) < stop:
            if clock.is_paused:
                rung.setdefault(float(clock.times[NOW]), []).append(int(self._rule.matched[0]))
            elif clock.make_room():
                raise InputError(_FULL)
        rule = cast(TimedRule, self._rule)
        earlier = tuple(
            TimedMatches(time, tuple(edges), rule.explain_ring(edges)) for time, edges in rung.items()
        )
        return tuple(np.repeat(self.problem.impatient, lost - before).tolist()), earlier

    def _run_once(self, kernel: Kernel) -> None:
        while kernel.run(1) == 0:
            if self._rule.make_room():
                raise InputError(_FULL)


def gates_of(stepper: Stepper) -> Gates:
    """Which edges were closed to the last arrival. In a mixture, by the policy then in charge."""
    rule = stepper._rule.in_charge()
    moment = rule.last_moment() if stepper._arrivals.clock else None
    return gates(stepper.problem, rule.plan, bool(rule.chance.has_marks), moment)
