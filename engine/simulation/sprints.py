"""Sprints: on a small graph, one kernel draws, decides and counts a round of steps in vector registers."""

import numpy as np

from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation import decider as deciders
from engine.simulation.blocks import NEVER, Bytes, Sprint
from engine.simulation.compiler import SPRINTS, SprintName, kernel
from engine.simulation.decider import Decider
from engine.simulation.lane_layout import LANE_MASK, LOG_SLACK, MAX_MEMBERS, RISES, ROUND
from engine.simulation.lane_tables import lane_tables

_KERNELS = {
    "longest": "pairs_sprint",
    "first": "pairs_sprint",
    "oldest": "oldest_sprint",
    "virtual": "virtual_sprint",
}
_ALIGNMENT = 64
_FIRST_LOG = 1024


def sprint_for(problem: Problem, plan: Plan) -> SprintName | None:
    """The narrowest sprint that can run the plan."""
    if plan.rule == "virtual":
        plain = all(len(set(edge)) == len(edge) <= MAX_MEMBERS for edge in problem.edges)
        fits, lanes = plain and plan.marking is None, max(problem.n, problem.m)
    else:
        fits, lanes = problem.is_simple, problem.n * (1 if plan.marking is None else 2)
    function = _KERNELS.get(plan.rule) if fits and plan.trigger == "longest" else None
    return next((name for name in SPRINTS if name.function == function and name.width >= lanes), None)


def new_sprint(name: SprintName, decider: Decider) -> Sprint:
    """A sprint that goes on from the decider's queues. One that keeps lists must start with the run."""
    table = lane_tables(name, decider.wiring, decider.plan.rule, decider.plan.marking is not None)
    rows = _aligned(table.nbytes)
    rows[:] = table.view(np.uint8).ravel()
    return Sprint(
        kernel=kernel(name).address,
        width=name.width,
        rows=rows,
        trail=_aligned(ROUND * table[0].nbytes * decider.is_virtual).view(np.int32),
        levels=np.zeros(name.width + 1, dtype=np.int64),
        moves=np.empty(ROUND, dtype=np.int32),
        crossings=np.zeros((2 * RISES, name.width), dtype=np.int32),
        log=np.zeros(_FIRST_LOG if decider.lists else 0, dtype=np.int32),
        log_size=_FIRST_LOG,
        firsts=np.full(name.width + 1, NEVER, dtype=np.int64),
        moved=np.empty(name.width, dtype=np.int64),
        lasts=np.zeros(name.width + 1, dtype=np.int64),
    )


def enlarge_log(sprint: Sprint, step: int) -> bool:
    """False if it is not what stopped the sprint, or would hold over half as much as the rule's own lists."""
    is_crowded = (step - int(sprint.firsts.min())) * LOG_SLACK > sprint.log_size
    if not is_crowded or 4 * sprint.log_size > deciders.MAX_LISTED:
        return False
    sprint.update(log=np.tile(sprint.log, 2), log_size=2 * sprint.log_size)
    return True


def hand_over(sprint: Sprint, decider: Decider, step: int) -> None:
    """Let the general rule go on from where the sprint stopped."""
    steps = np.arange(min(int(sprint.firsts.min()), step), step, dtype=np.int64)
    lanes = sprint.log[steps % sprint.log_size] & LANE_MASK
    firsts = sprint.firsts[: decider.lists - 1]
    decider.resume([steps[(lanes == lane) & (steps >= first)] for lane, first in enumerate(firsts)])


def _aligned(size: int) -> Bytes:
    memory = np.empty(size + _ALIGNMENT, dtype=np.uint8)
    return memory[-memory.ctypes.data % _ALIGNMENT :][:size]
