"""What giving up does to the verdict. The theory's problem has an exit for each impatient class."""

from engine.analysis.graph import Graph
from engine.analysis.stability import Stability
from engine.analysis.wording import classes
from engine.problem import Problem, WithExits

UNPROVED_WITH_CLOCK = Stability(
    None, None, "The mean rates allow it, but the proofs assume steady arrivals and random patience."
)


def exits_of(problem: Problem) -> range:
    """The indices of the edges that stand for giving up."""
    return range(problem.first_exit if isinstance(problem, WithExits) else problem.m, problem.m)


def verdict_with_exits(problem: Problem, graph: Graph) -> Stability:
    """For a `problem` that would be stabilizable if a policy could choose its exits.

    That is enough where patient classes depend on pairs alone (Jonckheere, Moyal, Ramírez and Soprano-Loto).
    An edge within one class, such as a self-pair, is as good as a discard: set its items aside until they
    fill it. In a larger match, impatient items may seldom be there together.
    """
    impatient = {problem.edges[e][0] for e in exits_of(problem)}
    if len(impatient) == problem.n:
        return Stability(True, None, "Items of every class give up in the end, so every policy is stable.")
    dependent = set(range(problem.n)).difference(edge[0] for edge in problem.edges if edge[0] == edge[-1])
    if not dependent:
        return Stability(True, None, "Every class gives up, can be discarded, or can match within itself.")
    if problem.has_clock:
        return UNPROVED_WITH_CLOCK
    in_large_matches = dependent.intersection(i for edge in problem.edges if len(edge) > 2 for i in edge)
    if doubtful := sorted(in_large_matches & _connected(graph, impatient)):
        waits = "waits" if len(doubtful) == 1 else "wait"
        reason = (
            f"The rates would allow it, but {classes(problem, doubtful)} {waits} for ever for matches of "
            "three or more items, whose partners may give up before they are all there."
        )
        return Stability(None, None, reason)
    reason = "Items that give up cannot pile up, and those that wait for ever have enough partners."
    return Stability(True, None, reason)


def _connected(graph: Graph, start: set[int]) -> set[int]:
    reached, pending = set(start), list(start)
    while pending:
        found = {i for e in graph.edges_at[pending.pop()] for i in graph.edges[e]} - reached
        reached |= found
        pending += found
    return reached
