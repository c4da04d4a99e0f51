"""A policy run on a log's own arrivals, beside what really happened and what the model predicts."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from scipy import special

from engine.errors import InputError
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.numbers import whole
from engine.inputs.units import SECONDS
from engine.logs.fitting import paired_names
from engine.logs.log import Log, as_log
from engine.logs.patience import fit_patience
from engine.logs.times import Reals
from engine.policies import Policy, as_policy
from engine.policies.policy import plan_for
from engine.problem import Problem
from engine.scenario import MAX_SEED
from engine.simulation import Estimate, simulate
from engine.simulation.results import PERCENTILES, ClassEstimate
from engine.simulation.runtime.sources import Source
from engine.simulation.simulators import ByClock
from engine.simulation.statistics.intervals import student
from engine.text.display import Card, Shown, Table
from engine.work.background import give_way
from engine.work.cancel import checkpoint

if TYPE_CHECKING:
    import pandas as pd

_FEWEST_REPEATS, _MOST_REPEATS, _ITEMS_IN_ALL = 3, 20, 10**6
_ITEMS_AT_ONCE = 2**16
_MODEL_ARRIVALS = 2**21
_HAZARDS = np.append(0, np.geomspace(1e-7, 600, 2048))  # Cumulative ones, at which a law is tabulated.
_FIGURES = ("share_lost", "wait", *(f"wait_p{percent}" for percent in PERCENTILES))


class Observed(NamedTuple):
    """What the log says became of a class's items; None where it does not tell."""

    name: str
    items: int
    share_lost: float | None
    wait: float | None
    wait_p90: float | None


