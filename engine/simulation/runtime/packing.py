"""The set of matches of greatest total weight among given queues: a small integer program.

Branch and bound over a dense simplex solves the usual ones in microseconds. On a two-sided graph the first
linear program already has whole answers. One that is large or hard is left to HiGHS.
"""

from fractions import Fraction
from math import floor, gcd, lcm

import numpy as np

from engine.jit import Counts, Indices, Mutable, Reals, Struct, compiled, inlined, keep_loops_plain
from engine.simulation.runtime.graph import Graph

_CELLS = 2**15  # Of the tableau.
_DEPTH = 48
_MOST_WORK = 2**24  # In cells that pivots go through: about as long as a call of HiGHS.
_TINY = 1e-7


class Packing(Struct):
    """It chooses among the first `size` of `edges`, and leaves how many of each in `best`."""

    graph: Graph
    weights: Reals  # By edge, over the largest.
    step: float  # Two totals differ by at least this.
    edges: Indices
    size: Mutable
    best: Counts
    # The branches taken, from the root: an edge's place, a count, and whether it is at least or at most that.
    branch_places: Indices
    branch_counts: Counts
    branch_is_floor: Indices
    rows: Indices  # By class, its row in the tableau.
    row_classes: Indices
    height: Mutable
    table: Reals
    basics: Indices  # By row, then by column: the variable there. An edge's is its place, and a slack's −1.
    others: Indices
    amounts: Reals  # By place: the last linear program's answer.
    work: Mutable

    def __init__(self, graph: Graph, weights: tuple[Fraction, ...]) -> None:
        top, scale = (
            max([Fraction(0), *weights]) or Fraction(1),
            lcm(*(weight.denominator for weight in weights)),
        )
        self.graph, self.weights = graph, np.array([weight / top for weight in weights], float)
        self.step = max(float(Fraction(gcd(*(int(w * scale) for w in weights)), scale) / top), 4 * _TINY)
        self.edges, self.others = np.zeros((2, graph.m + 1), np.int32)
        self.best, self.amounts = np.zeros(graph.m + 1, np.int64), np.zeros(graph.m + 1)
        self.branch_places, self.branch_is_floor = np.zeros((2, _DEPTH), np.int32)
        self.rows, self.row_classes, self.basics = np.zeros((3, graph.n + _DEPTH + 1), np.int32)
        self.branch_counts = np.zeros(_DEPTH, np.int64)
        self.table = np.zeros(min(_CELLS, (graph.n + _DEPTH + 1) * (graph.m + 1)))

    def solve_with_highs(self, queues: Counts) -> None:
        from scipy.optimize import LinearConstraint, milp
        from scipy.sparse import coo_array

        edges, graph = self.edges[: self.size], self.graph
        places = np.arange(self.size).repeat(graph.width)
        takes = coo_array(
            (graph.takes[edges].ravel(), (graph.members[edges].ravel(), places)), (graph.n, self.size)
        )
        limits = LinearConstraint(takes.tocsc(), ub=queues)
        found = milp(-self.weights[edges], integrality=1, constraints=limits, options={"mip_rel_gap": 0})
        self.best[: self.size] = np.round(found.x)

    @compiled
    def solve(self, queues: Counts) -> bool:
        """False if it is too large or too hard."""
        keep_loops_plain()
        self._number_rows()
        if (self.height + _DEPTH + 1) * (self.size + 1) > _CELLS:
            return False
        depth, record, self.work = 0, -self.step, 0
        while self.work < _MOST_WORK:
            bound, split = self._relax(queues, depth), -1
            if bound == np.inf:
                return False
            if bound > record + self.step - _TINY:
                total = 0.0
                for place in range(self.size):
                    whole = floor(self.amounts[place] + _TINY)
                    total += whole * self.weights[self.edges[place]]
                    split = place if split < 0 and self.amounts[place] > whole + _TINY else split
                if total > record:  # Rounded down, any answer still fits the queues.
                    record = total
                    for place in range(self.size):
                        self.best[place] = floor(self.amounts[place] + _TINY)
            if split >= 0 and bound > record + self.step - _TINY:
                if depth == _DEPTH:
                    return False
                self.branch_places[depth], self.branch_is_floor[depth] = split, 1
                self.branch_counts[depth] = floor(self.amounts[split]) + 1
                depth += 1
                continue
            while depth and not self.branch_is_floor[depth - 1]:
                depth -= 1
            if not depth:
                return True
            self.branch_is_floor[depth - 1] = 0
            self.branch_counts[depth - 1] -= 1
        return False

    @inlined
    def _number_rows(self) -> None:
        graph, height = self.graph, 0
        for place in range(self.size):
            for j in graph.items(self.edges[place]):
                i = graph.members[j]
                if self.rows[i] >= height or self.row_classes[self.rows[i]] != i:
                    self.rows[i], self.row_classes[height] = height, i
                    height += 1
        self.height = height

    @inlined
    def _relax(self, queues: Counts, depth: int) -> float:
        """The linear program under the branches taken, −∞ if it has no answer, or ∞ if work has run out."""
        graph, table, size, width, height = self.graph, self.table, self.size, self.size + 1, self.height
        for cell in range((height + depth + 1) * width):
            table[cell] = 0
        for place in range(size):
            self.amounts[place], self.others[place] = 0, place
            table[place] = -self.weights[self.edges[place]]
            for j in graph.items(self.edges[place]):
                table[(1 + self.rows[graph.members[j]]) * width + place] += graph.takes[j]
        for row in range(height):
            table[(1 + row) * width + size] = queues[self.row_classes[row]]
        for k in range(depth):
            place = self.branch_places[k]
            if self.branch_is_floor[k]:
                self.amounts[place] = max(self.amounts[place], self.branch_counts[k])
            else:
                height += 1
                table[height * width + place], table[height * width + size] = 1, self.branch_counts[k]
        for row in range(height + 1):  # Each edge's floor is taken out of the queues beforehand.
            self.basics[row] = -1
            for place in range(size if depth else 0):
                table[row * width + size] -= table[row * width + place] * self.amounts[place]
            if row and table[row * width + size] < 0:
                return -np.inf
        while self.work < _MOST_WORK and self._pivot(height):
            self.work += height * width
        for row in range(1, height + 1):
            if self.basics[row] >= 0:
                self.amounts[self.basics[row]] += table[row * width + size]
        return table[size] if self.work < _MOST_WORK else np.inf

    @inlined
    def _pivot(self, height: int) -> bool:
        """One step of the simplex method, with the objective in row 0. False at the optimum."""
        table, size, width = self.table, self.size, self.size + 1
        column, steepest = -1, -_TINY / 16
        for place in range(size):
            column, steepest = (place, table[place]) if table[place] < steepest else (column, steepest)
        if column < 0:
            return False
        chosen, least = 0, np.inf
        for row in range(1, height + 1):
            entry = table[row * width + column]
            ratio = table[row * width + size] / entry if entry > _TINY else np.inf
            chosen, least = (row, ratio) if ratio < least else (chosen, least)
        top, inverse = chosen * width, 1 / table[chosen * width + column]
        table[top + column] = 1
        for place in range(width):
            table[top + place] *= inverse
        for row in range(height + 1):
            factor = table[row * width + column]
            if factor != 0 and row != chosen:
                table[row * width + column] = 0
                for place in range(width):
                    table[row * width + place] -= factor * table[top + place]
        self.basics[chosen], self.others[column] = self.others[column], self.basics[chosen]
        return True
