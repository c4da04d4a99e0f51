"""Pictures of results, as HoloViews objects in the page's colours."""

from os import PathLike
from typing import Any

from dashboard.plots.renderer import load_holoviews
from engine.analysis import Analysis
from engine.arguments import ProblemLike, as_scenario, is_graph
from engine.errors import wrong
from engine.problem import Problem
from engine.scenario import Scenario
from engine.simulation import Snapshot, Sweep
from matchscope.display import prepare_display
from matchscope.plots.curves import draw_curves
from matchscope.plots.graph import draw_graph
from matchscope.plots.polytope import draw_polytope

__all__ = ["plot"]


def plot(result: "ProblemLike | Analysis | Sweep | Snapshot") -> Any:
    """Draw a graph, a polytope or delay–regret curves.

    Parameters
    ----------
    result
        A problem, a scenario or an example's name, for its graph; the result of `analyze`, for its
        polytope; or a `Sweep` or one of its snapshots, for its curves as they stand.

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
    elif isinstance(result, Problem | Scenario | str | PathLike) or is_graph(result):
        picture = draw_graph(as_scenario(result))
    else:
        kinds = "a problem, a scenario, an example's name, an analysis, a sweep or a snapshot"
        raise wrong("What to plot", kinds, result)
    prepare_display()
    return picture
