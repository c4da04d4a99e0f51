"""Sparse Gaussian elimination in exact arithmetic. On a graph it takes about linear time."""

from collections.abc import Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush
from math import inf

from engine.analysis.linear.vectors import Column, Exact, Sparse, add_multiple, divide
from engine.work.cancel import checkpoint


class TooDense(Exception):
    """Elimination filled the matrix in past its budget."""


class Elimination:
    """The LU factors of a matrix of any shape and rank, given by its sparse columns.

    >>> triangle = Elimination([{0: 1, 1: 1}, {0: 1, 2: 1}, {1: 1, 2: 1}], 3)
    >>> triangle.rank, sorted(triangle.solve({0: 3, 1: 4, 2: 5}).items())
    (3, [(0, 1), (1, 2), (2, 3)])
    """

    def __init__(self, columns: Sequence[Column], height: int, budget: float = inf) -> None:
        self.height = height
        self.pivots: list[tuple[int, int, Exact]] = []
        self._multipliers: list[Sparse] = []
        rows = self._eliminate(columns, budget)
        self.rank = len(self.pivots)
        self.independent = sorted(j for _, j, _ in self.pivots)
        self._step_of_row = {i: step for step, (i, _, _) in enumerate(self.pivots)}
        self._above: dict[int, Sparse] = {j: {} for j in self.independent}
        for i, own, _ in self.pivots:
            for j, entry in rows[i].items():
                if j != own and j in self._above:
                    self._above[j][i] = entry

    def solve(self, target: Mapping[int, Exact]) -> Sparse | None:
        """The `x` with `Mx = target` that uses independent columns only, or None if there is none."""
        rest = {i: value for i, value in target.items() if value}
        for step in self._steps(rest, 1):
            add_multiple(rest, -rest[self.pivots[step][0]], self._multipliers[step])
        if any(i not in self._step_of_row for i in rest):
            return None
        solution = {}
        for step in self._steps(rest, -1):
            i, j, pivot = self.pivots[step]
            solution[j] = divide(rest[i], pivot)
            add_multiple(rest, -solution[j], self._above[j])
        return solution

    def solve_transposed(self, target: Mapping[int, Exact]) -> Sparse:
        """A `y` whose product with each independent column `j` is `target[j]`."""
        weights: Sparse = {}
        for i, j, pivot in self.pivots:
            checkpoint()
            known = sum(weights[k] * entry for k, entry in self._above[j].items() if k in weights)
            if value := target.get(j, 0) - known:
                weights[i] = divide(value, pivot)
        return self._undo(weights)

    def left_kernel(self) -> Iterator[Sparse]:
        """A basis of the `y` that are orthogonal to every column."""
        return (self._undo({i: 1}) for i in range(self.height) if i not in self._step_of_row)

    def _undo(self, weights: Sparse) -> Sparse:
        checkpoint()
        for (i, _, _), multipliers in zip(reversed(self.pivots), reversed(self._multipliers), strict=True):
            if not weights.keys().isdisjoint(multipliers):
                spent = sum(weights[k] * factor for k, factor in multipliers.items() if k in weights)
                add_multiple(weights, -1, {i: spent})
        return weights

    def _steps(self, rest: Sparse, way: int) -> Iterator[int]:
        """The steps whose row is non-zero in `rest` when their turn comes, forward or backward."""
        checkpoint()
        step_of = self._step_of_row
        queued = {i for i in rest if i in step_of}
        heap = [way * step_of[i] for i in queued]
        heapify(heap)
        while heap:
            step = way * heappop(heap)
            i, j, _ = self.pivots[step]
            if i in rest:
                yield step
                for k in self._multipliers[step] if way > 0 else self._above[j]:
                    if k not in queued and k in step_of:
                        queued.add(k)
                        heappush(heap, way * step_of[k])

    def _eliminate(self, columns: Sequence[Column], budget: float) -> list[Sparse]:
        rows: list[Sparse] = [{} for _ in range(self.height)]
        holders = [set(column) for column in columns]
        for j, column in enumerate(columns):
            for i, entry in column.items():
                rows[i][j] = entry
        # The shortest row, then its shortest column, keeps the fill low.
        heap = sorted((len(row), i) for i, row in enumerate(rows))
        done = set()
        while heap:
            length, i = heappop(heap)
            row = rows[i]
            if i in done or length != len(row) or not row:
                continue
            done.add(i)
            for j in row:
                holders[j].discard(i)
            chosen = min(row, key=lambda j: (len(holders[j]), j))
            multipliers = {k: divide(rows[k][chosen], row[chosen]) for k in holders[chosen]}
            budget -= length * len(multipliers)
            if budget < 0:
                raise TooDense
            for k, factor in multipliers.items():
                checkpoint()
                other = rows[k]
                add_multiple(other, -factor, row)
                for j in row:
                    (holders[j].add if j in other else holders[j].discard)(k)
                heappush(heap, (len(other), k))
            self.pivots.append((i, chosen, row[chosen]))
            self._multipliers.append(multipliers)
        return rows
