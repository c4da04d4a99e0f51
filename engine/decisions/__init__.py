"""The best that any policy can do: the decision problem, solved numerically."""

from engine.decisions.results import Decisions, Frontier, FrontierPoint
from engine.decisions.tracing import best_decisions, frontier, obstacle, trace

__all__ = ["Frontier", "FrontierPoint", "frontier"]
