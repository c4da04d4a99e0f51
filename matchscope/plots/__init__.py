"""Pictures of results, as HoloViews objects in the page's colours."""

from os import PathLike
from typing import Any

from dashboard.plots.renderer import load_holoviews
from engine.analysis import Analysis
from engine.decisions import Frontier
from engine.errors import wrong
from engine.formats.arguments import ProblemLike, as_scenario
from engine.formats.conversions import is_graph
from engine.problem import Problem
from engine.scenario import Scenario
from engine.simulation import Snapshot, Sweep
from matchscope.display import prepare_display
from matchscope.plots.curves import draw_curves
from matchscope.plots.frontier import draw_frontier
from matchscope.plots.graph import draw_graph
from matchscope.plots.polytope import draw_polytope

__all__ = ["plot"]


def plot(result: "ProblemLike | Analysis | Sweep | Snapshot | Frontier") -> Any:
    """Draw a graph, a polytope, delay–regret curves or a frontier.

    Parameters
    ----------
    result
        A problem, a scenario or an example's name, for its graph; the result of `analyze`, for its
        polytope; a `Sweep` or one of its snapshots, for its curves as they stand; or the result of
        `frontier`.

    Returns
    -------
    A HoloViews overlay for Bokeh. It shows in a notebook as it is, `.opts(…)` changes its look, and
    `holoviews.save` writes it to a file.
    """
    load_holoviews()
    if isinstance(result, Analysis):
        picture = draw_polytope(result.problem)
    elif isinstance(result, Sweep | Snapshot):
        picture = draw_curves(result.snapshot() if isinstance(result, Sweep) else result)
    elif isinstance(result, Frontier):
        picture = draw_frontier(result)
    elif isinstance(result, Problem | Scenario | str | PathLike) or is_graph(result):
        picture = draw_graph(as_scenario(result))
    else:
        kinds = "a problem, a scenario, an example's name, an analysis, a sweep, a snapshot or a frontier"
        raise wrong("What to plot", kinds, result)
    prepare_display()
    return picture
