"""Stationary answers without simulation."""

from engine.exact.solution import Fractions, Solution
from engine.exact.solver import solvable, solve
from engine.work.budget import Budget, Unsolvable

__all__ = ["Budget", "Fractions", "Solution", "Unsolvable", "solvable", "solve"]
