"""What stands in for the runs' views during a slider's first turn, which only brings the theory."""

from dashboard.parts import Parts
from dashboard.views.curves import edition_of
from engine.problem import Problem

# The page marks the first as old. The others hold no result of the problem that is being edited.
_KEPT_AS_OLD = {"curves", "frontier", "ceiling", "answer", "bounds", "outcomes"}
_LASTING = {"policies", "runs", "ghost", "asked"}


def interim_parts(last: Parts, problem: Problem) -> Parts | None:
    """The curves with no points yet; or None if the page shows other results, which can't wait a turn."""
    shown = {name for name, part in last.items() if part and part != {"error": None}}
    if "curves" not in shown or shown - _KEPT_AS_OLD - _LASTING or last["curves"]["state"] == "idle":
        return None
    curves = last["curves"].copy()
    curves["series"] = [curve | {"points": [], "awaited": True} for curve in curves["series"]]
    curves |= {"edition": edition_of(problem), "state": "running", "progress": 0, "arrivals": 0}
    return last | {
        "curves": curves,
        "frontier": None,
        "ceiling": None,
        "answer": None,
        "bounds": None,
        "outcomes": None,
    }
