"""A made-up rate stays marked when its class is renamed."""

from dataclasses import replace

from dashboard.following.change import Change
from engine.scenario import Scenario


def follow_placeholders(before: Scenario, after: Scenario, change: Change) -> Scenario:
    """A class that keeps its name needs nothing: the scenario keeps its mark until its rate is set."""
    if not before.placeholders or before.problem.names == after.problem.names:
        return after
    names = ((before.problem.names[old], after.problem.names[new]) for old, new in change.classes.items())
    moved = {new: before.placeholders[old] for old, new in names if old != new and old in before.placeholders}
    return replace(after, placeholders={**moved, **after.placeholders})
