"""The law of a workload, or the joint law of two. A workload is a sum of queues with whole weights.

Whatever the policy, flow balances at each of its values, and the queues must be long enough to make it up.
"""

from collections import defaultdict
from math import inf, prod
from typing import NamedTuple

import numpy as np

from engine.bounding.flows import Flows
from engine.bounding.program import Places

Step = tuple[int, ...]


class Workload(NamedTuple):
    """`weights` are by class. `high` stands for itself and all above, and so does `low` unless it is 0."""

    weights: tuple[tuple[int, int], ...]
    low: int
    high: int

    @property
    def size(self) -> int:
        return self.high - self.low + 1


class Laws:
    """Adds laws to the program. Those that share a workload agree on its law."""

    def __init__(self, flows: Flows) -> None:
        self._flows, self._program = flows, flows.program
        self._laws: dict[Workload, Places] = {}
        self._edges_of = defaultdict[int, list[int]](list)
        for e, needs in enumerate(flows.needs):
            for i in needs:
                self._edges_of[i].append(e)

    def add(self, *workloads: Workload) -> None:
        program, sizes = self._program, [each.size for each in workloads]
        places = np.indices(sizes).reshape(len(sizes), -1).T
        law, balance = program.variables(prod(sizes), 1), program.rows(prod(sizes))
        program.add(program.rows(1, 1, 1), law)
        has_floor = np.array([each.low == 0 for each in workloads])

        def allowed(step: Step) -> np.ndarray:
            return np.asarray(((places + step >= 0) | ~has_floor).all(axis=1))

        def move(flow: Places, step: Step, rate: float, start: np.ndarray) -> None:
            ends = np.ravel_multi_index(tuple((places[start] + step).T), sizes, mode="clip")
            program.add(balance[start], flow, rate)
            program.add(balance[ends], flow, -rate)

        steps, everywhere = self._steps(workloads), np.ones(len(law), bool)
        arriving, leaving = defaultdict[Step, float](float), defaultdict[tuple[Step, float], list[int]](list)
        for i, step in steps.items():
            arriving[step] += self._flows.rates[i]
            leaving[step, self._flows.hazards[i]].append(i)
        for step, rate in arriving.items():
            move(law, step, rate, everywhere)
        makeups = [self._makeup(workload, places[:, k], law) for k, workload in enumerate(workloads)]
        for (step, hazard), classes in leaving.items():
            start = allowed(back := tuple(-each for each in step))
            items = self._split(self._flows.queues[classes], start, self._flows.room[classes].sum())
            move(items, back, hazard, start)
            for rows, weight in zip(makeups, step, strict=True):
                program.add(rows[start], items, weight)
        matching = self._matching(steps)
        for step, edges in matching.items():
            move(self._split(self._flows.matches[edges], start := allowed(step), 1), step, 1, start)
        for k, workload in enumerate(workloads):
            # A move inwards from a tail may really have ended further out, so it can be undone at no cost.
            reach, unit = (
                max(abs(step[k]) for step in (*arriving, *matching)),
                np.eye(len(sizes), dtype=int)[k],
            )
            for sign in (1,) if has_floor[k] else (1, -1):
                distance = workload.size - 1 - places[:, k] if sign > 0 else places[:, k]
                start = (distance > 0) & (distance <= reach)
                move(program.variables(int(start.sum()), 2 * reach), tuple(sign * unit), 1, start)
            self._agree(workload, places[:, k], law)

    def _steps(self, workloads: tuple[Workload, ...]) -> dict[int, Step]:
        """How an item of each class moves the workloads."""
        weights = [dict(workload.weights) for workload in workloads]
        return {i: tuple(each.get(i, 0) for each in weights) for i in sorted(set().union(*weights))}

    def _matching(self, steps: dict[int, Step]) -> dict[Step, list[int]]:
        """The edges by how they move the workloads."""
        found = defaultdict[Step, list[int]](list)
        for e in sorted({e for i in steps for e in self._edges_of[i]}):
            taken = [steps[i] for i in self._flows.problem.edges[e] if i in steps]
            if any(step := tuple(-sum(each) for each in zip(*taken, strict=True))):
                found[step].append(e)
        return found

    def _split(self, whole: Places, start: np.ndarray, total: float) -> Places:
        """A variable for each state at the `start`. They add up to the `whole`."""
        parts, row = self._program.variables(int(start.sum()), total), self._program.rows(1)
        self._program.add(row, parts)
        self._program.add(row, whole, -1)
        return parts

    def _makeup(self, workload: Workload, places: Places, law: Places) -> Places:
        """Rows that say that the queues in each state add up to its value."""
        lows = np.where((places == 0) & (workload.low < 0), -inf, 0)
        rows = self._program.rows(len(law), lows, np.where(places == workload.size - 1, inf, 0))
        self._program.add(rows, law, -(places + workload.low))
        return rows

    def _agree(self, workload: Workload, places: Places, law: Places) -> None:
        program, flows = self._program, self._flows
        if workload not in self._laws:
            self._laws[workload] = own = program.variables(workload.size, 1)
            (i, weight), *others = workload.weights
            for j, count, parts in flows.waiting_for[i] if weight == 1 and not others else ():
                row = program.rows(1, -inf, 0)
                program.add(row, parts, 1 / (flows.rates[j] * flows.peaks[j]))
                program.add(row, own[min(count, workload.high) :], -1)
        rows = program.rows(workload.size)
        program.add(rows, self._laws[workload], -1)
        program.add(rows[places], law)
