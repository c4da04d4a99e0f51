"""Maximum flows in exact integers. Sets of nodes are bit masks, which keeps dense graphs quick."""

from collections.abc import Iterator
from copy import copy
from itertools import pairwise
from typing import Self

from engine.work.cancel import checkpoint


def members(mask: int) -> Iterator[int]:
    while mask:
        node = mask.bit_length() - 1
        mask ^= 1 << node
        yield node


class Network:
    """A residual network. An arc that is open but has no entry in `_room` is unlimited."""

    def __init__(self, size: int) -> None:
        self._heads, self._tails = [0] * size, [0] * size
        self._room: dict[tuple[int, int], int] = {}

    def copy(self) -> Self:
        twin = copy(self)
        twin._heads, twin._tails, twin._room = list(self._heads), list(self._tails), dict(self._room)
        return twin

    def open(self, tail: int, head: int, room: int | None = None) -> None:
        self._heads[tail] |= 1 << head
        self._tails[head] |= 1 << tail
        if room is not None:
            self._room[tail, head] = room

    def room(self) -> dict[tuple[int, int], int]:
        """What is left of each limited arc."""
        return self._room

    def push(self, source: int, sink: int, most: int) -> int:
        """Send as much as fits, up to `most`, by Dinic's method; return how much."""
        sent = 0
        while sent < most and (levels := self._levels(source, self._heads, 1 << sink))[-1] >> sink & 1:
            path = [sink]
            while path and sent < most:
                if path[-1] == source:
                    sent += self._augment(path, most - sent)
                    path = [sink]
                elif earlier := self._tails[path[-1]] & levels[-1 - len(path)]:
                    path.append(earlier.bit_length() - 1)
                else:
                    levels[-len(path)] ^= 1 << path.pop()
        return sent

    def reached(self, start: int, backward: bool = False) -> int:
        """The nodes that `start` reaches, or that reach it."""
        return sum(self._levels(start, self._tails if backward else self._heads, 0))

    def _levels(self, start: int, arcs: list[int], goal: int) -> list[int]:
        checkpoint()
        levels = [1 << start]
        seen = levels[0]
        while levels[-1] and not seen & goal:
            following = 0
            for node in members(levels[-1]):
                following |= arcs[node]
                if following & goal:
                    break
            levels.append(following & ~seen)
            seen |= following
        return levels

    def _augment(self, backward_path: list[int], most: int) -> int:
        checkpoint()
        room = self._room
        amount = min(most, *(room.get((tail, head), most) for head, tail in pairwise(backward_path)))
        for head, tail in pairwise(backward_path):
            if (head, tail) in room or not self._heads[head] >> tail & 1:
                self.open(head, tail, room.get((head, tail), 0) + amount)
            if (tail, head) in room:
                room[tail, head] -= amount
                if not room[tail, head]:
                    del room[tail, head]
                    self._heads[tail] ^= 1 << head
                    self._tails[head] ^= 1 << tail
        return amount
