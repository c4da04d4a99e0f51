"""The real rule, one arrival at a time."""

from dataclasses import dataclass

from engine.arguments import ProblemLike, as_problem
from engine.errors import InputError
from engine.numbers import whole
from engine.policies import Policy, as_policy
from engine.policies.policy import plan_for
from engine.scenario import MAX_SEED
from engine.simulation.rules import new_rule
from engine.simulation.runtime.arrivals import Arrivals
from engine.simulation.runtime.explanation import Gates, gates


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
        self._rule = new_rule(self.problem, plan_for(self.problem, self.policy), seed).linked()
        self._arrivals = Arrivals(self.problem, seed, self._rule.chance, self._rule.arrived).linked()

    def step(self, arriving: int | None = None) -> Step:
        """The next arrival. `arriving` puts an item of that class in its place."""
        rule, arrivals, has_marks = self._rule, self._arrivals, self._rule.chance.has_marks
        rule.clock = arrivals.clock
        arrivals.run(1)
        if arriving is not None:
            arriving = whole(arriving, "The arriving class", 0, self.problem.n - 1)
            rule.arrived[0] = (arriving << has_marks) + (rule.arrived[0] & has_marks)
        while rule.run(1) == 0:
            if rule.make_room():
                raise InputError("The queues have reached the memory cap: reset to start again.")
        arrivals.clock += 1
        moment, active = rule.last_moment(), rule.in_charge()
        queues = tuple(active.per_class(active.queues.lengths).tolist())
        return Step(
            arrivals.clock, moment.arrived, moment.matched, queues, *active.bookings(), rule.explain(moment)
        )


def gates_of(stepper: Stepper) -> Gates:
    """Which edges were closed to the last arrival. In a mixture, by the policy then in charge."""
    rule = stepper._rule.in_charge()
    moment = rule.last_moment() if stepper._arrivals.clock else None
    return gates(stepper.problem, rule.plan, bool(rule.chance.has_marks), moment)
