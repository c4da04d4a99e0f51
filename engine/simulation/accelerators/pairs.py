"""`longest` and `priority` on a simple graph of any size, free of random branches."""

from functools import lru_cache

import numpy as np

from engine.jit import Counts, Indices, inlined, keep_branch, keep_loops_plain, mask_of, pick
from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation.runtime.graph import Graph
from engine.simulation.runtime.paths import General

_PLACE_BITS = 24
_MOST_PADDING = 2


class Pairs(General):
    by_length: int
    # The graph's rows, padded, with the problem's edge numbers.
    starts: Counts
    partners: Indices
    edges: Indices

    @classmethod
    def suits(cls, problem: Problem, plan: Plan) -> bool:
        return problem.is_simple and plan.rule in ("longest", "priority")

    def set_up(self) -> None:
        super().set_up()
        self.by_length = self.rule.plan.rule == "longest"
        self.starts, self.partners, self.edges = _padded_rows(self.rule.graph)

    @inlined
    def _best_key(self, row: int) -> int:
        """The best partner's merit in the high bits, less its place for ties. 0 if none waits."""
        lengths, partners, best = self.rule.queues.lengths, self.partners, 0
        place, end = self.starts[row], self.starts[row + 1]
        if not self.by_length:
            for other in range(place, end):
                best = max(best, (mask_of(lengths[partners[other]] > 0) & 1 << _PLACE_BITS) - other)
            return best
        # Rows have an even length: two at a time halves the chain of comparisons.
        while place < end:
            one = lengths[partners[place]] << _PLACE_BITS
            two = (lengths[partners[place + 1]] << _PLACE_BITS) - 1
            best = max(best, max(one, two) - place)
            place += 2
        return best

    @inlined
    def decide(self, count: int) -> int:
        keep_loops_plain()
        rule, queues, none = self.rule, self.rule.queues, self.counters.m
        sums, groups, signs, threshold = queues.sums, queues.groups, queues.signs, queues.threshold
        at_threshold = queues.sums_at_threshold
        for s in range(count):
            arrived = row = rule.arrived[s]
            if threshold:
                level = sums[groups[arrived]]
                if at_threshold + (abs(level + signs[arrived]) >= threshold) > (abs(level) >= threshold):
                    keep_branch()
                    row += rule.graph.n
            best = self._best_key(row)
            found, place = mask_of(best > 0), -best & ((1 << _PLACE_BITS) - 1)
            # Either the arrival waits or its partner leaves: one queue changes.
            changed, change = pick(found, self.partners[place], arrived), found | 1
            queues.lengths[changed] += change
            rule.matched[s] = pick(found, self.edges[place], none)
            if threshold:
                level = sums[groups[changed]]
                moved = sums[groups[changed]] = level + change * signs[changed]
                at_threshold += (abs(moved) >= threshold) - (abs(level) >= threshold)
        queues.sums_at_threshold = at_threshold
        return count


@lru_cache(maxsize=32)
def _padded_rows(graph: Graph) -> tuple[Counts, Indices, Indices]:
    """Repeat each row's last entry up to an even length: a common one, if that saves mispredicted loops."""
    degrees = np.diff(graph.starts).reshape(2, -1)
    longest = degrees.max(axis=1, keepdims=True)
    worthwhile = longest <= degrees.mean(axis=1, keepdims=True) + _MOST_PADDING
    lengths = np.where(worthwhile & (degrees > 0), longest, degrees).ravel()
    lengths += lengths % 2
    starts, rows = np.append(0, np.cumsum(lengths)), np.repeat(np.arange(len(lengths)), lengths)
    kept = np.minimum(graph.starts[rows] + np.arange(len(rows)) - starts[rows], graph.starts[rows + 1] - 1)
    # One more entry, since the first is read even when there is none.
    partners, edges = (
        np.append(row[kept], np.int32(0)) for row in (graph.partners, graph.originals[graph.incident])
    )
    return starts, partners, edges
