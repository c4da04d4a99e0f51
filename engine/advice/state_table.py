"""The part of `optimal`'s table that is worth writing down."""

from typing import Any

import numpy as np

from engine.decisions import Decisions
from engine.jit import Indices
from engine.policies.planners import float_reduced_rewards
from engine.problem import Problem

_NEGLIGIBLE = 0.01


def likely_rows(problem: Problem, decisions: Decisions) -> Indices:
    """Likeliest first. The worst match at every arrival in the other states would add 1% to the cost."""
    worst = -float(float_reduced_rewards(problem.with_exits).min()) * float(problem.total_rate)
    allowance = _NEGLIGIBLE * min(decisions.point.cost / worst, 1)
    order = np.argsort(-decisions.probabilities, kind="stable")
    from_here_on = np.cumsum(decisions.probabilities[order][::-1])[::-1]
    likely = order[from_here_on > allowance]
    if problem.is_simple:
        return likely.astype(np.int32)
    # Virtual queues may discard every item, so the table needs the way up from the empty state too.
    kept = np.zeros(len(order), dtype=bool)
    for state in decisions.states[likely]:
        kept |= (decisions.states <= state).all(axis=1)
    return order[kept[order]].astype(np.int32)


def state_columns(problem: Problem, decisions: Decisions) -> dict[str, list[Any]]:
    rows = likely_rows(problem, decisions)
    choices = [*map(problem.edge_name, range(problem.m)), "wait"]
    queues = zip(problem.names, decisions.states[rows].T.tolist(), strict=True)
    arrivals = zip(problem.names, decisions.edges[rows].T.tolist(), strict=True)
    return {
        **{f"queue of {name}": lengths for name, lengths in queues},
        **{f"if {name} arrives": [choices[e] for e in edges] for name, edges in arrivals},
        "share of the time": [float(f"{share:.2g}") for share in decisions.probabilities[rows]],
    }
