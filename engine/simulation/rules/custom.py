"""A rule built around a researcher's decision function, whose every answer is checked."""

from collections.abc import Callable
from functools import cache
from typing import Any, ClassVar

import numpy as np

from engine.errors import InputError, quoted
from engine.jit import Indices, Mutable, Reals, compiled, inlined
from engine.jit.primitives import Primitive
from engine.policies.custom import Situation
from engine.policies.plan import Plan
from engine.policies.planners import float_reduced_rewards, float_rewards
from engine.simulation.rules.on_arrival import OnArrival
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.rule import STOP, Rule

_RAISED, _NOT_READY = 1, 2
_read_only = Primitive(lambda builder, array: array, returns=lambda array: array.copy(readonly=True))


class Custom(OnArrival, name="custom"):
    """Each decision function gets a subclass of its own, which `compile` gives its `ask`."""

    refusal = "is ready, but your function passed it over"
    function: ClassVar[Callable[[Situation], int]]
    ask: ClassVar[Callable[..., int]]

    param: float
    edges: Indices
    longest_edge: int
    rewards: Reals  # Then the reduced rewards.
    memory: Reals
    failure: Mutable
    answer: Mutable

    @classmethod
    def kernels(cls, plan: Plan) -> list[type[Rule]]:
        return [_subclass(plan.settings["function"], plan.settings["revision"])]

    def set_up(self, function: Callable[[Situation], int], revision: int, param: float) -> None:
        problem, self.param = self.problem, param
        width = self.longest_edge = max(map(len, problem.edges), default=1)
        self.edges = np.array([edge + (-1,) * (width - len(edge)) for edge in problem.edges], dtype=np.int32)
        self.rewards = np.array([float_rewards(problem), float_reduced_rewards(problem)])
        self.memory = np.zeros(problem.n + problem.m)

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        graph, queues = self.graph, self.queues
        if self.failure:
            return STOP
        queues.add(arrived, 1)
        edge = self.answer = self.ask(arrived, queues.list_candidates(arrived), step)
        if edge != -1 and not (0 <= edge < graph.m and queues.is_ready(edge)):
            self.failure = _NOT_READY
        if self.failure:
            return STOP
        edge = graph.m if edge < 0 else edge
        queues.take(edge)
        return edge

    def make_room(self) -> str | None:
        if self.failure == _RAISED:
            raise InputError("The decision function raised an exception, or read past the end of an array.")
        raise InputError(f"The decision function chose edge {self.answer}, which is not a ready edge.")

    def explain(self, moment: Moment) -> str:
        matched = moment.matched
        return super().explain(moment) if matched is None else f"your function chose {moment.edge(matched)}"

    @classmethod
    def compile(cls) -> Any:
        import numba

        view: Any = numba.carray
        choose = numba.njit(boundscheck=True)(getattr(cls.function, "py_func", cls.function))

        @compiled
        def ask(rule: Custom, arrived: int, found: int, step: int) -> int:
            n, m = rule.graph.n, rule.graph.m
            rewards = _read_only(view(rule.rewards, (2, m)))
            situation = Situation(
                arrived + 0,  # Widened to 64 bits.
                _read_only(view(rule.queues.lengths, n)),
                _read_only(view(rule.queues.candidates, found)),
                _read_only(view(rule.edges, (m, rule.longest_edge))),
                rewards[0],
                rewards[1],
                rule.param,
                step,
                rule.chance.uniform(step),
                view(rule.memory, n + m),
            )
            try:
                edge = choose(situation)
            except Exception:
                rule.failure = _RAISED
                return -1
            # Shifting by nothing refuses, at compile time, an answer that is not a whole number.
            return edge >> 0

        cls.ask = ask
        try:
            return super().compile()
        except Exception as error:
            lines = [line.strip() for line in str(error).splitlines()]
            cause = next((line for line in lines if line and not line.startswith("Failed in")), "")
            name = getattr(cls.function, "__name__", "the function")
            raise InputError(
                f"numba cannot compile {name} to return an edge's index: {quoted(cause, 200)}"
            ) from error


@cache
def _subclass(function: Callable[[Situation], int], revision: int) -> type[Custom]:
    """numba freezes the globals that a function reads, so each registration is compiled anew."""
    # Outside `engine`, so that it is not cached on disk.
    return type("Custom", (Custom,), {"function": staticmethod(function), "__module__": "custom"})
