"""A rule built around a researcher's decision function, whose every answer is checked."""

from collections.abc import Callable
from typing import Any

import numba

from engine.errors import InputError, quoted
from engine.policies.custom import Situation
from engine.simulation.blocks import NOT_READY, RAISED, Machine
from engine.simulation.kernels.chance import uniform
from engine.simulation.kernels.native import RULE, read_only
from engine.simulation.kernels.queues import add_items, consume, is_ready

carray: Any = numba.carray


def compile_rule(function: Callable[..., int]) -> Any:
    decide = numba.njit(boundscheck=True)(getattr(function, "py_func", function))

    @numba.njit
    def ask(machine: Machine, situation: Situation) -> int:
        try:
            edge = decide(situation)
        except Exception:
            machine.failed = RAISED
            return -1
        # Shifting by nothing refuses, at compile time, an answer that is not a whole number.
        return edge >> 0

    def custom(machine: Machine, count: int) -> int:
        n, m = machine.slots, machine.edge_count
        queues, memory = read_only(carray(machine.state, n)), carray(machine.memory, n + m)
        edges = read_only(carray(machine.partners, (m, machine.mode)))
        rewards = read_only(carray(machine.weights, (2, m)))
        for s in range(count):
            arrived, step, found = numba.int64(machine.inputs[s]), machine.clock + s, 0
            add_items(machine, arrived, 1)
            for place in range(machine.first[arrived], machine.first[arrived + 1]):
                machine.shortlist[found] = machine.around[place]
                found += is_ready(machine, machine.around[place])
            candidates, chance = read_only(carray(machine.shortlist, found)), uniform(machine.key, step)
            seen = (
                arrived,
                queues,
                candidates,
                edges,
                rewards[0],
                rewards[1],
                machine.param,
                step,
                chance,
                memory,
            )
            edge = ask(machine, Situation(*seen))
            if edge != -1 and not (0 <= edge < m and is_ready(machine, edge)):
                machine.failed, machine.booked = NOT_READY, edge
            if machine.failed:
                return s
            machine.matched[s] = m if edge < 0 else edge
            consume(machine, machine.matched[s])
        return count

    try:
        return numba.cfunc(RULE)(custom)
    except Exception as error:
        lines = [line.strip() for line in str(error).splitlines()]
        cause = next((line for line in lines if line and not line.startswith("Failed in")), "")
        raise InputError(
            f"numba cannot compile {function.__name__} to return an edge's index: {quoted(cause, 200)}"
        ) from error
