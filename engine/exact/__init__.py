"""Stationary answers without simulation."""

from engine.budget import Budget, Unsolvable
from engine.exact.solution import Fractions, Solution
from engine.exact.solver import solvable, solve

__all__ = ["Budget", "Fractions", "Solution", "Unsolvable", "solvable", "solve"]
