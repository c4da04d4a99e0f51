"""An exact solution from a float factorisation, a few bits at a time.

The method is Wan's numeric-symbolic refinement: the residual stays an exact vector of small integers,
and continued fractions turn the digits into fractions, which are then checked against the system.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.analysis.linear.vectors import Column, Exact, Sparse, divide, integers
from engine.work.cancel import checkpoint

_BITS = 20
_LARGEST_ENTRY = 2**20


def sparse_matrix(columns: Sequence[Column], height: int) -> Any:
    from scipy.sparse import csc_array

    entries = np.array([entry for column in columns for entry in column.values()], dtype=np.int64)
    rows = np.array([i for column in columns for i in column], dtype=np.int32)
    starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)
    return csc_array((entries, rows, starts), shape=(height, len(columns)))


def lift(columns: Sequence[Column], target: Mapping[int, Exact]) -> Sparse | None:
    """The solution of a square system, or None if the matrix is too ill-conditioned for floats."""
    from scipy.sparse.linalg import splu

    size = len(columns)
    if any(sum(map(abs, column.values())) > _LARGEST_ENTRY for column in columns):
        return None
    matrix = sparse_matrix(columns, size)
    try:
        solve = splu(matrix.astype(float)).solve
    except RuntimeError:
        return None
    goal, scale = integers(target.get(i, 0) for i in range(size))
    # By Hadamard's bound on the determinant, this many digits always suffice.
    enough = sum(sum(a * a for a in column.values()).bit_length() for column in columns) // _BITS + 8
    whole = max(abs(value) for value in goal).bit_length() // _BITS + 1
    signs, sizes = np.sign(np.array(goal, dtype=object)), np.abs(np.array(goal, dtype=object))
    digits, residual = np.zeros(size, dtype=object), np.zeros(size, dtype=np.int64)
    for place in range(1 - whole, 2 * enough):
        checkpoint()
        residual <<= _BITS
        if place <= 0:
            residual += (signs * ((sizes >> (-place * _BITS)) % 2**_BITS)).astype(np.int64)
        step = _rounded(solve, residual)
        if step is None:
            return None
        residual -= matrix @ step
        digits = (digits << _BITS) + step.astype(object)
        if place >= 4 and place & (place - 1) == 0:
            found = _fractions(digits.tolist(), place * _BITS)
            if found is not None and _solves(columns, *found, goal):
                return _reduced(found[0], found[1] * scale)
    return None


def _rounded(solve: Callable[..., NDArray[np.float64]], residual: NDArray[np.int64]) -> Any:
    step = np.rint(solve(residual.astype(float)))
    return step.astype(np.int64) if np.all(np.abs(step) < 2**41) and np.abs(residual).max() < 2**61 else None


def _fractions(digits: list[int], bits: int) -> tuple[list[int], int] | None:
    """Numerators and one denominator that are close to `digits / 2**bits`."""
    unit, most, denominator = 1 << bits, 1 << (bits // 2 - _BITS), 1
    for value in digits:
        checkpoint()
        rest = value * denominator % unit
        if min(rest, unit - rest) > denominator << _BITS:
            denominator *= Fraction(rest, unit).limit_denominator(most).denominator
            if denominator > most:
                return None
    return [(value * denominator + unit // 2) >> bits for value in digits], denominator


def _solves(columns: Sequence[Column], numerators: list[int], denominator: int, goal: list[int]) -> bool:
    missing = [value * denominator for value in goal]
    for column, numerator in zip(columns, numerators, strict=True):
        for i, entry in column.items():
            missing[i] -= entry * numerator
    return not any(missing)


def _reduced(numerators: list[int], denominator: int) -> Sparse:
    solution = {}
    for j, numerator in enumerate(numerators):
        checkpoint()
        if numerator:
            solution[j] = divide(numerator, denominator)
    return solution