@dataclass(frozen=True, repr=False)
class Replay(Shown):
    """A policy on a log's arrivals, from empty queues to the last arrival.

    Attributes:
        matches, lost: The count of matches on each edge, and of each class's items that gave up.
        by_class: A `ClassEstimate` for each class. Where patience had to be drawn, the figures are means over
            the `repeats`, and their intervals cover that chance alone: not another month's arrivals.
        reward: Per unit of time, less penalties.
        observed: For each class, what really happened.
        notes, warnings: How the log was read; and those of the notes that could change the answer.
    """

    problem: Problem
    policy: Policy
    matches: tuple[int, ...]
    lost: tuple[int, ...]
    by_class: tuple[ClassEstimate, ...]
    reward: float
    observed: tuple[Observed, ...]
    repeats: int
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    seed: int

    @cached_property
    def model(self) -> Estimate:
        """The same policy on the problem's own rates, profiles and patience."""
        per_period = float(self.problem.total_rate * (self.problem.period or 0)) * bool(self.problem.profiles)
        arrivals = int(np.clip(40 * per_period, _MODEL_ARRIVALS, 8 * _MODEL_ARRIVALS))
        return simulate(self.problem, self.policy, arrivals, self.seed, timed=True)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each class, with its share lost and mean wait in the log, the replay and the model."""
        return self.side_by_side().frame()

    def side_by_side(self) -> Table:
        sides = {"log": self.observed, "replay": self.by_class, "model": self.model.by_class}
        pairs = [(figure, side) for figure in ("share_lost", "wait") for side in sides]
        header = ("class", *(f"{figure} ({side})" for figure, side in pairs))
        return Table(
            header,
            self.problem.n,
            lambda i: [self.problem.names[i], *(getattr(sides[side][i], figure) for figure, side in pairs)],
        )

    def _facts(self) -> dict[str, Any]:
        return {"policy": self.policy, "matches": sum(self.matches), "lost": sum(self.lost)}

    def _card(self) -> Card:
        return Card("Replay", self._facts() | {"reward": self.reward}, [self.side_by_side()])


def replay(problem: ProblemLike, log: Any, policy: Policy | str, seed: int = 0, **columns: Any) -> Replay:
    """Run a policy on a log's own arrivals.

    An item keeps its own patience where the log gives it, in a column `patience` or by giving up. Otherwise
    it is drawn from its class's law, given that it was longer than the wait seen.

    Args:
        problem: A problem, a scenario, an example's name or a file's path. Its classes have the log's names.
        log: The path of a CSV file or a workbook, or a data frame.
        policy: A `Policy` or a policy's name.
        seed: For the draws of patience, and the policy's own.
        **columns: As for `fit`. `unit` is needed only if the problem names no time unit.

    Returns:
        A `Replay`, with `matches`, `lost`, `by_class`, `observed`, `model` and `to_frame()`.
    """
    problem, policy, seed = as_problem(problem), as_policy(policy), whole(seed, "The seed", 0, MAX_SEED)
    log = as_log(log, columns | {"unit": columns.get("unit") or problem.time_unit or None})
    if not (unit := problem.time_unit or log.columns.unit):
        raise InputError(
            "The problem names no time unit, so its times can't be set against the log's. Give one, "
            "as with --unit."
        )
    places, notes = paired_names(problem.names, log.names)
    items = _Items(problem, log, np.array(places, np.int32), float(SECONDS[unit]))
    plan = plan_for(problem, policy)
    # The simulator paces its measurements by the total rate, so it is told the log's. The policy is not.
    pace = Fraction(f"{len(items.times) / max(items.times[-1], items.span) / float(problem.total_rate):.3g}")
    paced = problem.steady.with_rates([rate * pace for rate in problem.rates])
    plan = replace(plan, rates=plan.rates or problem.rates)
    runs: list[tuple[np.ndarray, np.ndarray]] = []
    for repeat in range(int(np.clip(_ITEMS_IN_ALL // len(items.times), _FEWEST_REPEATS, _MOST_REPEATS))):
        own_seed = (seed + repeat) % (MAX_SEED + 1)
        source = Source(items.times, items.classes, items.patiences(own_seed))
        runs.append(_run(problem, ByClock(paced, policy, plan, own_seed, source), len(items.times)))
        if repeat == 1 and not items.laws and np.array_equal(runs[0][1], runs[1][1], equal_nan=True):
            break
    counts, figures = (np.array(each) for each in zip(*runs, strict=True))
    matches, lost = np.split(counts.mean(axis=0), [problem.m])
    earned = matches @ np.array(problem.rewards, float) - lost @ np.array(
        problem.penalties or [0] * problem.n, float
    )
    notes += items.notes
    return Replay(
        problem,
        policy,
        matches=tuple(map(round, matches)),
        lost=tuple(map(round, lost)),
        by_class=_means(problem, figures),
        reward=float(earned / items.span),
        observed=items.observed(),
        repeats=len(runs),
        notes=(*log.notes, *notes),
        warnings=(*log.warnings, *notes),
        seed=seed,
    )


def _run(problem: Problem, simulator: ByClock, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The matches by edge, then the departures by class; and each class's figures."""
    records = simulator.counters
    while records.time < count:
        give_way()
        checkpoint()
        stop = min(records.time + _ITEMS_AT_ONCE, count)
        if simulator.loop.run(stop) < stop and (cap := simulator.make_room()):
            raise InputError(cap)
    by_class, matches = simulator.estimate(0, None, True).by_class, records.matches[: problem.m]
    discards = np.bincount(
        [edge[0] for edge in problem.edges], matches * [len(edge) == 1 for edge in problem.edges], problem.n
    )
    figures = np.array([[getattr(each, name) for name in _FIGURES] for each in by_class], float)
    return np.append(matches, records.lost() - discards), figures


def _means(problem: Problem, figures: np.ndarray) -> tuple[ClassEstimate, ...]:
    repeats = len(figures)
    means = figures.mean(axis=0)
    margins = student(np.array(max(repeats - 1, 2.0))) * figures.std(axis=0, ddof=1) / np.sqrt(repeats)
    found = []
    for name, values, errors in zip(problem.names, means.tolist(), margins.tolist(), strict=True):
        fields: dict[str, Any] = {}
        for figure, value, error in zip(_FIGURES, values, errors, strict=True):
            if value == value:
                fields |= {figure: value, f"{figure}_ci": (max(value - error, 0), value + error)}
        found.append(ClassEstimate(name, **fields))
    return tuple(found)


