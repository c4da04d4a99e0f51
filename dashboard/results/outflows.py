"""The ways in which each class's items go: matched, given up or discarded."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.problem import Problem


@dataclass
class Outflow:
    """One class's rates."""

    matched: float = 0.0
    gave_up: float = 0.0
    discarded: float = 0.0

    def total(self, arrival_rate: float, settled: bool) -> float:
        """What shares are taken of: the items that left, or in an unsettled run also those piling up."""
        gone = self.matched + self.gave_up + self.discarded
        return gone if gone and settled else max(gone, arrival_rate)


def outflows(problem: Problem, rates: Sequence[float]) -> list[Outflow]:
    """`rates` are those of the edges, then of the exits."""
    flows = [Outflow() for _ in range(problem.n)]
    for e, (edge, rate) in enumerate(zip(problem.with_exits.edges, rates, strict=True)):
        if e >= problem.m:
            flows[edge[0]].gave_up += rate
        elif len(edge) == 1:
            flows[edge[0]].discarded += rate
        else:
            for i in edge:
                flows[i].matched += rate
    return flows


def only_discards(flows: Sequence[Outflow]) -> bool:
    return any(flow.discarded for flow in flows) and not any(flow.matched for flow in flows)
