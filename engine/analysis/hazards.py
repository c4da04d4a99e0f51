"""Abandonment rates and backlogs in floats, for the simulator and solvers, with time counted in arrivals."""

import numpy as np
from numpy.typing import NDArray

from engine.analysis import analyze
from engine.problem import Problem

Reals = NDArray[np.float64]

_LARGEST_BACKLOG = 2**30


def hazards_of(problem: Problem) -> Reals:
    """By class: the rate at which one waiting item gives up, over the rate of all arrivals."""
    means = problem.patience or [None] * problem.n
    return np.array([1 / (mean * problem.total_rate) if mean else 0 for mean in means], dtype=float)


def at_exits(problem: Problem, values: Reals) -> Reals:
    """From a value for each edge of `problem.with_exits`, that of each class's exit, or else 0."""
    by_class = np.zeros(problem.n)
    by_class[list(problem.impatient)] = values[problem.m :]
    return by_class


def backlogs_of(problem: Problem) -> Reals:
    """By class: the mean queue that it takes to lose as many items as the optimum does."""
    optimum = analyze(problem).optimum
    if not (problem.patience and optimum):
        return np.zeros(problem.n)
    means = np.array([mean or 0 for mean in problem.patience], dtype=float)
    return np.minimum(at_exits(problem, np.array(optimum.rates, dtype=float)) * means, _LARGEST_BACKLOG)
