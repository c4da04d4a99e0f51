"""The probe, and the `steer` run on its way there."""

from dashboard.parts import Parts
from dashboard.parts.runs import Steering
from dashboard.polytope.geometry import probe_rates
from dashboard.results.runs import Result
from dashboard.views.base import Memo, View
from dashboard.views.encoding import measures, point, rates_of
from dashboard.visit import Visit
from engine.errors import InputError
from engine.policies import Policy
from engine.problem import Vector


class SteerView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._sweep = self.new_sweep()
        self._target = Memo(probe_rates)
        self._policy = Memo(_steering)
        self._error: str | None = None

    def follow(self) -> None:
        target, scenario = self._target(self.problem, self.settings.probe), self.visit.state.scenario
        try:
            policies, self._error = [self._policy(target, self.settings.gain)] if target else [], None
        except InputError as error:
            policies, self._error = [], str(error)
        self._sweep.follow(self.problem, policies, scenario.seed, scenario.budget)

    def parts(self) -> Parts:
        target, geometry = self._target(self.problem, self.settings.probe), self.visit.geometry.value
        if target is None or geometry is None:
            return {}
        wished = [float(rate) for rate in target]
        steer: Steering = {"target": point(target), "at": geometry.place(wished), "error": self._error}
        if snapshot := self._sweep.snapshot():
            run = snapshot.points[0]
            result = Result(run.policy, run.estimate)
            steer["error"] = run.error
            if values := measures(self.problem, result):
                rates = rates_of(self.problem, result)
                distance = max(abs(a - b) for a, b in zip(rates, wished, strict=True))
                steer["run"] = {**values, "rates": rates, "at": geometry.place(rates), "distance": distance}
        return {"steer": steer}


def _steering(target: Vector, gain: float) -> Policy:
    return Policy("steer", gain, target=target)
