"""What a run has measured, how well, and whether to believe it."""

import numpy as np

from engine.analysis import analyze
from engine.policies.kinds import Claim
from engine.problem import Problem
from engine.simulation.results import Estimate, Status, relative_error
from engine.simulation.statistics.counters import SAMPLES_PER_BATCH, Counters
from engine.simulation.statistics.intervals import MIN_BATCHES, batch_means, interval, is_growing

SETTLED_ERROR = 0.05
SETTLED_REGRET_ERROR = 0.5
SETTLED_CORRELATION = 0.5
_MIN_SETTLED_ARRIVALS = 10_000


class Estimator:
    """Reads estimates off one run's counters."""

    def __init__(self, counters: Counters, problem: Problem, claim: Claim, doubt: str | None) -> None:
        self._doubt = doubt
        self._counters, self._problem, self._total_rate = counters, problem, float(problem.total_rate)
        self._claim, self._has_optimum = claim, analyze(problem).optimum is not None
        self._off_target = np.flatnonzero(counters.costs)
        self._top_cost = float(counters.costs.max(initial=0.0))

    def estimate(self, seconds: float, cap: str | None) -> Estimate:
        counters, steps = self._counters, max(self._counters.time, 1)
        ends, length = counters.samples // SAMPLES_PER_BATCH + 1, counters.spacing * SAMPLES_PER_BATCH
        delay = counters.area / steps / self._total_rate
        delays = batch_means(counters.batch_areas[:ends].tolist(), length * self._total_rate)
        low, high, correlation = interval(delays, delay)
        status, note = self._judge(delays, relative_error(delay, low, high), correlation, cap)
        off = counters.matches[self._off_target]
        off_target = int(off.sum())
        regret, regret_ci = None, None
        if off_target:
            regret = float((counters.costs[self._off_target] * off).sum()) * self._total_rate / steps
            costs = batch_means(counters.batch_costs[:ends].tolist(), length / self._total_rate)
            bounds = interval(costs, regret)
            regret_ci = (bounds.low, max(bounds.high, regret + self._unseen_regret(steps)))
        elif self._has_optimum:
            regret, regret_ci = 0.0, (0.0, self._unseen_regret(steps))
            if not self._claim.zero_regret:
                note += f" Matches off the target: none in {counters.time:,} arrivals."
        if (
            status == "settled"
            and regret
            and regret_ci
            and relative_error(regret, *regret_ci) > SETTLED_REGRET_ERROR
        ):
            # A regret left by the start-up alone falls like 1 / T, however steady the delay.
            status, note = "unconverged", "Not converged yet: the delay has settled, but not the regret."
        problem, flows = self._problem, counters.matches[:-1] * (self._total_rate / steps)
        abandonment = np.zeros(len(problem.patience))
        abandonment[list(problem.impatient)] = flows[problem.m :]
        if abandonment.any() and not counters.area:
            high = max(
                high, 3 / steps / self._total_rate
            )  # Items waited, too briefly for any arrival to see.
        measures = delay, (low, high), regret, regret_ci, off_target, tuple(flows[: problem.m].tolist())
        return Estimate(counters.time, *measures, seconds, status, note, tuple(abandonment.tolist()))

    def _unseen_regret(self, steps: int) -> float:
        # The rule of three: a match not seen in `steps` trials has a chance below 3 / steps, at 95%.
        return 0.0 if self._claim.zero_regret else 3 * self._top_cost * self._total_rate / steps

    def _judge(
        self, delays: list[float], error: float, correlation: float, cap: str | None
    ) -> tuple[Status, str]:
        if cap:
            return "capped", cap
        if self._claim.stable is False:
            return "unstable", f"Unstable by theory, so the delay grows with the run. {self._claim.reason}"
        if self._doubt:
            return "unconverged", f"Not converged. {self._doubt}"
        if self._counters.time < _MIN_SETTLED_ARRIVALS or len(delays) < MIN_BATCHES:
            return "unconverged", "Not converged yet: too few arrivals."
        # A few settled runs show a high correlation by chance; a narrow interval tells them apart.
        if correlation > SETTLED_CORRELATION and error > SETTLED_ERROR / 2:
            if is_growing(delays):
                return "growing", "The queues are still growing: the run is unstable, or far from settled."
            return "unconverged", "Not converged yet: the queues change slowly for a run of this length."
        if error > SETTLED_ERROR:
            return "unconverged", f"Not converged yet: the delay is known to ±{error:.0%}."
        return "settled", f"Settled: the delay is known to ±{100 * error:.2g}%."
