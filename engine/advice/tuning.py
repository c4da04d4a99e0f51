"""Tunes a checklist toward the most reward within a limit and goals, by local search on simulated items.

Each round tries many single changes on the same fresh items, so that their differences are far less noisy
than their results. It then takes the set of changes whose effects add up best within the caps: a small
integer program. That can give up reward on one edge to meet a goal, and win it back on another.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.advice.checklists import Change, Draft, Gate, changes_to, first_drafts, plain_draft
from engine.goals import Goal
from engine.jit import Counts, Reals
from engine.problem import Problem
from engine.simulation.rules import new_rule
from engine.simulation.runtime.clock import Clock
from engine.simulation.runtime.sources import Poisson, Source
from engine.simulation.statistics.counters import COST, SAMPLES_PER_BATCH
from engine.simulation.statistics.records import Records
from engine.simulation.statistics.timed_estimate import percentile
from engine.work.background import give_way
from engine.work.cancel import checkpoint
from engine.work.parallel import in_parallel

STRIDES = (2, 2, 1.6, 1.4, 1.2, 1.1)  # One for each round.
_IDLE_ROUNDS, _MOST_MIXED = 2, 200
_MARGIN, _CONFIRMATION = (
    0.005,
    2**22,
)  # Left under each cap; and the arrivals of the run that confirms a draft.
_SHORTEST, _LONGEST = 2**15, 2**19  # Arrivals of one trial.
_CONDITION_PRICE = 0.001  # Of the regret: what a condition must gain to be worth writing down.
_BREACH_PRICE = 20  # Of the regret, for a cap that is passed by as much again.


class Outcome(NamedTuple):
    regret: float
    by_batch: Reals  # The regret of each stretch of the trial.
    loads: Reals  # Each capped figure, over its cap.
    queues: Reals
    matches: Counts


@dataclass(frozen=True)
class Tuner:
    problem: Problem
    goals: tuple[Goal, ...]
    max_delay: float
    seed: int
    arrivals: int  # For each round, over all its trials.
    threads: int

    _tried: dict[Draft, Outcome] = field(default_factory=dict)

    def drafts(self, start: Draft | None = None, strides: Sequence[float] = STRIDES) -> Iterator[Draft]:
        """The draft after each round. Later ones are mostly better, but may be just past a cap."""
        draft, idle = start or self._best_start(), 0
        yield draft
        for turn, stride in enumerate(strides, 1):
            last, draft = draft, self._improved(draft, stride, turn, is_last=turn == len(strides))
            idle = (idle + 1) * (draft == last)
            if idle == _IDLE_ROUNDS:
                return
            yield draft

    def around_the_caps(self) -> list[Draft]:
        """Of those tried that need no clock, the pairs on each side of the caps that would mix best."""
        if not self.goals:
            return []
        steady = [
            (o.loads.max(), o.regret, d) for d, o in self._tried.items() if not any(g.wait for g in d.gates)
        ]
        inside, outside = ([each for each in steady if (each[0] <= 1) == side] for side in (True, False))
        inside, outside = (sorted(side, key=lambda each: each[1])[:_MOST_MIXED] for side in (inside, outside))
        chords = (
            (b[1] + (a[1] - b[1]) * (b[0] - 1) / (b[0] - a[0]), a[2], b[2]) for a in inside for b in outside
        )
        return [draft for _, *pair in sorted(chords, key=lambda chord: chord[0])[:2] for draft in pair]

    def _best_start(self) -> Draft:
        (usual,) = self._play([plain_draft(self.problem)], 0, _SHORTEST)
        drafts = list(dict.fromkeys(first_drafts(self.problem, usual.queues)))
        outcomes = self._play(drafts, 0, self.arrivals // 2 // len(drafts))
        return min(zip(drafts, outcomes, strict=True), key=lambda pair: _cost(pair, usual.regret, 0))[0]

    def _improved(self, draft: Draft, stride: float, turn: int, is_last: bool) -> Draft:
        random = np.random.RandomState(turn)
        (level,) = self._play([draft], 3 * turn, self.arrivals // (8 if self.goals else 32))
        changes = list(changes_to(draft, self.problem, level.queues, stride, random))
        changes = [changes[k] for k in random.permutation(len(changes))[: max(self.arrivals // _SHORTEST, 8)]]
        if not changes:
            return draft
        base, *tried = self._play(
            [draft, *map(draft.changed, changes)], 3 * turn + 1, self.arrivals // (len(changes) + 1)
        )
        scale = level.regret or base.regret or 1.0
        gains = np.array([_sure_gain(base, outcome) / scale for outcome in tried])
        gains -= _CONDITION_PRICE * np.array(
            [draft.changed(each).conditions - draft.conditions for each in changes]
        )
        shifts = np.array([outcome.loads - base.loads for outcome in tried]).reshape(len(changes), -1)
        # Effects only roughly add up, so sets of several sizes are tried again.
        sets = (_best_set(changes, gains, shifts, level.loads, most) for most in (1, 2, 4, 8, 32))
        drafts = list(dict.fromkeys([draft, *(draft.changed(*each) for each in sets)]))
        outcomes = self._play(drafts, 3 * turn + 2, self.arrivals // 4 // len(drafts))
        drift = (level.loads - outcomes[0].loads) / 2
        best, outcome = min(zip(drafts, outcomes, strict=True), key=lambda pair: _cost(pair, scale, drift))
        # A condition that is never met is easier to read as no line at all.
        idle = (e for e, gate in enumerate(best.gates) if not (gate.is_open or outcome.matches[e]))
        return best.changed(*(Change(e, Gate(best.gates[e].watched, 0)) for e in idle if is_last))

    def _play(self, drafts: list[Draft], stream: int, arrivals: int) -> list[Outcome]:
        problem, arrivals = self.problem, min(max(arrivals, _SHORTEST), _LONGEST)
        if problem.profiles and (cycle := float(problem.total_rate * (problem.period or 0))) < _LONGEST:
            arrivals = round(max(round(arrivals / cycle), 1) * cycle)
        items = Poisson(problem, f"{self.seed} tuning {stream}", arrivals)
        items.run(arrivals)
        outcomes = list(in_parallel([partial(self._outcome, draft, items) for draft in drafts], self.threads))
        self._tried.update(zip(drafts, outcomes, strict=True))
        return outcomes

    def _outcome(self, draft: Draft, items: Source) -> Outcome:
        problem, count = self.problem, len(items.times)
        clock = Clock(
            problem, new_rule(problem, draft.plan(), 0), Source(items.times, items.classes, items.patiences)
        )
        while clock.run(count) < count and not clock.make_room():
            checkpoint()
        give_way()
        clock.measure_ages()
        records = clock.records
        costs = np.diff(records.batches[: records.samples // SAMPLES_PER_BATCH + 1, COST])
        regret = float(records.costs @ records.matches[:-1]) * records.rate / count
        queues = records.waited() / count
        return Outcome(
            regret,
            costs * len(costs) * records.rate / count,
            self._loads(records, queues),
            queues,
            records.matches.copy(),
        )

    def _loads(self, records: Records, queues: Reals) -> Reals:
        # A queue of patient items that is still long at the end of a trial would look free, and never settle.
        piled = np.delete(records.queues[: records.n], self.problem.impatient).sum()
        loads = [queues.sum() / records.rate / (self.max_delay or 1e-300), piled / (records.time**0.5 / 2)]
        seen = np.maximum(records.seen(), 1)
        for goal in self.goals:
            for i in goal.classes:
                if goal.measure == "lost":
                    figure = records.lost()[i] / seen[i]
                elif goal.measure == "wait":
                    figure = queues[i] * records.time / records.rate / seen[i]
                else:
                    figure = percentile(
                        records.histograms[i], records.wait_edges(), int(goal.measure[1:]) / 100
                    )
                # Room for the interval of the long run that must confirm it, as if for a Poisson count.
                events = (
                    seen[i] * _CONFIRMATION / records.time * (goal.cap if goal.measure == "lost" else 0.2)
                )
                loads.append(figure / (goal.cap or 1e-9) * (1 + min(3 / (events + 1) ** 0.5, 0.5)))
        return np.minimum(loads, 1e3) * (1 + _MARGIN)


def _sure_gain(base: Outcome, other: Outcome) -> float:
    """Less one standard error, or the luckiest of many changes would win."""
    count = min(len(base.by_batch), len(other.by_batch))
    spread = (base.by_batch[:count] - other.by_batch[:count]).std() / count**0.5 if count > 1 else 0
    return base.regret - other.regret - float(spread)


def _cost(tried: tuple[Draft, Outcome], scale: float, drift: Reals | float) -> float:
    draft, outcome = tried
    breach = np.maximum(outcome.loads + drift - 1, 0).sum()
    return float(outcome.regret / (scale or 1) + _CONDITION_PRICE * draft.conditions + _BREACH_PRICE * breach)


def _best_set(changes: list[Change], gains: Reals, shifts: Reals, loads: Reals, most: int) -> list[Change]:
    """At most `most` changes, and one for each edge or class. A cap may be passed, at a price."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    useful = np.flatnonzero((gains > 0) | ((shifts < 0) & (loads > 0.8)).any(axis=1))
    if not len(useful):
        return []
    subjects = [changes[k].subject for k in useful]
    exclusive = [[each == subject for each in subjects] for subject in dict.fromkeys(subjects)]
    counts = np.pad(np.array([*exclusive, [1] * len(useful)], float), ((0, 0), (0, len(loads))))
    limits = [
        LinearConstraint(counts, ub=[*[1] * len(exclusive), most]),
        LinearConstraint(np.hstack([shifts[useful].T, -np.eye(len(loads))]), ub=1 - loads),
    ]
    is_change = np.arange(len(useful) + len(loads)) < len(useful)
    costs = np.append(-gains[useful], np.full(len(loads), _BREACH_PRICE))
    options = {"node_limit": 20, "mip_rel_gap": 0.01}
    found = milp(
        costs,
        integrality=is_change,
        bounds=Bounds(0, np.where(is_change, 1, np.inf)),
        constraints=limits,
        options=options,
    )
    return [] if found.x is None else [changes[k] for k in useful[found.x[is_change] > 0.5]]
