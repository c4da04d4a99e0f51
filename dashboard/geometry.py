"""The polytope as the page draws it: kernel coordinates, the chosen axes, and the shape on them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from dashboard.settings import Settings
from engine.analysis import Coordinates, Shape, ShapePoint, analyze, coordinates, inside, shape
from engine.errors import InputError
from engine.problem import Problem, Vector

# Naming a vertex takes the list of them all, which is not worth waiting for in higher dimensions.
MOST_NAMED_DIMENSIONS = 9
MOST_INNER_VERTICES = 100


@dataclass(frozen=True)
class Lens:
    """The settings that change the picture of a polytope."""

    tree: int
    origin: str
    axes: tuple[int, ...]
    slice: bool
    through: tuple[str, ...]

    @classmethod
    def of(cls, settings: Settings) -> "Lens":
        through = settings.probe if settings.slice else ()
        return cls(abs(settings.tree), settings.origin, settings.axes, settings.slice, through)


@dataclass(frozen=True, eq=False)
class Geometry:
    problem: Problem
    lens: Lens
    coordinates: Coordinates | None
    axes: tuple[int, ...] = ()
    mode: str = "whole"  # Or "projection" or "slice", with fewer axes than the kernel has.
    shape: Shape | None = None
    best_reward: Fraction | None = None
    vertex_names: Mapping[Vector, str] = field(default_factory=dict)
    inner: tuple[ShapePoint, ...] = ()

    def place(self, rates: Sequence[float]) -> list[float]:
        """Where edge rates fall on the chosen axes."""
        if self.coordinates is None or not self.axes:
            return []
        alpha = self.coordinates.locate(rates)
        return [float(alpha[axis]) for axis in self.axes]


def find_geometry(problem: Problem, lens: Lens) -> Iterator[Geometry]:
    frame = coordinates(problem, lens.tree, lens.origin) if problem.n else None  # type: ignore[arg-type]
    if frame is None:
        yield Geometry(problem, lens, None)
        return
    dimension = len(frame.basis.vectors)
    axes = tuple(dict.fromkeys(axis for axis in lens.axes if 0 <= axis < dimension))[:3]
    axes = axes or tuple(range(dimension if dimension <= 3 else 2))
    mode = "whole" if len(axes) == dimension else "slice" if lens.slice else "projection"
    if mode == "slice":
        probe = probe_rates(problem, lens.through)
        outline = shape(frame, axes, "slice", frame.to_kernel(probe) if probe else None)
    else:
        outline = shape(frame, axes)
    analysis = analyze(problem)
    optimum = analysis.optimum
    geometry = Geometry(problem, lens, frame, axes, mode, outline, optimum.reward if optimum else None)
    target = [] if optimum is None or optimum.flat else [(optimum.rates, optimum.bijective)]
    yield _with_vertices(geometry, target)
    if dimension <= MOST_NAMED_DIMENSIONS:
        vertices = analysis.vertices.items
        names = {vertex.rates: vertex_name(k) for k, vertex in enumerate(vertices)}
        few = [(v.rates, v.bijective) for v in vertices] if len(vertices) <= MOST_INNER_VERTICES else []
        yield _with_vertices(replace(geometry, vertex_names=names), target, few)


def _with_vertices(
    geometry: Geometry, target: list[tuple[Vector, bool]], others: Sequence[tuple[Vector, bool]] = ()
) -> Geometry:
    """Add the vertices that a projection hides inside its outline. Among several, the target wins."""
    frame, outline = geometry.coordinates, geometry.shape
    if frame is None or outline is None or geometry.mode != "projection":
        return geometry

    def placed(vertices: Sequence[tuple[Vector, bool]]) -> dict[tuple[float, ...], ShapePoint]:
        points = (
            ShapePoint(
                tuple(float(frame.along(axis, rates)) for axis in geometry.axes), rates, True, bijective
            )
            for rates, bijective in vertices
        )
        return {point.position: point for point in points}

    shown = placed(others) | {corner.position: corner for corner in outline.points} | placed(target)
    corners = tuple(shown.pop(corner.position, corner) for corner in outline.points)
    return replace(geometry, shape=replace(outline, points=corners), inner=tuple(shown.values()))


def vertex_name(index: int) -> str:
    return f"V{index + 1}"


def probe_rates(problem: Problem, probe: tuple[str, ...]) -> Vector | None:
    """The probe's exact rates, or None if there is none or it is no point of this polytope."""
    # Not `exact`: these are results, whose fractions may be longer than anything typed.
    if len(probe) != problem.m or not all(part.isdecimal() for rate in probe for part in rate.split("/", 1)):
        return None
    try:
        rates = tuple(map(Fraction, probe))
        return rates if rates and inside(problem, rates) else None
    except (InputError, ZeroDivisionError):
        return None
