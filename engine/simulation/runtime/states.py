"""Numbers the states of a memoryless rule as they are met, and asks the rule itself where each leads."""

import numpy as np
from numpy import int64, uint64

from engine.jit import Indices, Mutable, Struct, call, compiled, keep_loops_plain
from engine.simulation.runtime.rule import Rule


class States(Struct):
    """A hash table of queue lengths. State 0 is the one that the rule is in when the table is made."""

    rule: Rule
    count: Mutable
    capacity: int
    lengths: Indices  # A row for each state, and a spare one.
    totals: Indices
    indexed: Mutable
    buckets: Indices  # A state plus one, or 0.
    bucket_shift: int

    def __init__(self, rule: Rule, capacity: int) -> None:
        self.rule, self.count = rule.linked(), 1
        self.lengths = rule.queues.lengths[None].astype(np.int32)
        self.totals = self.lengths.sum(axis=1, dtype=np.int32)
        self.reserve(capacity)

    def reserve(self, capacity: int) -> None:
        self.lengths, self.totals = (enlarged(array, capacity + 1) for array in (self.lengths, self.totals))
        bits = (2 * capacity - 1).bit_length()
        # Probing never wraps round: the buckets past the last hash value can hold every state.
        self.buckets = np.zeros(2**bits + capacity + 1, dtype=np.int32)
        self.capacity, self.indexed, self.bucket_shift = capacity, 0, 64 - bits

    @compiled
    def follow(self, state: int, arrived: int) -> int:
        """The next state, which is added if new: there must be room. The match is in `rule.matched[0]`."""
        keep_loops_plain()
        rule, n, spare, total = self.rule, self.rule.graph.n, self.count, 0
        for i in range(n):
            rule.queues.add(i, self.lengths[state * n + i] - rule.queues.lengths[i])
        rule.arrived[0], rule.queues.have_jumped = arrived, 1
        call(rule, 1)
        for i in range(n):
            self.lengths[spare * n + i] = rule.queues.lengths[i]
            total += rule.queues.lengths[i]
        self.totals[spare] = total
        bucket = 0
        for unindexed in range(self.indexed, spare + 1):
            bucket = self._bucket_of(unindexed)
            if self.buckets[bucket] == 0:
                self.buckets[bucket] = unindexed + 1
        self.count = self.indexed = max(spare, self.buckets[bucket])
        return self.buckets[bucket] - 1

    @compiled
    def _bucket_of(self, state: int) -> int:
        """The bucket that holds an equal state, or the empty one where this one belongs."""
        keep_loops_plain()
        n, lengths, digest = self.rule.graph.n, self.lengths, uint64(0)
        for j in range(state * n, (state + 1) * n):
            digest = ((digest >> uint64(29)) ^ digest ^ uint64(lengths[j])) * uint64(0x9E3779B97F4A7C15)
        bucket: int = int64(digest >> uint64(self.bucket_shift))  # type: ignore[assignment]
        while self.buckets[bucket] > 0:
            other, differences = self.buckets[bucket] - 1, 0
            for i in range(n):
                differences |= lengths[other * n + i] ^ lengths[state * n + i]
            if differences == 0:
                break
            bucket += 1
        return bucket


def enlarged(array: np.ndarray, rows: int, filler: int = 0) -> np.ndarray:
    larger = np.full((rows, *array.shape[1:]), filler, dtype=array.dtype)
    larger[: len(array)] = array
    return larger
