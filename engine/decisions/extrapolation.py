"""What lies past the region's edge: what one more item would cost there, and how likely it is."""

import numpy as np

from engine.decisions.choices import Choices
from engine.decisions.region import OUTSIDE, Region
from engine.jit import Kernel, Reals

# Where a match seems better, the region still grows as if this share of arrivals waited: a wait that is
# never looked into would seem bad for ever. A small region can afford to look further.
_LEAST_EXPLORATION, _MOST_EXPLORATION = 0.003, 0.3
_CHEAP_STATES = 600
_OTHER_MATCH = 0.1  # The same for a state with one item fewer, where another match would lead.


class Extrapolation(Kernel):
    """Measures the region's slopes and odds. Where it can't, it takes the largest with one item fewer."""

    region: Region
    shares: Reals
    margins: Reals

    def __init__(self, region: Region, shares: Reals) -> None:
        self.region, self.shares = region, shares
        self.linked()

    def measure(self, choices: Choices, law: Reals) -> None:
        self.region.likelihoods, self.margins = law.copy(), choices.margins
        self.run(len(law))
        exploration = _MOST_EXPLORATION * min(_CHEAP_STATES / len(law), 1) ** 2
        self.region.odds *= np.where(choices.margins < 0, 1, max(exploration, _LEAST_EXPLORATION))

    def kernel(self, count: int) -> int:
        region, n, law = self.region, self.region.n, self.region.likelihoods
        for state in range(count):
            for i in range(n):
                at, slope, odds = state * n + i, -np.inf, self.shares[i]
                for j in range(n):
                    lower = region.below[state * n + j]
                    if lower != OUTSIDE:
                        slope = max(slope, region.slopes[lower * n + i])
                        odds = max(odds, region.odds[lower * n + i])
                above = region.above[at]
                if above != OUTSIDE:
                    slope = region.values[above] - region.values[state]
                    if self.margins[at] < 0 and law[state] > 0:
                        odds = min(law[above] / law[state], 1.0)
                if above != OUTSIDE or state > 0:
                    region.slopes[at] = slope
                region.odds[at] = odds
        for state in range(count - 1, 0, -1):
            for j in range(n):
                lower = region.below[state * n + j]
                if lower != OUTSIDE:
                    law[lower] = max(law[lower], _OTHER_MATCH * law[state])
        return count
