"""The most even point of a bounded affine family."""

from collections.abc import Sequence
from fractions import Fraction

from engine.analysis.linear.program import Program
from engine.analysis.linear.vectors import ZERO, Column, Exact, Sparse, add_multiple, integers
from engine.problem import Vector


def leximin(start: Sequence[Exact], directions: Sequence[Column], rounds: int) -> tuple[Vector, Vector]:
    """Among `start + Σ w·direction`, the point whose smallest entry is largest, then the next; and its `w`.

    That point is unique, so it has every symmetry of the family and moves continuously with `start`.
    Entries that cannot move are left out of the comparison. Each round settles at least one more
    direction; with too few `rounds`, only the smallest entries are as large as can be.

    >>> [int(entry) for entry in leximin([0, 4, 1], [{0: 1, 1: -1}], 1)[0]]
    [2, 2, 1]
    """
    size = len(start)
    # Each `w` is appended as one more entry, so it is updated with the rest but never compared.
    point = [*map(Fraction, start), *[ZERO] * len(directions)]
    free: list[Column] = [{**direction, size + k: 1} for k, direction in enumerate(directions)]
    for _ in range(rounds):
        if not free:
            break
        # The dual program: weights on the entries that sum to 1 and that no direction changes.
        columns: dict[int, dict[int, int]] = {}
        for k, direction in enumerate(free):
            for j, entry in direction.items():
                columns.setdefault(j, {len(free): 1})[k] = entry
        moving = sorted(j for j in columns if j < size)
        program = Program([columns[j] for j in moving], [0] * len(free) + [1])
        best = program.maximize({place: -point[j] for place, j in enumerate(moving)})
        steps, scale = integers(best.prices[:-1])
        for j in columns:
            shift = sum(steps[k] * entry for k, entry in columns[j].items() if k < len(free))
            point[j] += Fraction(shift, scale) if shift else ZERO
        if rounds > 1:
            for place in best.point:
                free = _holding(free, moving[place])
    return tuple(point[:size]), tuple(point[size:])


def _holding(directions: list[Column], j: int) -> list[Column]:
    """A basis of the combinations that leave entry `j` alone."""
    movers = [direction for direction in directions if j in direction]
    kept = [direction for direction in directions if j not in direction]
    for direction in movers[1:]:
        combined: Sparse = dict(direction)
        add_multiple(combined, Fraction(-direction[j], movers[0][j]), movers[0])
        kept.append(dict(zip(combined, integers(combined.values())[0], strict=True)))
    return kept
