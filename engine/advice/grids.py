"""What a policy does with one arriving class, over the lengths of two queues."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.errors import InputError
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.checks import check_index
from engine.inputs.numbers import whole
from engine.jit import Counts
from engine.policies import Policy, as_policy
from engine.policies.policy import plan_for
from engine.problem import Problem
from engine.simulation.rules import RULES, new_rule
from engine.simulation.rules.optimal import Optimal, OptimalOrVirtual, lookup_for
from engine.work.cancel import checkpoint

Cell = tuple[int | None, bool]

_SMALLEST, _LARGEST = 8, 48


class DecisionGrid(NamedTuple):
    """Cell `[j][i]` has i items in the queue `across`, j in `up` and none elsewhere, before the arrival.

    `edges` has the edge that is matched, or None to wait. `fallback` is true where `optimal` is outside its
    table; on a hypergraph the queues alone do not fix that decision, and the edge is None.
    """

    edges: tuple[tuple[int | None, ...], ...]
    fallback: tuple[tuple[bool, ...], ...]


def decision_grid(
    problem: ProblemLike, policy: Policy | str, arriving: int, across: int, up: int, size: int | None = None
) -> DecisionGrid:
    """The compiled rule's own decisions. Classes are indices, and under `epsilon-filter` nothing is marked.

    By default the `size` is enough to show where waiting ends. Raises `InputError` for a policy that looks at
    more than the queue lengths.

    >>> decision_grid("triangle", "longest", arriving=0, across=1, up=2, size=2).edges
    ((None, 0), (1, 0))
    """
    problem, policy = as_problem(problem), as_policy(policy)
    for index in (arriving, across, up):
        check_index(index, problem.n, "class")
    if across == up:
        raise InputError("The grid needs two different queues.")
    size = None if size is None else whole(size, "The size of the grid", 1, 256)
    decide = _decider(problem, policy, arriving)

    def cell(i: int, j: int) -> Cell:
        queues = np.zeros(problem.n, dtype=np.int64)
        queues[[across, up]] = i, j
        return decide(queues)

    if size is None:
        lines = ([cell(k * i, k * j) for k in range(_LARGEST)] for i, j in ((1, 0), (0, 1), (1, 1)))
        last_wait = max((k for line in lines for k in _ends_of_waiting(line)), default=0)
        size = min(max(last_wait * 4 // 3 + 2, _SMALLEST), _LARGEST)
    rows = []
    for j in range(size):
        checkpoint()
        rows.append([cell(i, j) for i in range(size)])
    return DecisionGrid(
        tuple(tuple(edge for edge, _ in row) for row in rows),
        tuple(tuple(outside for _, outside in row) for row in rows),
    )


def _ends_of_waiting(line: list[Cell]) -> list[int]:
    return [k for k in range(1, len(line)) if line[k - 1] == (None, False) and line[k][0] is not None]


def _decider(problem: Problem, policy: Policy, arriving: int) -> Callable[[Counts], Cell]:
    plan = plan_for(problem, policy)
    if RULES[plan.rule] is OptimalOrVirtual:
        table = lookup_for(plan.settings["solved_for"], plan.settings["weight"]).decisions
        entries = dict(zip(map(tuple, table.states.tolist()), table.edges[:, arriving].tolist(), strict=True))

        def look_up(queues: Counts) -> Cell:
            edge = entries.get(tuple(queues.tolist()))
            return (None if edge is None or edge < 0 else edge), edge is None

        return look_up
    if not RULES[plan.rule].memoryless:
        raise InputError(f"Here {policy.name} looks at more than the queue lengths, so it has no such grid.")
    rule = new_rule(problem, plan, seed=0).linked()
    slots = 1 + rule.chance.has_marks

    def decide(queues: Counts) -> Cell:
        lengths = np.zeros(slots * problem.n, dtype=np.int64)
        lengths[::slots] = queues
        rule.queues.reset(lengths)
        rule.arrived[0] = slots * arriving
        rule.run(1)
        edge = int(rule.matched[0])
        return (edge if edge < problem.m else None), isinstance(rule, Optimal) and bool(rule.fell_back)

    return decide
