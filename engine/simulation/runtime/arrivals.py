"""Who arrives at each step."""

from typing import Any

import numpy as np
from numpy import int64, uint64

from engine.jit import Indices, Kernel, Mutable, Words, inlined
from engine.problem import Problem
from engine.simulation.runtime.chance import Chance, stream_key, word
from engine.simulation.runtime.departures import Departures
from engine.work.kept import kept


class Arrivals(Kernel):
    """The arriving classes, fixed by the rates and the seed. Its kernel fills `drawn` from `clock` on."""

    key: int
    column_shift: int
    cutoffs: Words
    choices: Indices
    chance: Chance
    departures: Departures  # Of the true problem, which a rule planned for other rates does not know.
    clock: Mutable
    drawn: Indices

    def __init__(self, problem: Problem, seed: int, chance: Chance, drawn: Indices) -> None:
        self.key, self.chance, self.drawn = stream_key(seed, "arrivals"), chance, drawn
        self.departures = Departures(problem, seed)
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


@kept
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
