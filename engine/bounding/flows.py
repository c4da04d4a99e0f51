"""The program's core: rates and mean queues that balance, within the caps, and what last arrivals allow.

Time is counted in arrivals, so the rates add up to 1.
"""

from collections import Counter
from collections.abc import Iterator
from math import inf

import numpy as np
from scipy import special

from engine.bounding.program import Places, Program, Reals
from engine.goals import Goal
from engine.problem import Problem

_MOST_LAST_ARRIVALS = 20_000  # Variables. Past this, the program keeps to the balance alone.
_MOST_SETS = 8  # For each class.


class Flows:
    """`matches` has a variable for each edge and then each exit, and `queues` one for each class.

    A class with an endless `room` has no cap on its mean queue, so its variable is never used. One that
    `is_memoryless` arrives steadily and gives up at a steady hazard, which a workload needs.
    """

    def __init__(self, problem: Problem, max_delay: float, goals: tuple[Goal, ...]) -> None:
        self.problem, self.program = problem, (program := Program())
        total, n, whole = float(problem.total_rate), problem.n, problem.with_exits
        self.rates = np.array(problem.rates, float) / total
        stays = np.array([float(mean) * total if mean else inf for mean in problem.patience or [None] * n])
        is_exponential = np.array([spread == 1 for spread in problem.spreads or [1] * n])
        profiles = problem.profiles or [()] * n
        self.peaks = np.array([float(max(p) * len(p) / sum(p)) if p else 1.0 for p in profiles])
        self.hazards, self._crowds = 1 / stays, self.rates * stays
        self.room = np.minimum(self._crowds, max_delay * total)
        for goal in (goal for goal in goals if goal.measure == "wait"):
            classes = list(goal.classes)
            self.room[classes] = np.minimum(self.room[classes], goal.cap * total * self.rates[classes])
        self.is_memoryless = is_exponential & (self.peaks == 1) & (self.room < inf)
        self.matches = program.variables(whole.m, 1)
        self.queues = np.concatenate([program.variables(1, room if room < inf else 0) for room in self.room])
        self.slacks: list[int] = []
        self.unused: dict[int, int] = {}  # The slack of each class that waits for ever.
        self.needs = [Counter(edge) for edge in problem.edges]
        self._balance(is_exponential)
        self.delay_row = self._cap(self.queues, 1, max_delay * total) if max_delay < inf else None
        self._keep_goals(goals, total)
        # For each class i: an arrival's class, how many of i must then be waiting, and those matches.
        self.waiting_for: list[list[tuple[int, int, list[int]]]] = [[] for _ in range(n)]
        if sum(map(len, self.needs)) <= _MOST_LAST_ARRIVALS:
            self._last_arrivals()

    def _slack(self, row: Places, coefficient: float) -> None:
        """So that the solver always has an answer, from which it can be proved that reality has none."""
        self.slacks += self.program.variables(1, 0).tolist()
        self.program.add(row, self.slacks[-1], coefficient)

    def _cap(self, variables: Places, weights: float, most: float) -> int:
        self.program.add(row := self.program.rows(1, -inf, most), variables, weights)
        self._slack(row, -max(most, 0.01))
        return int(row[0])

    def _balance(self, is_exponential: np.ndarray) -> None:
        program, problem = self.program, self.problem
        rows = program.rows(problem.n, 1, 1)
        classes, edges = np.transpose(
            [(i, e) for e, edge in enumerate(problem.with_exits.edges) for i in edge]
        )
        program.add(rows[classes], self.matches[edges], 1 / self.rates[classes])
        for i in set(range(problem.n)).difference(problem.impatient):
            self._slack(rows[i], 1)
            self.unused[i] = self.slacks[-1]
        for exit_, i in zip(self.matches[problem.m :], problem.impatient, strict=True):
            if is_exponential[i]:
                row = program.rows(1)
                program.add(
                    row, [exit_, self.queues[i]], np.array([1, -self.hazards[i]]) / self.hazards[i] ** 0.5
                )
            else:
                # No item waits longer than its patience.
                program.add(program.rows(1, -inf, self._crowds[i]), self.queues[i])

    def _keep_goals(self, goals: tuple[Goal, ...], total: float) -> None:
        """Nothing here limits a percentile, so such a goal is left out."""
        edges = self.problem.with_exits.edges
        for goal in goals:
            for i in goal.classes:
                if goal.measure == "lost":
                    self._cap(self.matches[[edge == (i,) for edge in edges]], 1 / self.rates[i], goal.cap)
                elif goal.measure == "wait":
                    self._cap(self.queues[i], 1, goal.cap * total * self.rates[i])

    def _last_arrivals(self) -> None:
        """When a match's last item arrives, the others are waiting. Arrivals see the usual queues."""
        program = self.program
        by_last: list[list[tuple[int, Counter[int]]]] = [[] for _ in self.rates]
        for match, needs in zip(self.matches, self.needs, strict=False):
            if needs.total() > 1:
                parts, row = program.variables(len(needs), 1).tolist(), program.rows(1)
                program.add(row, [match, *parts], [-1, *[1] * len(needs)])
                for part, j in zip(parts, needs, strict=True):
                    by_last[j].append((part, needs - Counter([j])))
        for j, parts_of_j in enumerate(by_last):
            rate = self.rates[j] * self.peaks[j]
            for i, count in sorted({need for _, others in parts_of_j for need in others.items()}):
                parts = [part for part, others in parts_of_j if others[i] >= count]
                self.waiting_for[i].append((j, count, parts))
                self._at_most(parts, rate, [i], count)
                if self.room[i] < inf:
                    counts = [others[i] for _, others in parts_of_j if others[i]]
                    row = program.rows(1, -inf, 0)
                    program.add(
                        row, [part for part, others in parts_of_j if others[i]], np.array(counts) / rate
                    )
                    program.add(row, self.queues[i], -1)
            for partners in self._sets(j, parts_of_j):
                self._at_most(
                    [part for part, others in parts_of_j if others.keys() & partners], rate, [*partners], 1
                )

    def _sets(self, j: int, parts: list[tuple[int, Counter[int]]]) -> Iterator[set[int]]:
        """Ever more of a class's partners, from the scarcest."""
        partners = sorted(
            {min(others, key=self._crowds.__getitem__) for _, others in parts}, key=self._crowds.__getitem__
        )
        for size in sorted({*np.linspace(2, len(partners), _MOST_SETS).astype(int)}) if partners[1:] else ():
            yield set(partners[:size])

    def _at_most(self, parts: list[int], rate: float, classes: list[int], count: int) -> None:
        """Even with no match at all, the items still within their patience are a Poisson crowd."""
        crowd: Reals = self._crowds[classes] @ self.peaks[classes]
        if (chance := float(special.gammainc(count, crowd)) if crowd < inf else 1) < 1 - 1e-9:
            self.program.add(self.program.rows(1, -inf, chance * (1 + 1e-9)), parts, 1 / rate)
