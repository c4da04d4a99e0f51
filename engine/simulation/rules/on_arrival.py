"""Matching on arrival: the candidates are the ready edges that hold the arriving item."""

from typing import ClassVar

from engine.jit import inlined, keep_loops_plain, pick
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.rule import Rule


class OnArrival(Rule):
    """The candidate of highest `score` is matched if that is above 0. Ties go to the first."""

    # They complete "3 edges are ready, and edge 1–2 …" and "edge 1–2 …, so the item waits".
    merit: ClassVar[str] = "scores best"
    refusal: ClassVar[str] = "is ready but does not score above 0"

    def score(self, edge: int, arrived: int) -> float:
        """Compiled. The queues count the arrival. It is asked of edges that are not ready too."""
        raise NotImplementedError

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        keep_loops_plain()
        graph, queues = self.graph, self.queues
        queues.add(arrived, 1)
        chosen = graph.m
        best: float = 0  # Not 0.0, so that whole scores stay whole, which is faster.
        for place in graph.places(arrived + graph.n * queues.at_threshold()):
            edge = graph.incident[place]
            score = self.score(edge, arrived) * queues.is_ready(edge)
            chosen, best = pick(score > best, edge, chosen), max(best, score)
        queues.take(chosen)
        return chosen

    def explain(self, moment: Moment) -> str:
        if moment.matched is not None:
            return self._explain_choice(moment, moment.matched)
        if not moment.ready:
            return f"no edge of class {self.problem.names[moment.arrived]} is ready, so the item waits"
        edge = moment.edge(moment.ready[0])
        if moment.ready[0] not in moment.closed:
            return f"{edge} {self.refusal}, so the item waits"
        if self.plan.threshold:
            return f"{moment.threshold}, so {edge} stays closed"
        unmarked = " and has no marked item" if self.chance.has_marks else ""
        return f"{edge} is not optimal{unmarked}, so it stays closed"

    def _explain_choice(self, moment: Moment, matched: int) -> str:
        edge, count, closed = moment.edge(matched), len(moment.ready), moment.closed
        if matched in closed:
            cause = moment.threshold if self.plan.threshold else "a marked item takes part"
            return f"{cause}, so {edge} opens and matches"
        if count == 1:
            return f"{edge} is the only one ready, so it matches"
        if count - len(closed) == 1 and not (moment.at_threshold or self.chance.has_marks):
            return f"{edge} is the only optimal edge ready, so it matches"
        among = " among those that it may use" if closed else ""
        return f"{count} edges are ready, and {edge} {self.merit}{among}"
