"""The stream of arrivals, which depends on the rates and the seed alone."""

import hashlib
from functools import lru_cache
from typing import Any

import numpy as np

from engine.problem import Problem


def stream_key(seed: int, stream: str) -> int:
    """The key of one of a seed's independent streams."""
    digest = hashlib.blake2b(f"{stream} {seed}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little", signed=True)


@lru_cache(maxsize=32)
def alias_table(problem: Problem) -> dict[str, Any]:
    """A ledger's fields that give each class its share of the 2⁶⁴ random words, by Vose's method."""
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
    return {
        "column_shift": 64 - bits,
        "cutoffs": np.array(cutoffs, dtype=np.uint64),
        "choices": np.array(choices, dtype=np.int32),
    }
