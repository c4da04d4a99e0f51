"""The rank, a basis and the left kernel of an integer matrix of any shape."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.analysis.linear.elimination import Elimination, TooDense
from engine.analysis.linear.lifting import sparse_matrix
from engine.analysis.linear.square import Square
from engine.analysis.linear.vectors import Column, Exact, Sparse, add_multiple, integers, weigh
from engine.work.cancel import checkpoint

FILL_BUDGET = 300_000


class Span:
    """By elimination if the matrix stays sparse; if not, floats pick independent rows, then a proof."""

    def __init__(self, columns: Sequence[Column], height: int) -> None:
        self._columns, self._height = columns, height
        self._factors: Elimination | None = None
        try:
            self._factors = Elimination(columns, height, FILL_BUDGET)
        except TooDense:
            if not self._prove_rank():
                self._factors = Elimination(columns, height)
        self.rank: int = len(self._rows) if self._factors is None else self._factors.rank

    def left_kernel(self) -> Iterator[Sparse]:
        """A basis of the `y` that are orthogonal to every column."""
        if self._factors is not None:
            return self._factors.left_kernel()
        return (self._dependence(i) for i in sorted(set(range(self._height)).difference(self._rows)))

    def independent(self) -> list[int] | None:
        """Columns that form a basis, or None if finding them takes too long."""
        return None if self._factors is None else self._factors.independent

    def _prove_rank(self) -> bool:
        matrix = sparse_matrix(self._columns, self._height)
        self._gram = (matrix @ matrix.T).tocsc()
        gram = self._gram.toarray().astype(float)
        self._rows = list(range(self._height))
        if _is_positive_definite(gram):
            return True
        self._rows = _independent_rows(gram)
        if not _is_positive_definite(gram[np.ix_(self._rows, self._rows)]):
            return False
        return len(self._rows) == len(self._columns) or all(map(self._annihilates, self.left_kernel()))

    def _dependence(self, i: int) -> Sparse:
        """Row `i` less its projection on the independent rows."""
        place = {row: k for k, row in enumerate(self._rows)}

        def column(j: int) -> dict[int, int]:
            start, end = self._gram.indptr[j : j + 2]
            entries = zip(
                self._gram.indices[start:end].tolist(), self._gram.data[start:end].tolist(), strict=True
            )
            return {place[row]: entry for row, entry in entries if row in place}

        weights = Square([column(j) for j in self._rows]).solve(column(i)) if column(i) else {}
        return {i: 1} | {self._rows[k]: -weight for k, weight in weights.items()}

    def _annihilates(self, weights: Sparse) -> bool:
        return not any(weigh(self._columns, integers(weights.get(i, 0) for i in range(self._height))[0]))


def least_norm_weights(columns: Sequence[Column], height: int, target: Mapping[int, Exact]) -> Sparse | None:
    """A `y` with `MMᵀy = target`, so that `Mᵀy` is the shortest solution of `Mx = target`; None if none."""
    gram: list[Sparse] = [{} for _ in range(height)]
    for column in columns:
        for i, entry in column.items():
            add_multiple(gram[i], entry, column)
    # Each vector of the left kernel has a first row of its own, which the other rows determine.
    spare = {next(iter(weights)) for weights in Span(columns, height).left_kernel()}
    rows = [i for i in range(height) if i not in spare]
    place = {i: k for k, i in enumerate(rows)}
    square = Square([{place[k]: int(a) for k, a in gram[i].items() if k in place} for i in rows])
    solved = square.solve({place[i]: value for i, value in target.items() if i in place})
    weights = {rows[k]: weight for k, weight in solved.items()}
    met = all(sum(a * weights.get(k, 0) for k, a in gram[i].items()) == target.get(i, 0) for i in spare)
    return weights if met else None


def _is_positive_definite(gram: NDArray[np.float64]) -> bool:
    """A proof: the shift exceeds all that rounding can add in a Cholesky factorisation, `n·u·trace`."""
    checkpoint()
    shift = 8 * (len(gram) + 2) * np.finfo(float).eps * np.trace(gram)
    try:
        np.linalg.cholesky(gram - shift * np.eye(len(gram)))
    except np.linalg.LinAlgError:
        return False
    return True


def _independent_rows(gram: NDArray[np.float64]) -> list[int]:
    """Cholesky with pivoting, a row at a time so that it can be cancelled."""
    factor, left = np.zeros_like(gram), gram.diagonal().copy()
    rows: list[int] = []
    while left.max() > 1e-7:
        checkpoint()
        i, k = int(left.argmax()), len(rows)
        factor[k] = (gram[i] - factor[:k, i] @ factor[:k]) / np.sqrt(left[i])
        left -= factor[k] ** 2
        left[i] = 0
        rows.append(i)
    return sorted(rows)
