"""The best that a policy can do with at most one match at each arrival, solved numerically."""

from engine.decisions.results import Decisions as Decisions
from engine.decisions.results import Frontier, FrontierPoint
from engine.decisions.tracing import best_decisions as best_decisions
from engine.decisions.tracing import frontier
from engine.decisions.tracing import obstacle as obstacle
from engine.decisions.tracing import trace as trace

__all__ = ["Frontier", "FrontierPoint", "frontier"]
