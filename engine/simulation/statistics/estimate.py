"""What a run has measured, how well, and whether to believe it."""

import numpy as np

from engine.analysis import analyze
from engine.jit import Counts
from engine.policies.kinds import Claim
from engine.policies.planners import float_rewards
from engine.problem import Problem
from engine.simulation.results import ClassEstimate, Estimate, Status, relative_error
from engine.simulation.statistics import classes
from engine.simulation.statistics.counters import AREA, CLASS_SUMS, COST, SAMPLES_PER_BATCH, Counters
from engine.simulation.statistics.intervals import MIN_BATCHES, Intervals, is_growing, ratio_intervals

SETTLED_ERROR = 0.05
SETTLED_REGRET_ERROR = 0.5
_MIN_SETTLED_ARRIVALS = 10_000


class Estimator:
    """Reads estimates off one run's counters. Notes name no class, so a renamed problem shares them."""

    def __init__(self, counters: Counters, problem: Problem, claim: Claim, doubt: str | None) -> None:
        self._counters, self._problem, self._claim, self._doubt = counters, problem, claim, doubt
        self._rates, self._total_rate = np.array(problem.rates, dtype=float), float(problem.total_rate)
        optimum = analyze(problem).optimum
        self._best_reward = None if optimum is None else float(optimum.reward)
        self._off_target = np.flatnonzero(counters.costs)
        self._top_cost = float(counters.costs.max(initial=0.0))
        # Without a proof of stability, a class that never gives up could be piling up unseen.
        patient = np.delete(self._rates, problem.impatient) if claim.stable is None else np.empty(0)
        self._least_arrivals = classes.MIN_ITEMS * self._total_rate / patient.min(initial=np.inf)
        self._read_at: object = None

    def estimate(self, seconds: float, cap: str | None) -> Estimate:
        """Without the figures by class, which can be asked for next."""
        counters, problem, steps = self._counters, self._problem, max(self._counters.time, 1)
        self._read_batches()
        delay = self._area() / steps / self._total_rate
        low, high = self._interval(AREA, 1 / self._total_rate, delay)
        status, note = self._judge(relative_error(delay, low, high), cap)
        off = counters.matches[self._off_target]
        off_target, regret, regret_ci = int(off.sum()), None, None
        # The rule of three: a match not seen in `steps` trials has a chance below 3 / steps, at 95%.
        unseen = 0.0 if self._claim.zero_regret else 3 * self._top_cost * self._total_rate / steps
        if off_target:
            regret = float((counters.costs[self._off_target] * off).sum()) * self._total_rate / steps
            least, most = self._interval(COST, self._total_rate, regret)
            regret_ci = least, max(most, regret + unseen)
            # A regret left by the start-up alone falls like 1 / T, however steady the delay.
            if status == "settled" and relative_error(regret, *regret_ci) > SETTLED_REGRET_ERROR:
                status, note = "unconverged", "Not converged yet: the delay has settled, but not the regret."
        elif self._best_reward is not None:
            regret, regret_ci = 0.0, (0.0, unseen)
            if not self._claim.zero_regret:
                note += f" Matches off the target: none in {counters.time:,} arrivals."
        flows = counters.matches[:-1] * (self._total_rate / steps)
        abandonment = np.zeros(len(problem.patience))
        abandonment[list(problem.impatient)] = flows[problem.m :]
        if abandonment.any() and not delay:  # Items waited, too briefly for any arrival to see.
            high = max(high, 3 / steps / self._total_rate)
        if self._best_reward is not None and regret_ci and status in ("settled", "unconverged"):
            # Free of the noise in the arrivals, but true only if no items pile up.
            best = self._best_reward
            reward, reward_ci = best - (regret or 0.0), (best - regret_ci[1], best - regret_ci[0])
        else:
            reward, reward_ci = float((float_rewards(problem.with_exits) * flows).sum()), None
        return Estimate(
            *(counters.time, delay, (low, high), regret, regret_ci, off_target),
            *(tuple(flows[: problem.m].tolist()), seconds, status, note, tuple(abandonment.tolist())),
            *(reward, reward_ci, self._claim.stable is True),
        )

    def _area(self) -> float:
        return self._counters.area

    def _batch_length(self) -> float:
        """In arrivals."""
        return self._counters.spacing * SAMPLES_PER_BATCH

    def _too_short(self) -> str:
        return "too few arrivals"

    def _read_batches(self) -> None:
        """Only when another batch has ended, which is ever rarer."""
        counters = self._counters
        count, length = counters.samples // SAMPLES_PER_BATCH, self._batch_length()
        if (count, length) != self._read_at:
            self._read_at, self._length = (count, length), length
            sums = self._sums()[:, : CLASS_SUMS + counters.n]
            self._means = means = ratio_intervals(sums, length)
            self._slow = slow = classes.slow_queues(Intervals(*(each[CLASS_SUMS:] for each in means)), count)
            self._growing = slow & is_growing(sums[:, CLASS_SUMS:]) if slow.any() else slow

    def _sums(self) -> np.ndarray:
        totals = self._counters.batches[: self._counters.samples // SAMPLES_PER_BATCH + 1]
        return totals[1:] - totals[:-1]

    def _interval(self, column: int, unit: float, overall: float) -> tuple[float, float]:
        """Stretched to hold the mean of the whole run, which has its warm-up and its unfinished batch."""
        low, high = float(self._means.low[column]), float(self._means.high[column])
        return min(low * unit, overall), max(high * unit, overall)

    def by_class(self, areas: Counts) -> tuple[ClassEstimate, ...]:
        """From each class's queue, summed over the steps."""
        counters, rates, n = self._counters, self._rates, self._counters.n
        waited, lost, items = np.split(self._sums()[:, CLASS_SUMS:], [n, 2 * n], axis=1)
        members, matches = counters.members, counters.matches
        seen = np.bincount(members.ravel(), matches.repeat(counters.width))[:n] + counters.queues[:n]
        waits = areas / max(counters.time, 1) / rates  # Little's law.
        wait_ends = classes.wait_intervals(waits, seen, waited, self._length * rates, 1 / rates)
        wait_ends[:, self._growing] = np.nan  # The run says nothing yet of their long run.
        shares, share_ends = np.zeros(n), np.zeros((2, n))
        if counters.can_lose:
            alone = counters.sizes == 1
            shares = np.bincount(members[alone, 0], matches[alone], n) / np.maximum(seen, 1)
            ends = classes.share_intervals(shares, seen, lost, items)
            ends[:, self._growing] = np.nan
            share_ends[:, members[alone, 0]] = ends[:, members[alone, 0]]
        return classes.class_estimates(self._problem.names, shares, share_ends, waits, wait_ends)

    def _judge(self, error: float, cap: str | None) -> tuple[Status, str]:
        counters = self._counters
        if cap:
            return "capped", cap
        if self._claim.stable is False:
            return "unstable", f"Unstable by theory, so the delay grows with the run. {self._claim.reason}"
        if self._doubt:
            return "unconverged", f"Not converged. {self._doubt}"
        if counters.time < _MIN_SETTLED_ARRIVALS or counters.samples < MIN_BATCHES * SAMPLES_PER_BATCH:
            return "unconverged", f"Not converged yet: {self._too_short()}."
        in_total = self._means.correlation[AREA] > classes.SLOW_CORRELATION and error > classes.STEADY_ERROR
        if self._growing.any() or (in_total and is_growing(self._sums()[:, AREA])):
            if self._claim.stable:
                return "growing", "Still warming up: theory proves it stable, but the run is far too short."
            return "growing", "Some queue is still growing: the run is unstable, or far from settled."
        if in_total or self._slow.any():
            return "unconverged", "Not converged yet: some queue changes slowly for a run of this length."
        if error > SETTLED_ERROR:
            return "unconverged", f"Not converged yet: the delay is known to ±{error:.0%}."
        if counters.time < self._least_arrivals:
            return "unconverged", "Not converged yet: too few items of the rarest class have arrived."
        return "settled", f"Settled: the delay is known to ±{100 * error:.2g}%."
