"""A set of small numbers that can be run through in the time of its size."""

import numpy as np

from engine.jit import Indices, Mutable, Struct, inlined


class Shortlist(Struct):
    """Its members are `items[:count]`. To run through it, take `restart()` of them and `keep` each or not."""

    items: Indices
    has: Indices
    count: Mutable

    def __init__(self, size: int, full: bool) -> None:
        self.items, self.has = np.arange(size + 1, dtype=np.int32), np.full(size, full, dtype=np.int32)
        self.count = size * full

    @inlined
    def add(self, item: int, wanted: int) -> None:
        count = self.count
        self.items[count], self.count = item, count + (wanted > self.has[item])
        self.has[item] |= wanted

    @inlined
    def restart(self) -> int:
        count, self.count = self.count, 0
        return count

    @inlined
    def keep(self, item: int, wanted: int) -> None:
        self.items[self.count], self.has[item] = item, wanted
        self.count += wanted
