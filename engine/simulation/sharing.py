"""A sweep whose points may change, and may be another sweep's too."""

from collections.abc import Collection

from engine.simulation.point import Point
from engine.simulation.sweep import Sweep


class SharingSweep(Sweep):
    """Its owner vouches that each point is of this problem and seed."""

    def arrange(self, points: list[Point], first: Collection[int], solved: Collection[int]) -> None:
        """Show these points. Those at `first` are served first, and those at `solved` need one chunk only."""
        with self._lock:
            self._first = {points[i] for i in first}
            retired = {points[i] for i in solved if points[i].result.estimate}
            if points != self._points or retired != self._retired:
                self._retired = retired
                self._arrange(points)
