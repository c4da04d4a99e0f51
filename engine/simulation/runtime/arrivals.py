"""Random streams. Each number is a function of a key and the step, so chunks and threads change none."""

import hashlib
from functools import lru_cache
from math import ceil
from typing import Any

import numpy as np
from numpy import int64, uint64

from engine.jit import Indices, Kernel, Mutable, Struct, Words, inlined
from engine.problem import Problem


def stream_key(seed: int, stream: str) -> int:
    """The key of one of a seed's independent streams."""
    digest = hashlib.blake2b(f"{stream} {seed}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little", signed=True)


@inlined
def word(key: int, step: int) -> Any:
    """Output `step` of SplitMix64 (Steele, Lea and Flood, 2014), without its last fold of the low bits."""
    bits = uint64(key) + uint64(step) * uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    return (bits ^ (bits >> uint64(27))) * uint64(0x94D049BB133111EB)


class Chance(Struct):
    """A rule's own stream, for its random choices or for marking arrivals."""

    key: int
    has_marks: int
    mark_below: int  # An arrival is marked if 63 random bits are at most this.

    def __init__(self, seed: int, stream: str, marking: float | None) -> None:
        self.key, self.has_marks = stream_key(seed, stream), marking is not None
        self.mark_below = ceil((marking or 0) * 2**63) - 1

    @inlined
    def uniform(self, step: int) -> Any:
        return int64(word(self.key, step) >> uint64(11)) * 2.0**-53

    @inlined
    def luck(self, step: int) -> Any:
        """63 random bits."""
        return int64(word(self.key, step) >> uint64(1))

    @inlined
    def marked(self, i: int, step: int) -> Any:
        """The class that an item of class i has in the marked graph."""
        return 2 * i + (self.luck(step) <= self.mark_below)


class Arrivals(Kernel):
    """The arriving classes, fixed by the rates and the seed. Its kernel fills `drawn` from `clock` on."""

    key: int
    column_shift: int
    cutoffs: Words
    choices: Indices
    chance: Chance
    clock: Mutable
    drawn: Indices

    def __init__(self, problem: Problem, seed: int, chance: Chance, drawn: Indices) -> None:
        self.key, self.chance, self.drawn = stream_key(seed, "arrivals"), chance, drawn
        self.problem = problem
        self.column_shift, self.cutoffs, self.choices = alias_table(problem)

    @inlined
    def at(self, step: int, has_marks: int) -> Any:
        """Walker's alias method: the top bits name a column, whose cutoff decides between two classes."""
        bits = word(self.key, step)
        column = int64(bits >> uint64(self.column_shift))
        i: Any = int64(self.choices[2 * column + (bits >= self.cutoffs[column])])
        return self.chance.marked(i, step) if has_marks else i

    def kernel(self, count: int) -> int:
        start = self.clock
        for s in range(count):
            self.drawn[s] = self.at(start + s, self.chance.has_marks)
        return count


@lru_cache(maxsize=32)
def alias_table(problem: Problem) -> tuple[int, Words, Indices]:
    """The shift, cutoffs and choices that give each class its share of the 2⁶⁴ words, by Vose's method."""
    bits = max((problem.n - 1).bit_length(), 1)
    columns, height = 2**bits, 2 ** (64 - bits)
    words = [2**64 * rate // problem.total_rate for rate in problem.rates] + [0] * (columns - problem.n)
    words[words.index(max(words))] += 2**64 - sum(words)
    cutoffs = [column * height for column in range(columns)]
    choices = [[column, column] for column in range(columns)]
    short = [column for column in range(columns) if words[column] < height]
    tall = [column for column in range(columns) if words[column] > height]
    while short:
        column, donor = short.pop(), tall.pop()
        cutoffs[column] += words[column]
        choices[column][1] = donor
        words[donor] -= height - words[column]
        if words[donor] != height:
            (short if words[donor] < height else tall).append(donor)
    return 64 - bits, np.array(cutoffs, dtype=np.uint64), np.array(choices, dtype=np.int32)
