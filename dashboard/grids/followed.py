"""The points that the user follows. They stay on their curves, wherever a progression stops."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from dashboard.editing.settings import Settings
from dashboard.grids.chooser import at
from dashboard.grids.declared import Declared
from engine.errors import InputError
from engine.policies import Policy

# A curve's number, and one of its points.
Place = tuple[int, Policy]


def point_key(curve: int, param: float | None) -> str:
    """What `Settings.followed` holds."""
    return str(curve) if param is None else f"{curve} {float(param)!r}"


def followed_in(settings: Settings, curves: Sequence[Declared], usual: int | None) -> list[Place]:
    """The user's choice. Without one, the `usual` curve; or the first, then any illustrative point."""
    places = _places(curves)
    if 0 <= settings.run < len(places):
        return [places[settings.run]]
    number, _, param = settings.followed.partition(" ")
    with suppress(ValueError, LookupError, InputError):
        curve = dict(enumerate(curves))[int(number)]
        policy = at(curve.grid[0], float(param) if param else None)
        if curve.progression or policy in curve.grid:
            return [(int(number), policy)]
    if usual is not None and curves[usual].grid:
        return [(usual, curves[usual].grid[0])]
    if not places:
        return []
    k, first = places[0]
    if progression := curves[k].progression:
        first = at(first, progression.coarse[:3][-1])
    illustrative = [
        (k, policy)
        for k, policy in places
        if policy.param and policy.kind.parameter and policy.param == policy.kind.parameter.illustrative
    ]
    return [(k, first), *illustrative[:1]]


def compared_in(settings: Settings, curves: Sequence[Declared]) -> Iterator[Place]:
    """The run that the Run tab compares with. It is known by its label."""
    for k, (grid, progression, _) in enumerate(curves):
        if progression and settings.against.startswith(f"{grid[0].name} ("):
            points = (*grid, *(at(grid[0], value) for value in progression.values))
            yield from ((k, policy) for policy in points if policy.label == settings.against)


def _places(curves: Sequence[Declared]) -> list[Place]:
    return [(k, policy) for k, curve in enumerate(curves) for policy in curve.grid]
