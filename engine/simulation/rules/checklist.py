"""A list of edges for each class. An edge may wait for one of its classes to be in stock, or old enough."""

from typing import Any

import numpy as np

from engine.jit import Counts, Indices, Struct, inlined, keep_loops_plain, pick
from engine.policies.timed import Order
from engine.simulation.rules.on_arrival import OnArrival
from engine.simulation.rules.widening import Widening
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.fifos import NEVER
from engine.simulation.runtime.graph import Graph
from engine.simulation.runtime.queues import Queues


class Lists(Struct):
    listed: Indices  # As the graph's `incident`, with each class's edges in its own order.
    watched: Indices
    stocks: Counts

    def __init__(self, graph: Graph, stocks: tuple[int, ...], order: Order, watched: tuple[int, ...]) -> None:
        self.watched, self.stocks = (
            np.array(watched, np.int32),
            np.array([k or NEVER for k in stocks], np.int64),
        )
        self.listed = graph.incident.copy()
        for start, edges in zip(graph.starts.tolist(), order, strict=False):
            self.listed[start : start + len(edges)] = edges

    @inlined
    def allows(self, queues: Queues, edge: int) -> bool:
        return queues.is_ready(edge) & (queues.lengths[self.watched[edge]] >= self.stocks[edge])

    def explain(self, moment: Moment) -> str | None:
        """None unless the lists or the stocks decided."""
        if moment.matched is not None:
            return f"{moment.edge(moment.matched)} is the first on its list that can be made, so it matches"
        for edge in moment.ready:
            i, stock = self.watched[edge], self.stocks[edge]
            if moment.queues[i] < stock:
                needs = (
                    "is never used"
                    if stock == NEVER
                    else f"needs {stock} of {moment.problem.names[i]} in stock"
                )
                return f"{moment.edge(edge)} is ready but {needs}, so the item waits"
        return None


class Checklist(OnArrival, name="checklist"):
    memoryless = True

    lists: Lists

    def set_up(self, opens: tuple[float, ...], **lists: Any) -> None:
        self.lists = Lists(self.graph, **lists)

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        keep_loops_plain()
        graph, chosen = self.graph, self.graph.m
        self.queues.add(arrived, 1)
        for place in range(graph.stops[arrived] - 1, graph.starts[arrived] - 1, -1):
            edge = self.lists.listed[place]
            chosen = pick(self.lists.allows(self.queues, edge), edge, chosen)
        self.queues.take(chosen)
        return chosen

    def explain(self, moment: Moment) -> str:
        return self.lists.explain(moment) or super().explain(moment)


class TimedChecklist(Widening, name="timed-checklist"):
    """Like readiness, a least stock is reached only by an arrival of one of the edge's own classes."""

    lists: Lists

    def set_up(self, opens: tuple[float, ...], **lists: Any) -> None:
        super().set_up(opens)
        self.lists = Lists(self.graph, **lists)
        self.listed = self.lists.listed
        self.ranks = np.array([lists["order"][i].index(e) for e, i in enumerate(lists["watched"])], np.int32)

    @inlined
    def has_items(self, edge: int) -> bool:
        return self.lists.allows(self.queues, edge)

    @inlined
    def waited_since(self, edge: int) -> float:
        return self.items.oldest(self.lists.watched[edge])

    def explain(self, moment: Moment) -> str:
        return self.lists.explain(moment) or super().explain(moment)
