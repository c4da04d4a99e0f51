from fractions import Fraction
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import ConvexHull

from engine.analysis import Analysis, analyze, coordinates, shape
from engine.catalogue import family
from engine.errors import InputError
from tests import known
from tests.engine.analysis import oracle
from tests.engine.analysis.oracle import problems, seeded, stabilizable_problems


def hull_corners(points):
    """By Qhull, within the points' own affine hull."""
    points = sorted(set(points))
    dimension = oracle.affine_dimension(points)
    if dimension <= 1:
        return {points[0], points[-1]}
    spread = np.array(points, dtype=float) - np.array(points[0], dtype=float)
    return {points[k] for k in ConvexHull(spread @ np.linalg.svd(spread)[2][:dimension].T).vertices}


def on_axes(frame, axes, rates):
    alpha = frame.to_kernel(rates)
    return tuple(alpha[axis] for axis in axes)


@seeded(150)
@given(problems(balanced=True, most_edges=9), st.integers(0, 3), st.booleans())
def test_a_projection_is_the_hull_of_the_vertices(problem, count, by_programs):
    frame, vertices = coordinates(problem), oracle.vertices(problem)
    if not vertices:
        assert frame is None or shape(frame, ()) is None
        return
    axes = range(min(count, len(frame.basis.vectors)))[::-1]
    analysis = Analysis(problem)
    if by_programs:
        analysis.all_vertices = None
    with patch("engine.analysis.picture.analyze", lambda _: analysis):
        drawn = shape(frame, axes)
    places = {vertex: on_axes(frame, axes, vertex) for vertex in vertices}
    corners = [places[point.rates] for point in drawn.points]
    assert drawn.complete and sorted(corners) == sorted(hull_corners(places.values()))
    assert [point.position for point in drawn.points] == [tuple(map(float, corner)) for corner in corners]
    for face in drawn.faces:
        side = [corners[k] for k in face.points]
        dimension = oracle.affine_dimension(side)
        assert dimension == min(len(axes) - 1, oracle.affine_dimension(corners))
        above = [v for v, place in places.items() if oracle.affine_dimension([*side, place]) == dimension]
        assert face.edges == tuple(e for e in range(problem.m) if e not in oracle.used_edges(above))
        if len(axes) == 3 and dimension == 2:
            ring = np.array(side, dtype=float)
            sides = np.roll(ring, -1, axis=0) - ring
            turns = np.cross(sides, np.roll(sides, -1, axis=0))
            assert (turns @ turns[0] > 0).all()
    if len(axes) == 3 == oracle.affine_dimension(corners):
        assert len(corners) - sum(len(face.points) for face in drawn.faces) / 2 + len(drawn.faces) == 2


@seeded(80)
@given(stabilizable_problems(most_edges=9), st.integers(1, 3))
def test_a_slice_is_the_polytope_with_the_other_coordinates_held(problem, count):
    frame = coordinates(problem)
    axes = range(min(count, len(frame.basis.vectors)))
    moving = [[frame.basis.vectors[axis].coefficients.get(e, 0) for axis in axes] for e in range(problem.m)]
    drawn, vertices = shape(frame, axes, "slice"), oracle.vertices(problem)
    for point in drawn.points:
        assert min(point.rates) >= 0 and not any(frame.to_kernel(point.rates)[len(axes) :])
        assert oracle.rank([moving[e] for e, rate in enumerate(point.rates) if not rate]) == len(axes)
        assert point.vertex == (point.rates in vertices)
    # Every facet of the hull lies on a constraint, so nothing is missing.
    assert all(any(any(moving[e]) for e in face.edges) for face in drawn.faces)
    assert len(drawn.faces) > len(axes) or not axes


def test_the_pyramid():
    drawn = shape(coordinates(known.problem("pyramid")), (0, 1, 2))
    assert sorted(len(face.points) for face in drawn.faces) == [3, 3, 3, 3, 4]
    assert sorted(face.edges for face in drawn.faces) == [(0,), (1,), (3,), (7,), (10,)]
    assert sum(point.bijective for point in drawn.points) == 4


def test_slices_of_the_pyramid_shrink_to_a_corner_and_vanish():
    frame = coordinates(known.problem("pyramid"))
    places = [frame.to_kernel(vertex.rates) for vertex in analyze(frame.problem).vertices.items]
    top = max(places, key=lambda place: place[2])
    touching = {place[:2] for place in places if place[2] == top[2]}
    assert {point.position for point in shape(frame, (0, 1), "slice", top).points} == touching
    assert shape(frame, (0, 1), "slice", (0, 0, top[2] + Fraction(1, 10**9))) is None


def test_k12_is_projected_although_its_vertices_are_too_many():
    problem = family("complete", classes=12).problem
    drawn = shape(coordinates(problem), (0,))
    # An edge of K12 runs from 0 to a class's whole rate, and is at 1 at the origin.
    assert not analyze(problem).vertices.complete and drawn.complete
    assert sorted(abs(point.position[0]) for point in drawn.points) == [1, 10]


@pytest.mark.parametrize("axes", [(0, 0), (0, 1, 2, 3), (5,), (-1,)])
def test_wrong_axes_are_refused(axes):
    with pytest.raises(InputError):
        shape(coordinates(known.problem("k5")), axes)
