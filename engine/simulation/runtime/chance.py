"""Random streams. Each number is a function of a key and the step, so chunks and threads change none."""

import hashlib
from math import ceil
from typing import Any

from numpy import int64, uint64

from engine.jit import Struct, inlined


def stream_key(seed: int | str, stream: str) -> int:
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

    def __init__(self, seed: int | str, stream: str, marking: float | None) -> None:
        self.key, self.has_marks = stream_key(seed, stream), marking is not None
        self.mark_below = ceil((marking or 0) * 2**63) - 1

    @inlined
    def uniform(self, step: int) -> Any:
        return int64(word(self.key, step) >> uint64(11)) * 2.0**-53

    @inlined
    def random_bits(self, step: int) -> Any:
        """63 random bits."""
        return int64(word(self.key, step) >> uint64(1))

    @inlined
    def marked(self, i: int, step: int) -> Any:
        """The class that an item of class i has in the marked graph."""
        return 2 * i + (self.random_bits(step) <= self.mark_below)
