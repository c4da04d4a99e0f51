"""The chosen run: what becomes of each class, rates, and plots of its queues."""

from math import inf

from dashboard.parts import Parts
from dashboard.parts.runs import RunDetail, SecondMoment
from dashboard.plots.queues import Queues, draw_queues
from dashboard.plots.renderer import Plot
from dashboard.plots.times import Times, draw_times
from dashboard.results.live_sweep import nameless
from dashboard.results.runs import Result
from dashboard.views.base import View
from dashboard.views.curves import curve_point
from dashboard.views.encoding import ROWS_PER_PAGE, rates_of
from dashboard.views.fates import compared_fates
from dashboard.visit import Visit
from engine.analysis.second_moment import least_second_moment
from engine.problem import Problem
from engine.simulation import Details
from engine.simulation.results import PERCENTILES

PLOTTED_CLASSES = 8
# The relative error that solving for the coordinates can add.
_ROUNDING = 1e-12


class RunView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._plot: Plot | None = None
        self._plotted: object = None

    def parts(self) -> Parts:
        runs = self.visit.runs
        if self.settings.tab != "run" or not runs.results:
            self._plot = self._plotted = None
            return {}
        index = runs.chosen
        result = runs.results[index]
        details = runs.live.details(index)
        point = curve_point(runs.problem, index, result)
        subject = ("run", nameless(runs.problem), result.policy, self.visit.state.scenario.seed)
        if details is None or point is None:
            self._plot, self._plotted = Plot(subject), None
            return {"run": {"index": index, "error": result.error}}
        delays = [float(delay) for delay in (result.solution or details).class_delays]
        slowest = sorted(sorted(range(len(delays)), key=lambda i: -delays[i])[:PLOTTED_CLASSES])
        self._replot(subject, result, details, slowest)
        styles = {i: style for style, i in enumerate(slowest)}
        listed = sorted({*slowest, *range(min(len(delays), ROWS_PER_PAGE))})
        rates, geometry = rates_of(runs.problem, result), self.visit.geometry.value
        frame = geometry.coordinates if geometry and geometry.best_reward is not None else None
        coordinates = frame.locate(rates)[:ROWS_PER_PAGE].tolist() if frame else []
        run: RunDetail = {
            "index": index,
            "point": point,
            "classes": [(i, delays[i], styles.get(i)) for i in listed],
            "rates": rates[:ROWS_PER_PAGE],
            "alpha": _without_noise(coordinates, rates, result),
            "cut": max(len(rates), len(delays)) > ROWS_PER_PAGE,
            "second_moment": _second_moment(runs.problem, result, details),
        }
        if not result.solution:
            run["wait_cis"] = [details.by_class[i].wait_ci for i in listed]
        if details.waits:
            run["periodic"] = details.cycle is not None
            run["percentiles"] = [
                [(getattr(each, f"wait_p{p}"), getattr(each, f"wait_p{p}_ci")) for p in PERCENTILES]
                for each in (details.by_class[i] for i in listed)
            ]
        if runs.problem.patience:
            run["fates"] = compared_fates(self.visit, index, listed)
        return {"run": run}

    def plot(self) -> Plot | None:
        return self._plot

    def _replot(self, subject: object, result: Result, details: Details, classes: list[int]) -> None:
        # A plot is costly, so it is drawn again only when the run has doubled, ended or been solved.
        arrivals = result.estimate.arrivals if result.estimate else 0
        running = self.visit.runs.snapshot is not None and self.visit.runs.snapshot.state == "running"
        problem = self.visit.runs.problem
        stage = (
            subject,
            arrivals.bit_length() if running else arrivals,
            not result.solution,
            problem.time_unit,
        )
        if stage == self._plotted:
            return
        if details.waits:
            times = Times(details.waits, details.cycle, classes, problem.time_unit)
            self._plot, self._plotted = Plot(subject, draw_times, times), stage
        else:
            tails = (result.solution or details).tails
            growing = result.estimate is not None and result.estimate.status in ("unstable", "growing")
            queues = Queues(
                tails, details.history, classes, bool(result.solution), growing and not result.solution
            )
            self._plot, self._plotted = Plot(subject, draw_queues, queues), stage


def _second_moment(problem: Problem, result: Result, details: Details) -> SecondMoment | None:
    if problem.patience or details.waits:
        return None
    solution = result.solution
    bound = least_second_moment(problem, solution.rates) if solution else details.least_second_moment
    low, high = (solution or details).tails.second_moment
    return None if bound is None else {"low": low, "high": high if high < inf else None, "bound": bound}


def _without_noise(coordinates: list[float], rates: list[float], result: Result) -> list[float]:
    """Coordinates are differences of rates, so one that is below the rates' own error is 0."""
    error = max(result.solution.error if result.solution else 0, _ROUNDING)
    noise = error * max(rates, default=0)
    return [value if abs(value) > noise else 0 for value in coordinates]
