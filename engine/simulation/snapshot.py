"""A sweep's results at one moment."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from engine.problem import Problem
from engine.simulation.curves import curves_frame
from engine.simulation.point import SweepPoint
from engine.text.display import Card, Shown, Table

if TYPE_CHECKING:
    import pandas as pd

State = Literal["compiling", "running", "paused", "done"]


@dataclass(frozen=True, repr=False)
class Snapshot(Shown):
    """A sweep's results at one moment.

    Attributes:
        version: Grows on any change.
        points: A `SweepPoint` for each policy, in order.
        arrivals: The sum over the points.
        progress: From 0 to 1.
        state: "paused", "compiling", "running" or "done".
        problem: The sweep's problem.
    """

    version: int
    points: tuple[SweepPoint, ...]
    arrivals: int
    progress: float
    state: State
    problem: Problem | None = None

    def to_frame(self) -> "pd.DataFrame":
        """A data frame with a row for each point, as `Sweep.to_frame` describes."""
        return curves_frame(self.problem or Problem(), self.points)

    def _gave_up(self, point: SweepPoint) -> str | None:
        if self.problem is None or point.estimate is None:
            return None
        return f"{100 * sum(point.estimate.abandonment) / self.problem.total_rate:.3g}%"

    def _facts(self) -> dict[str, Any]:
        settled = sum(point.status == "settled" for point in self.points)
        return {
            "state": self.state,
            "points": len(self.points),
            "settled": settled,
            "arrivals": self.arrivals,
        }

    def _card(self, title: str = "Snapshot of a sweep") -> Card:
        impatient = bool(self.problem and self.problem.patience)

        def row(k: int) -> list[object]:
            point = self.points[k]
            measures = [getattr(point.estimate, name, None) for name in ("delay", "regret", "arrivals")]
            if impatient:
                measures.insert(2, self._gave_up(point))
            return [point.policy.name, point.policy.param, *measures, point.error or point.status]

        header = ("policy", "param", "delay", "regret", *["gave up"] * impatient, "arrivals", "status")
        return Card(title, self._facts(), [Table(header, len(self.points), row, most_rows=60)])
