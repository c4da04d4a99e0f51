"""The best that any policy can do: the decision problem, solved numerically."""

from engine.decisions.results import Decisions as Decisions
from engine.decisions.results import Frontier, FrontierPoint
from engine.decisions.tracing import best_decisions as best_decisions
from engine.decisions.tracing import frontier
from engine.decisions.tracing import obstacle as obstacle
from engine.decisions.tracing import trace as trace

__all__ = ["Frontier", "FrontierPoint", "frontier"]
