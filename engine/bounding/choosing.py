"""Which workloads to add. Any is valid; a good one varies much, and has little flow to push it back."""

from collections.abc import Iterator
from itertools import combinations
from math import ceil, gcd

import numpy as np
from scipy.sparse import coo_array

from engine.bounding.flows import Flows
from engine.bounding.program import Reals
from engine.bounding.workloads import Workload
from engine.work.cancel import checkpoint

Weights = tuple[tuple[int, int], ...]

_BUSY = 1e-6
_DEVIATIONS, _LONGEST, _JOINT = 3, 60, 8  # How far a workload is followed on each side: alone, and in a pair.
_MOST_MOVES, _MOST_STARTS = 40, 300


class Chooser:
    """From the rates and the queues of the last solution."""

    def __init__(self, flows: Flows, matches: Reals, queues: Reals) -> None:
        self._flows, problem = flows, flows.problem
        self._matches, self._queues = matches[: problem.m], queues * flows.is_memoryless
        edges, classes = np.transpose([(e, i) for e, edge in enumerate(problem.edges) for i in edge])
        self._incidence = coo_array((np.ones(len(edges)), (edges, classes)), (problem.m, problem.n)).tocsr()
        self._members = self._incidence.tocoo()
        self.busy = [
            e for e in np.argsort(-self._matches, kind="stable").tolist() if self._matches[e] > _BUSY
        ]

    def workloads(self) -> list[Workload]:
        """Best first."""
        starts = list(dict.fromkeys([*self._differences(), *self._trees()]))
        starts.sort(key=self._promise, reverse=True)
        found = dict.fromkeys([*starts, *map(self._improved, starts[:_MOST_STARTS])])
        return [
            self.ranged(weights) for weights in sorted(filter(None, found), key=self._promise, reverse=True)
        ]

    def ranged(self, weights: Weights, longest: int = _LONGEST) -> Workload:
        flows = self._flows
        variance = sum(flows.rates[i] * weight**2 for i, weight in weights)

        def reach(sign: int) -> int:
            side = [(i, abs(weight)) for i, weight in weights if weight * sign > 0]
            if not side:
                return 0
            hazard, most = min(flows.hazards[i] for i, _ in side), sum(w * flows.room[i] for i, w in side)
            usual = sum(weight * self._queues[i] for i, weight in side)
            spread = min((variance / (2 * hazard)) ** 0.5 if hazard else most, most + 1, 1.5 * usual + 4)
            return min(ceil(usual + _DEVIATIONS * spread) + max(w for _, w in side), longest)

        return Workload(weights, -reach(-1), reach(1))

    def pairs(self) -> list[tuple[Workload, Workload]]:
        """Differences with no class in common, in pairs. First come those that most flow moves together."""
        apart, used = list[Weights](), set[int]()
        for weights in self._differences():
            if used.isdisjoint(dict(weights)):
                apart.append(weights)
                used.update(dict(weights))
        moved = np.array([self._incidence @ self._dense(weights) != 0 for weights in apart], float)
        shared = moved * (self._matches + _BUSY) @ moved.T if apart else moved
        pairs = sorted(combinations(range(len(apart)), 2), key=lambda pair: -shared[pair])
        return [
            (self.ranged(apart[a], _JOINT), self.ranged(apart[b], _JOINT)) for a, b in pairs if shared[a, b]
        ]

    def _differences(self) -> Iterator[Weights]:
        """Those that a busy edge leaves as they are."""
        for e in self.busy:
            needs = self._flows.needs[e]
            for i, j in combinations([i for i in needs if self._flows.is_memoryless[i]], 2):
                common = gcd(needs[i], needs[j])
                yield (i, needs[j] // common), (j, -needs[i] // common)

    def _trees(self) -> Iterator[Weights]:
        """The two-coloured trees that grow as the busiest pairs are joined one by one."""
        trees = {i: {i: 1} for i in np.flatnonzero(self._flows.is_memoryless).tolist()}
        for edge in (self._flows.problem.edges[e] for e in self.busy):
            if len(edge) == 2 and all(i in trees for i in edge) and trees[edge[0]] is not trees[edge[1]]:
                first, second = (trees[i] for i in edge)
                sign = -first[edge[0]] * second[edge[1]]
                joined = first | {i: sign * weight for i, weight in second.items()}
                trees |= dict.fromkeys(joined, joined)
                yield _canonical(self._dense(tuple(joined.items())))

    def _dense(self, weights: Weights) -> Reals:
        dense = np.zeros(self._flows.problem.n)
        dense[[i for i, _ in weights]] = [weight for _, weight in weights]
        return dense

    def _promise(self, weights: Weights) -> float:
        y = self._dense(weights)
        push = abs(self._incidence @ y) @ self._matches + abs(y) @ (self._flows.hazards * self._queues)
        return float(self._score(self._flows.rates @ y**2, push, abs(y) @ self._queues))

    def _score(self, variance: Reals, push: Reals, held: Reals) -> Reals:
        """About how far the workload must wander, beside the queues that the solution gives it."""
        return variance / (push + 0.01 * variance + 1e-9) / (held + 1)

    def _improved(self, weights: Weights) -> Weights:
        """By changing one weight at a time."""
        flows, y, members = self._flows, self._dense(weights), self._members
        values = np.array(sorted({0, *(sign * abs(weight) for _, weight in weights for sign in (1, -1))}))
        leaving = flows.hazards * self._queues
        for _ in range(_MOST_MOVES):
            checkpoint()
            steps, sizes = self._incidence @ y, abs(values[:, None]) - abs(y)
            before = steps[members.row]
            moved = abs(before + (values[:, None] - y[members.col]) * members.data) - abs(before)
            more = np.array(
                [np.bincount(members.col, row * self._matches[members.row], len(y)) for row in moved]
            )
            now = flows.rates @ y**2, abs(steps) @ self._matches + abs(y) @ leaving, abs(y) @ self._queues
            changes = (
                flows.rates * (values[:, None] ** 2 - y**2),
                more + sizes * leaving,
                sizes * self._queues,
            )
            scores = self._score(*(a + b for a, b in zip(now, changes, strict=True))) * flows.is_memoryless
            k, i = np.unravel_index(scores.argmax(), scores.shape)
            if scores[k, i] <= self._score(*now) * 1.001:
                break
            y[i] = values[k]
        return _canonical(y)


def _canonical(y: Reals) -> Weights:
    """A workload and its opposite say the same."""
    classes = np.flatnonzero(y).tolist()
    unit = gcd(*(int(y[i]) for i in classes)) * (1 if classes and y[classes[0]] > 0 else -1)
    return tuple((i, int(y[i]) // unit) for i in classes)
