"""An analysis in short, for a prompt or a notebook. Showing one never starts a long computation."""

from math import nan
from typing import TYPE_CHECKING, Any

from engine.text.display import Card, Table

if TYPE_CHECKING:
    from engine.analysis.theory import Analysis

# Up to these sizes an answer takes milliseconds. Past them, only what is already known is shown.
_QUICK_CLASSES, _QUICK_EDGES, _QUICK_DIMENSION = 20, 40, 4


def facts(analysis: "Analysis") -> dict[str, Any]:
    shown: dict[str, Any] = {"classes": analysis.problem.n, "edges": analysis.problem.m}
    if _at_hand(analysis, "stability"):
        shown["stabilizable"] = analysis.stabilizable
    if _is_small(analysis) or "rank" in vars(vars(analysis).get("_graph", object)):
        shown |= {"graph_type": analysis.graph_type, "dimension": analysis.dimension}
    return shown


def card(analysis: "Analysis") -> Card:
    shown = facts(analysis)
    if _at_hand(analysis, "stability"):
        shown["stability.reason"] = analysis.stability.reason
    else:
        shown["stabilizable"] = "computed when you ask for it"
    if _at_hand(analysis, "gap") and analysis.gap:
        shown["gap.value"] = analysis.gap.value
    if "vertices" in vars(analysis) or (_is_small(analysis) and analysis.dimension <= _QUICK_DIMENSION):
        vertices = analysis.vertices
        shown["vertices"] = len(vertices) if vertices.complete else f"a sample of {len(vertices)}"
    if _at_hand(analysis, "optimum") and analysis.optimum:
        shown |= {"optimum.reward": analysis.optimum.reward, "optimum.rates": analysis.optimum.rates}
    return Card("Analysis", shown)


def edge_table(analysis: "Analysis") -> Table:
    """Unlike the card, this works out all that it needs."""
    problem, optimum, ranges = analysis.problem, analysis.optimum, analysis.edge_ranges
    columns = {
        "reward": problem.rewards,
        "least": ranges and [low for low, _ in ranges],
        "greatest": ranges and [high for _, high in ranges],
        "maximin": analysis.maximin,
        "optimal": optimum and optimum.rates,
        "reduced_reward": optimum and optimum.reduced_rewards,
    }

    def row(e: int) -> list[object]:
        return [problem.edge_label(e), *(column[e] if column else nan for column in columns.values())]

    return Table(("edge", *columns), problem.m, row)


def _is_small(analysis: "Analysis") -> bool:
    return analysis.problem.n <= _QUICK_CLASSES and analysis.problem.m <= _QUICK_EDGES


def _at_hand(analysis: "Analysis", name: str) -> bool:
    return _is_small(analysis) or name in vars(analysis)
