"""The polytope as the page draws it: kernel coordinates, the chosen axes, and the shape on them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from dashboard.editing.settings import Settings
from dashboard.polytope.axes import Axis, opening_plane, rank, read_axes
from engine.analysis import Coordinates, Shape, ShapePoint, analyze, coordinates, inside, shape
from engine.analysis.picture import projection
from engine.errors import InputError
from engine.problem import Problem, Vector

# Naming a vertex takes the list of them all, which is not worth waiting for in higher dimensions.
MOST_NAMED_DIMENSIONS = 9
MOST_INNER_VERTICES = 100


@dataclass(frozen=True)
class Viewpoint:
    """The settings that change the picture of a polytope."""

    tree: int
    origin: str
    axes: tuple[str, ...]
    slice: bool
    through: tuple[str, ...]
    opened: Problem | None  # The problem as opened, which picks the default axes. None means kernel axes.

    @classmethod
    def of(cls, settings: Settings, opened: Problem | None = None) -> "Viewpoint":
        through = settings.probe if settings.slice else ()
        axes = settings.plane or tuple(f"alpha:{axis}" for axis in settings.axes)
        return cls(abs(settings.tree), settings.origin, axes, settings.slice, through, opened)


@dataclass(frozen=True, eq=False)
class Geometry:
    problem: Problem
    viewpoint: Viewpoint
    coordinates: Coordinates | None
    axes: tuple[Axis, ...] = ()
    mode: str = "whole"  # Or "projection" or "slice", when the axes leave a dimension out.
    shape: Shape | None = None
    best_reward: Fraction | None = None
    vertex_names: Mapping[Vector, str] = field(default_factory=dict)
    inner: tuple[ShapePoint, ...] = ()

    @property
    def kernel_axes(self) -> list[int] | None:
        """The axes' indices, if they are all kernel coordinates."""
        indices = [axis.kernel for axis in self.axes if axis.kernel is not None]
        return indices if len(indices) == len(self.axes) else None

    def position(self, solution: Vector) -> tuple[float, ...]:
        return tuple(axis.at(solution) for axis in self.axes)

    def place(self, rates: Sequence[float]) -> list[float]:
        """Where measured rates, of the edges and then the exits, fall on the chosen axes."""
        if self.coordinates is None or not self.axes:
            return []
        alpha = self.coordinates.locate(rates) if any(a.kernel is not None for a in self.axes) else ()
        return [a.measured(rates) if a.kernel is None else float(alpha[a.kernel]) for a in self.axes]


def find_geometry(problem: Problem, viewpoint: Viewpoint) -> Iterator[Geometry]:
    frame = coordinates(problem, viewpoint.tree, viewpoint.origin) if problem.n else None  # type: ignore[arg-type]
    if frame is None:
        yield Geometry(problem, viewpoint, None)
        return
    dimension = len(frame.basis.vectors)
    analysis = analyze(problem)
    optimum = analysis.optimum
    geometry = _outlined(Geometry(problem, viewpoint, frame, _axes(frame, viewpoint)), frame)
    geometry = replace(geometry, best_reward=optimum.reward if optimum else None)
    target = [] if optimum is None or optimum.flat else [(optimum.rates, optimum.bijective)]
    yield _with_vertices(geometry, target)
    if dimension <= MOST_NAMED_DIMENSIONS:
        vertices = analysis.vertices.items
        names = {vertex.rates: vertex_name(k) for k, vertex in enumerate(vertices)}
        few = [(v.rates, v.bijective) for v in vertices] if len(vertices) <= MOST_INNER_VERTICES else []
        yield _with_vertices(replace(geometry, vertex_names=names), target, few)


def _axes(frame: Coordinates, viewpoint: Viewpoint) -> tuple[Axis, ...]:
    if chosen := read_axes(frame, viewpoint.axes):
        return chosen
    dimension = len(frame.basis.vectors)
    opened = viewpoint.opened and viewpoint.opened.with_exits
    if dimension > 3 and opened and opened.edges == frame.problem.edges and not viewpoint.slice:
        return read_axes(frame, opening_plane(frame, opened))
    return read_axes(frame, (f"alpha:{axis}" for axis in range(dimension if dimension <= 3 else 2)))


def _outlined(geometry: Geometry, frame: Coordinates) -> Geometry:
    problem, viewpoint, axes, kernel = (
        geometry.problem,
        geometry.viewpoint,
        geometry.axes,
        geometry.kernel_axes,
    )
    dimension = len(frame.basis.vectors)
    whole = len(axes) == dimension and rank(frame.basis, axes) == dimension
    if kernel is not None and viewpoint.slice and not whole:
        probe = probe_rates(problem, viewpoint.through)
        outline = shape(frame, kernel, "slice", frame.to_kernel(probe) if probe else None)
        return replace(geometry, mode="slice", shape=outline)
    if kernel is not None:
        outline = shape(frame, kernel)
    elif analyze(problem).feasible:
        outline = projection(frame.problem, [axis.weights for axis in axes], geometry.position)
    else:
        outline = None
    return replace(geometry, mode="whole" if whole else "projection", shape=outline)


def _with_vertices(
    geometry: Geometry, target: list[tuple[Vector, bool]], others: Sequence[tuple[Vector, bool]] = ()
) -> Geometry:
    """Add the vertices that a projection hides inside its outline. Among several, the target wins."""
    outline = geometry.shape
    if outline is None or geometry.mode != "projection":
        return geometry

    def placed(vertices: Sequence[tuple[Vector, bool]]) -> dict[tuple[float, ...], ShapePoint]:
        points = (
            ShapePoint(geometry.position(rates), rates, True, bijective) for rates, bijective in vertices
        )
        return {point.position: point for point in points}

    shown = placed(others) | {corner.position: corner for corner in outline.points} | placed(target)
    corners = tuple(shown.pop(corner.position, corner) for corner in outline.points)
    return replace(geometry, shape=replace(outline, points=corners), inner=tuple(shown.values()))


def vertex_name(index: int) -> str:
    return f"V{index + 1}"


def probe_rates(problem: Problem, probe: tuple[str, ...]) -> Vector | None:
    """The probe's exact rates, or None if there is none or it is no point of this polytope."""
    if problem.patience:  # `steer` refuses it.
        return None
    # Not `exact`: these are results, whose fractions may be longer than anything typed.
    if len(probe) != problem.m or not all(part.isdecimal() for rate in probe for part in rate.split("/", 1)):
        return None
    try:
        rates = tuple(map(Fraction, probe))
        return rates if rates and inside(problem, rates) else None
    except (InputError, ZeroDivisionError):
        return None
