"""The values and the stationary law of fixed decisions, by BiCGSTAB over Gauss–Seidel sweeps.

Both systems are singular as they stand. A term that ties them to the empty state makes them regular.
"""

import numpy as np

from engine.decisions.leaving import Leaving
from engine.jit import Indices, Kernel, Reals, inlined
from engine.work.budget import Meter

# What is left of a residual. Values can be rough, since the decisions are about to change.
_VALUES_LEFT, _LAW_LEFT = 0.1, 1e-9
_TIE = 0.25
_MOST_STEPS = 400
_VALUES, _LAW = 0, 1


class Evaluation(Kernel):
    n: int
    size: int
    shares: Reals
    following: Indices
    leaving: Leaving
    given: Reals
    swept: Reals  # A rough solution for the right-hand side `given`.
    image: Reals  # The system's matrix times `swept`.

    def __init__(self, shares: Reals, following: Indices, leaving: Leaving, meter: Meter) -> None:
        self.size, self.n = following.shape
        self.shares, self.following, self.leaving, self._meter = shares, following, leaving, meter
        self.linked()

    def correction(self, residuals: Reals) -> tuple[Reals, float]:
        """What to add to the values, and to the mean cost of a step, to remove most of these residuals."""
        change = self._solve(_VALUES, residuals, _VALUES_LEFT)
        return change - change[0], _TIE * float(change[0])

    def law(self) -> Reals:
        """Each state's probability: exactly 0 for those that the empty state never leads to."""
        source = np.zeros(self.size)
        source[0] = _TIE
        law = np.maximum(self._solve(_LAW, source, _LAW_LEFT), 0)
        return law / law.sum()  # type: ignore[no-any-return]

    def _solve(self, system: int, residual: Reals, shrink: float) -> Reals:
        shadow = np.random.default_rng(0).random(self.size)
        solution, direction, image = np.zeros((3, self.size))
        least, best = _dot(residual, residual), solution
        goal, rho, alpha, omega = shrink**2 * least, 1.0, 1.0, 1.0
        price = 3e-5 + self.size * (2e-8 + 4e-9 * (self.n + self.leaving.classes))
        for _ in range(_MOST_STEPS):
            self._meter.spend(price)
            try:
                previous, rho = rho, _dot(shadow, residual)
                direction = residual + rho / previous * alpha / omega * (direction - omega * image)
                step, image = self._sweep(system, direction)
                alpha = rho / _dot(shadow, image)
            except ZeroDivisionError:
                break
            residual = residual - alpha * image
            smoothing, pushed = self._sweep(system, residual)
            omega = _dot(pushed, residual) / (_dot(pushed, pushed) or 1.0)
            solution = solution + alpha * step + omega * smoothing
            residual -= omega * pushed
            if (left := _dot(residual, residual)) < least:
                least, best = left, solution
            if not left > goal:
                break
        return best

    def _sweep(self, system: int, given: Reals) -> tuple[Reals, Reals]:
        self.given, self.swept, self.image = given, np.zeros(self.size), np.empty(self.size)
        self.run(system)
        return self.swept, self.image

    def kernel(self, count: int) -> int:
        """One sweep up the states and one down, of the system `count`."""
        size, given, swept, image = self.size, self.given, self.swept, self.image
        leaving = self.leaving
        if count == _VALUES:
            for turn in range(2 * size):
                state = min(turn, 2 * size - 1 - turn)
                swept[state] = given[state] + self._expected(state)
                if leaving.classes:
                    swept[state] /= leaving.pace(state)
            for state in range(size):
                image[state] = leaving.pace(state) * swept[state] - self._expected(state) + _TIE * swept[0]
            return count
        # Mass is pushed forward, which needs no table of predecessors. `image` holds what is yet to move.
        total = 0.0
        for state in range(size):
            image[state] = given[state]
        for turn in range(2 * size):
            state = min(turn, 2 * size - 1 - turn)
            mass, image[state] = image[state], 0.0
            if mass != 0:
                if leaving.classes:
                    mass /= leaving.pace(state)
                    leaving.push(state, mass, image)
                swept[state] += mass
                total += mass
                for i in range(self.n):
                    image[self.following[state * self.n + i]] += self.shares[i] * mass
        for state in range(size):
            image[state] = given[state] - image[state]
        image[0] += _TIE * total
        return count

    @inlined
    def _expected(self, state: int) -> float:
        mean = self.leaving.expected(state, self.swept)
        for i in range(self.n):
            mean += self.shares[i] * self.swept[self.following[state * self.n + i]]
        return mean


def _dot(left: Reals, right: Reals) -> float:
    """Not through BLAS, whose threads stall beside running simulations."""
    return float(np.einsum("i,i", left, right))
