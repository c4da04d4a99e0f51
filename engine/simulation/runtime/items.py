"""The waiting items of a run with a clock: each class's in order of arrival, and all of them by deadline.

Deadlines are on a timing wheel (Varghese and Lauck, 1987), so no operation depends on how many items wait.
"""

import numpy as np

from engine.jit import Indices, Mutable, Reals, Struct, inlined

MAX_ITEMS = 2**21  # At 36 bytes each.
_FIRST_ITEMS = 1024
_BUCKETS = 2**15
_ARRIVALS_A_BUCKET = 4
_LAST_BUCKET = 2.0**62


class Items(Struct):
    """Nodes 0 to n − 1 close each class's ring, and never arrive. Node n ends each bucket's list."""

    n: int
    classes: Indices
    arrivals: Reals
    deadlines: Reals
    younger: Indices  # In the ring. For a spare node, the next spare, or −1.
    older: Indices
    spare: Mutable
    # Each bucket's first node, then each node's follower in its bucket; and the slot that holds each node.
    slots: Indices
    held_in: Indices
    buckets_per_time: float
    bucket: Mutable  # Those before it hold nothing that is due.
    next_look: Reals  # One number: no deadline comes before it.

    def __init__(self, n: int, total_rate: float) -> None:
        self.n, self.buckets_per_time, self.next_look = n, total_rate / _ARRIVALS_A_BUCKET, np.zeros(1)
        self.classes, self.held_in = np.zeros((2, n + 1), dtype=np.int32)
        self.arrivals, self.deadlines = np.full((2, n + 1), np.inf)
        self.younger, self.older = np.tile(np.arange(n + 1, dtype=np.int32), (2, 1))
        self.slots = np.full(_BUCKETS + n + 1, n, dtype=np.int32)
        self.grow()

    def grow(self) -> str | None:
        """When there is no spare node. At the memory cap it says so instead."""
        size = len(self.classes)
        held = size - self.n - 1
        if held >= MAX_ITEMS:
            return f"Stopped at the memory cap of {MAX_ITEMS:,} waiting items: the queues keep growing."
        more = min(max(3 * held, _FIRST_ITEMS), MAX_ITEMS - held)
        for name in ("classes", "arrivals", "deadlines", "younger", "older", "slots", "held_in"):
            setattr(self, name, np.pad(getattr(self, name), (0, more)))
        self.younger[size:], self.spare = np.append(np.arange(size + 1, size + more), -1), size
        return None

    @inlined
    def oldest(self, i: int) -> float:
        """When the oldest item of class i arrived, or infinity."""
        return self.arrivals[self.younger[i]]

    @inlined
    def add(self, i: int, now: float, deadline: float) -> None:
        node, last = self.spare, self.older[i]
        self.spare = self.younger[node]
        self.classes[node], self.arrivals[node], self.deadlines[node] = i, now, deadline
        self.younger[last], self.older[node], self.younger[node], self.older[i] = node, last, i, node
        slot = self._bucket_of(deadline) & _BUCKETS - 1
        follower = self.slots[slot]
        self.slots[slot], self.slots[_BUCKETS + node] = node, follower
        self.held_in[node], self.held_in[follower] = slot, _BUCKETS + node
        self.next_look[0] = min(self.next_look[0], deadline)

    @inlined
    def remove(self, node: int) -> None:
        """Its class and times can still be read until the next `add`."""
        younger, older = self.younger[node], self.older[node]
        self.younger[older], self.older[younger] = younger, older
        slot, follower = self.held_in[node], self.slots[_BUCKETS + node]
        self.slots[slot], self.held_in[follower] = follower, slot
        self.younger[node], self.spare = self.spare, node

    @inlined
    def overdue(self, now: float) -> int:
        """Any item whose deadline is before `now`, or −1. Call it only once `now` is past `next_look`."""
        last = self._bucket_of(now)
        self.bucket = max(self.bucket, last - _BUCKETS)
        while True:
            node, earliest = self.slots[self.bucket & _BUCKETS - 1], np.inf
            while node != self.n:
                if self.deadlines[node] < now:
                    return node
                node, earliest = self.slots[_BUCKETS + node], min(earliest, self.deadlines[node])
            if self.bucket >= last:
                self.next_look[0] = min(earliest, (last + 1) / self.buckets_per_time)
                return -1
            self.bucket += 1

    @inlined
    def _bucket_of(self, time: float) -> int:
        return int(min(time * self.buckets_per_time, _LAST_BUCKET))
