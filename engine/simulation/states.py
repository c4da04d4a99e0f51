"""The Markov chain of a queue-size policy, listed by the simulator's own rule, for the exact solver."""

from dataclasses import dataclass

import numpy as np

from engine.cancel import checkpoint
from engine.errors import InputError
from engine.policies.plan import Plan, plan_for
from engine.policies.policy import Policy
from engine.problem import Problem
from engine.simulation.blocks import Counts, Indices, Reals, Table
from engine.simulation.compiler import kernel
from engine.simulation.decider import Decider
from engine.simulation.tables import resize

_CELLS_PER_CALL = 2**16


@dataclass(frozen=True, eq=False)
class StateTable:
    """State 0 is the empty one. An input is an arriving class, or for ε-filter 2·class + mark.

    Where `lost[state, input]`, the arrival would take a queue past the cap, so `next` is the state itself.
    """

    next: Indices  # [state, input]
    matched: Indices  # [state, input]: the edge, or -1 for none.
    lost: np.typing.NDArray[np.bool_]  # [state, input]
    probabilities: Reals  # [input]
    queues: Counts  # [state, class], marked and unmarked items together.


def depends_on_queue_sizes(problem: Problem, plan: Plan) -> bool:
    return problem.is_simple and plan.rule in ("longest", "first")


def reachable_states(problem: Problem, policy: Policy, cap: int, limit: int) -> StateTable | None:
    """The states reached from empty with no queue above `cap`, or None if there are more than `limit`.

    It takes `longest`, `priority`, `filter`, `k-filter` and `epsilon-filter` on a simple graph, and raises
    `InputError` otherwise. The cap applies to marked and unmarked queues separately. It is cancellable.
    """
    plan = plan_for(problem, policy)
    if not depends_on_queue_sizes(problem, plan):
        raise InputError(f"On this problem, {policy.name} does not depend on queue sizes alone.")
    decider = Decider(problem, plan, seed=0)
    machine, table, slots = decider.machine, Table(), decider.machine.slots
    marks = [1.0] if plan.marking is None else [1 - plan.marking, plan.marking]
    shares = np.array([rate / problem.total_rate for rate in problem.rates], dtype=float)
    probabilities = np.outer(shares, marks).ravel()
    machine.shares = probabilities
    limit = min(limit, 2**30 // slots)
    while table.count == 0 or table.row < table.count * slots:
        checkpoint()
        if table.count + slots > table.capacity:
            resize(table, machine, min(max(4 * table.capacity, 1024), limit) + slots)
        table.last_row = table.row + _CELLS_PER_CALL
        kernel("explore").call(machine.address, None, table.address, cap)
        if table.count > limit:
            return None
    rows, edges = table.successors[: table.count], table.edges[: table.count]
    lost, own = rows < 0, np.arange(table.count, dtype=np.int32)[:, None]
    return StateTable(
        next=np.where(lost, own, rows // slots),
        matched=np.where(edges == problem.m, -1, edges),
        lost=lost & (probabilities > 0),
        probabilities=probabilities,
        queues=decider.per_class(table.states[: table.count].astype(np.int64)),
    )
