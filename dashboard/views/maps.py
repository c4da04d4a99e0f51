"""The two maps over a small polytope, filled in as their runs settle."""

from collections.abc import Iterator
from dataclasses import dataclass

from dashboard.parts import Parts
from dashboard.parts.polytope import DelayCell, GreedyPoint, PolytopeMap
from dashboard.policy_words import run_title
from dashboard.polytope.geometry import Geometry
from dashboard.polytope.map_runs import convex_hull, greedy_policies, steering_grid
from dashboard.views.base import View
from dashboard.visit import Visit
from dashboard.work.tasks import Task
from engine.policies import Policy
from engine.simulation import Snapshot

ARRIVALS_PER_POINT = 4_000_000


@dataclass(frozen=True)
class _Plan:
    policies: list[Policy]
    places: list[list[float]]
    step: list[float]


class MapView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._plan: Task[_Plan] = self.new_task()
        self._sweep = self.new_sweep()

    @property
    def busy(self) -> bool:
        # The sweep starts on the turn after its plan is ready.
        return super().busy or (self._plan.value is not None and self._sweep.sweep is None)

    def follow(self) -> None:
        if geometry := self._mapped():
            self._plan.follow(_plan, geometry, self.settings.map, self.settings.gain)
        else:
            self._plan.clear()
        policies = self._plan.value.policies if self._plan.value else []
        self._sweep.follow(self.problem, policies, self.visit.state.scenario.seed, ARRIVALS_PER_POINT)

    def parts(self) -> Parts:
        geometry, plan, snapshot = self._mapped(), self._plan.value, self._sweep.snapshot()
        if geometry is None:
            return {}
        part: PolytopeMap = {
            "kind": self.settings.map,
            "points": [],
            "progress": 0,
            "tried": 0,
            "message": self._plan.error,
        }
        if plan is None or snapshot is None:
            return {"map": part}
        errors = [point.error for point in snapshot.points]
        part["progress"] = 1 if snapshot.state == "done" else snapshot.progress
        part["message"] = errors[0] if all(errors) else None
        if self.settings.map == "delay":
            return {"map": part | {"points": _delays(plan, snapshot), "step": plan.step}}
        points = _reach(geometry, snapshot)
        hull = convex_hull([list(point["at"]) for point in points])
        return {"map": part | {"points": points, "hull": hull, "tried": len(snapshot.points)}}

    def _mapped(self) -> Geometry | None:
        geometry = self.visit.geometry.value
        if geometry is None or self.settings.map == "none" or geometry.best_reward is None:
            return None
        if geometry.problem.patience:  # The options menu says why.
            return None
        return geometry if geometry.mode == "whole" and len(geometry.kernel_axes or ()) in (1, 2) else None


def _plan(geometry: Geometry, kind: str, gain: float) -> Iterator[_Plan]:
    assert geometry.coordinates is not None and geometry.shape is not None
    if kind == "greedy":
        yield _Plan(greedy_policies(geometry.problem, geometry.coordinates), [], [])
        return
    targets, step = steering_grid(geometry.coordinates, geometry.shape)
    places = [geometry.place([float(rate) for rate in target]) for target in targets]
    if targets:
        yield _Plan([Policy("steer", gain, target=target) for target in targets], places, step)


def _delays(plan: _Plan, snapshot: Snapshot) -> list[DelayCell]:
    estimates = (point.estimate for point in snapshot.points)
    return [
        {"at": at, "delay": estimate.delay, "status": estimate.status, "note": estimate.note}
        for at, estimate in zip(plan.places, estimates, strict=True)
        if estimate
    ]


def _reach(geometry: Geometry, snapshot: Snapshot) -> list[GreedyPoint]:
    return [
        {"at": geometry.place(point.estimate.rates), "label": run_title(point.policy)}
        for point in snapshot.points
        if point.estimate and point.estimate.status == "settled"
    ]
