"""Goals that no policy can meet, because the items that they need do not arrive."""

import numpy as np

from engine.advice.goals import Goal
from engine.problem import Problem

_CLEARLY = 1e-6  # Well above the solver's tolerance.


def are_impossible(problem: Problem, goals: tuple[Goal, ...]) -> bool:
    """Every policy's rates lie in the polytope, so it is enough that no point of it keeps the shares lost.

    With exponential patience, a class's mean wait is its patience times the share that gives up.
    """
    from scipy.optimize import linprog
    from scipy.sparse import coo_array, hstack

    whole, rates = problem.with_exits, np.array(problem.rates, float) / float(problem.total_rate)
    rows, caps = [], []
    for goal in goals:
        for i in goal.classes:
            losses = np.array([edge == (i,) for edge in whole.edges], float) / rates[i]
            if goal.measure == "lost":
                rows.append(losses)
                caps.append(goal.cap)
            elif (
                goal.measure == "wait"
                and i in problem.impatient
                and not (problem.spreads and problem.spreads[i] != 1)
            ):
                rows.append(losses * (np.arange(whole.m) >= problem.m))
                caps.append(goal.cap / float(problem.patience[i] or 1))
    if not rows:
        return False
    members = [(i, e) for e, edge in enumerate(whole.edges) for i in edge]
    incidence = coo_array((np.ones(len(members)), np.transpose(members)), (whole.n, whole.m + 1))
    # The least amount by which all the caps would have to rise.
    passing = hstack([coo_array(np.array(rows)), coo_array(-np.ones((len(rows), 1)))])
    found = linprog(np.eye(1, whole.m + 1, whole.m)[0], passing, caps, incidence, rates)
    return bool(found.status == 0 and found.fun > _CLEARLY)