class _Items:
    """The log's items of the problem's classes, in its time unit."""

    def __init__(self, problem: Problem, log: Log, places: np.ndarray, seconds: float) -> None:
        self._problem, self._log, self._seconds, self.notes = problem, log, seconds, list[str]()
        kept = places[log.classes] >= 0
        self.times, self.classes = log.times[kept] / seconds, places[log.classes[kept]]
        self.span, self._waits = (log.end - log.start) / seconds, log.waits[kept] / seconds
        self._gave_up = None if log.gave_up is None else log.gave_up[kept]
        self._is_waiting, self._known = log.is_waiting[kept], log.patiences[kept] / seconds
        if self._gave_up is not None:
            self._known = np.where(np.isnan(self._known) & self._gave_up, self._waits, self._known)
        ends = np.bincount(self.classes, minlength=problem.n).cumsum()
        self._rows = np.split(np.argsort(self.classes.astype(np.int16), kind="stable"), ends[:-1])
        self.laws: list[tuple[np.ndarray, Callable[[Reals], Reals]]] = []
        for i, rows in enumerate(self._rows):
            unknown = rows[np.isnan(self._known[rows])]
            mean, spread = self._law(i, rows) if len(unknown) else (None, 0)
            seen = np.nan_to_num(self._waits[unknown])
            self._known[unknown] = np.inf if mean is None else np.maximum(mean, seen)
            if mean is not None and spread:
                self.laws.append((unknown, _conditional(mean, spread, seen)))

    def _law(self, i: int, rows: np.ndarray) -> tuple[float | None, float]:
        problem = self._problem
        if problem.patience and (mean := problem.patience[i]):
            return float(mean), float(problem.spreads[i]) if problem.spreads else 1.0
        if self._gave_up is None or not self._gave_up[rows].any():
            return None, 0
        rows = rows[np.isfinite(self._waits[rows])]
        found = fit_patience(self._waits[rows], self._gave_up[rows])
        taken = (
            "the log's own is used" if found.mean else "it waits for ever, unless the log shows when it left"
        )
        self.notes.append(f"{problem.names[i]} has no patience in the problem, though some gave up: {taken}.")
        return found.mean, found.spread or 0

    def patiences(self, seed: int) -> Reals:
        patiences, random = self._known.copy(), np.random.RandomState([seed % 2**32, seed >> 32])
        for rows, beyond in self.laws:
            patiences[rows] = beyond(random.standard_exponential(len(rows)))
        return patiences

    def observed(self) -> tuple[Observed, ...]:
        found = []
        for name, rows in zip(self._problem.names, self._rows, strict=True):
            waits = self._waits[rows]
            lost = np.zeros(len(rows), bool) if self._gave_up is None else self._gave_up[rows]
            is_told = len(rows) and np.isfinite(waits).mean() > 0.9
            matched = waits[~lost & ~self._is_waiting[rows] & np.isfinite(waits)]
            share = float(lost.mean()) if len(rows) and self._gave_up is not None else None
            wait = float(np.nanmean(waits)) if is_told else None
            found.append(
                Observed(
                    name, len(rows), share, wait, float(np.quantile(matched, 0.9)) if len(matched) else None
                )
            )
        return tuple(found)


def _conditional(mean: float, spread: float, seen: Reals) -> Callable[[Reals], Reals]:
    """From exponential draws to patiences longer than `seen`: each adds to the cumulative hazard there."""
    if spread == 1:
        return lambda draws: seen + mean * draws
    times = special.gammainccinv(1 / spread**2, np.exp(-_HAZARDS)) * mean * spread**2
    reached = np.interp(seen, times, _HAZARDS)
    return lambda draws: np.maximum(np.interp(reached + draws, _HAZARDS, times), seen)
