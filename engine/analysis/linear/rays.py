"""The extreme rays of a cone, by the double description method. Degeneracy costs it nothing."""

from collections.abc import Sequence

from engine.analysis.linear.vectors import primitive
from engine.work.cancel import checkpoint

Ray = list[int]

_MOST_PAIRS = 4_000_000
_MOST_ENTRIES = 2_000_000


def extreme_rays(generators: list[Ray], own_places: Sequence[int], most: int) -> list[Ray] | None:
    """The extreme rays of the non-negative vectors that the generators span; None if they are too many.

    Generator `k` must be positive at `own_places[k]`, where all the others are zero.
    """
    dimension, width = len(generators), len(generators[0])
    most = min(most, _MOST_ENTRIES // width)
    # With each ray goes a mask of the constraints so far that it meets with equality.
    rays, zeros = generators, [((1 << dimension) - 1) ^ (1 << k) for k in range(dimension)]
    waiting, done, pairs = set(range(width)).difference(own_places), dimension, 0
    while rays and (place := _next_constraint(rays, waiting)) is not None:
        above = [k for k, ray in enumerate(rays) if ray[place] > 0]
        below = [k for k, ray in enumerate(rays) if ray[place] < 0]
        pairs += len(above) * len(below)
        if pairs > _MOST_PAIRS:
            return None
        kept = [k for k, ray in enumerate(rays) if ray[place] >= 0]
        new_rays = [rays[k] for k in kept]
        new_zeros = [zeros[k] | (rays[k][place] == 0) << done for k in kept]
        holders = _holders(zeros, done)
        for high in above:
            checkpoint()
            mask = zeros[high]
            for low in [k for k in below if (mask & zeros[k]).bit_count() >= dimension - 2]:
                if _are_adjacent(mask & zeros[low], holders, len(rays)):
                    up, down = rays[high][place], -rays[low][place]
                    mixed = [down * a + up * b for a, b in zip(rays[high], rays[low], strict=True)]
                    new_rays.append(primitive(mixed))
                    new_zeros.append(mask & zeros[low] | 1 << done)
            if len(new_rays) > most:
                return None
        rays, zeros, done = new_rays, new_zeros, done + 1
    return rays


def _next_constraint(rays: list[Ray], waiting: set[int]) -> int | None:
    """Take the constraint that pairs the fewest rays, and drop those that all rays meet already."""
    pairs = {}
    for place in sorted(waiting):
        checkpoint()
        entries = [ray[place] for ray in rays if ray[place]]
        if below := sum(entry < 0 for entry in entries):
            pairs[place] = below * (len(entries) - below)
            if len(pairs) == 16:
                break
        else:
            waiting.remove(place)
    return min(pairs, key=pairs.__getitem__, default=None)


def _holders(zeros: list[int], constraints: int) -> list[int]:
    """For each constraint, a mask of the rays that meet it with equality."""
    rows = [f"{mask:0{constraints}b}" for mask in zeros]
    return [int("".join(bits), 2) for bits in zip(*rows, strict=True)][::-1]


def _are_adjacent(shared: int, holders: list[int], count: int) -> bool:
    """Two rays are adjacent when no third one meets all the equalities that they share."""
    face = (1 << count) - 1
    while shared:
        constraint = shared.bit_length() - 1
        shared ^= 1 << constraint
        face &= holders[constraint]
    return face.bit_count() == 2
