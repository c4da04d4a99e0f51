"""The real rule, one arrival at a time."""

from dataclasses import dataclass

from engine.errors import InputError
from engine.numbers import whole
from engine.policies import Policy
from engine.policies.plan import plan_for
from engine.problem import Problem
from engine.scenario import MAX_SEED
from engine.simulation.compiler import kernel
from engine.simulation.decider import Decider
from engine.simulation.explain import Moment, explain
from engine.simulation.ledger import new_ledger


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
    """With no injected arrival, it goes through the same states as a `Run` with the same seed.

    Making one may compile a kernel. It belongs to one thread at a time.

    >>> edge = Problem.build({"a": 1, "b": 1}, [("a", "b")])
    >>> stepper = Stepper(edge, Policy("longest"))
    >>> stepper.step(0).queues, stepper.step(1).matched
    ((1, 0), 0)
    """

    def __init__(self, problem: Problem, policy: Policy, seed: int = 0) -> None:
        self.problem, self.policy = problem, policy
        seed = whole(seed, "The seed", 0, MAX_SEED)
        self._decider = Decider(problem, plan_for(problem, policy), seed)
        self._ledger = new_ledger(problem, seed)
        self._draw = kernel("draw_only").call

    def step(self, arriving: int | None = None) -> Step:
        """The next arrival. `arriving` puts an item of that class in its place."""
        if arriving is not None:
            arriving = whole(arriving, "The arriving class", 0, self.problem.n - 1)
        machine, marked = self._decider.machine, int(self._decider.plan.marking is not None)
        was_empty = machine.state[0] == 0
        machine.clock = self._ledger.time
        self._draw(machine.address, self._ledger.address, None, 1)
        if arriving is not None:
            machine.inputs[0] = (arriving << marked) + (machine.inputs[0] & marked)
        before = {part: part.machine.state[: part.machine.slots].tolist() for part in self._rules()}
        while self._decider.kernel.call(machine.address, 1) == 0:
            if not self._decider.make_room():
                raise InputError("The queues have reached the memory cap: reset to start again.")
        active, edge = self._decider.in_charge, int(machine.matched[0])
        moment = Moment(
            active, int(active.machine.inputs[0]), before[active], edge if edge < self.problem.m else None
        )
        why = explain(moment)
        if self._decider.parts:
            name = self.policy.value(("first", "second")[machine.part]).label
            why = f"the system was empty and the draw picks {name}: {why}" if was_empty else f"{name}: {why}"
        return Step(
            count=self._ledger.time,
            arrived=moment.arrived,
            matched=moment.matched,
            queues=tuple(active.per_class(active.machine.state).tolist()),
            virtual=tuple(active.per_class(active.machine.virtual).tolist()) if active.is_virtual else None,
            pending=_pending(active),
            why=why,
        )

    def _rules(self) -> list[Decider]:
        return self._decider.parts or [self._decider]


def _pending(decider: Decider) -> tuple[int, ...]:
    if not decider.is_virtual:
        return ()
    machine, bookings = decider.machine, []
    for variant in (machine.heads != machine.tails).nonzero()[0]:
        node = machine.heads[variant]
        while node != machine.tails[variant]:
            bookings.append((machine.stamps[node], int(machine.origins[variant])))
            node = machine.links[node]
    return tuple(edge for _, edge in sorted(bookings))
