"""Shared by the readers' tests: samples, plain views of a result, and random scenarios."""

from pathlib import Path

from hypothesis import strategies as st

from engine.formats import read
from engine.inputs.numbers import to_text
from engine.problem import Problem
from engine.scenario import MAX_SEED, PolicyChoice, Scenario

SAMPLES = Path(__file__).parent / "samples"
AWKWARD_NAMES = ("<b>x</b>", "=1+1", "#tag", "a b", " a", "a-b", "-", "[edges]", '"', "\\", "'''", "{0}", "∅")


def problem_in(data, rates=None):
    return read(data, rates).scenario.problem


def edges_of(problem):
    return {problem.edge_label(e): to_text(reward) for e, reward in enumerate(problem.rewards)}


def rates_of(problem):
    return {name: to_text(rate) for name, rate in zip(problem.names, problem.rates, strict=True)}


_characters = st.characters(exclude_categories=("Cc", "Cs"))
_names = st.sampled_from(AWKWARD_NAMES) | st.text(_characters, min_size=1, max_size=6).filter(str.strip)
_positive = st.builds(
    lambda fraction, power: fraction * 10**power if power >= 0 else fraction / 10**-power,
    st.fractions("1/1000", 1000, max_denominator=1000),
    st.integers(-25, 25),
)
_floats = st.floats(-1e30, 1e30)
_json = st.recursive(
    st.none() | st.booleans() | st.integers(-(2**53), 2**53) | _floats | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=3),
    max_leaves=5,
)
_settings = st.dictionaries(st.text(max_size=5), _json, max_size=3)
_grids = st.lists(st.integers(0, 9999) | st.floats(1e-9, 1e9), min_size=1, max_size=3).map(tuple)
_choices = st.builds(PolicyChoice, st.text(max_size=8), st.none() | _grids, _settings)


@st.composite
def problems(draw, sizes=(1, 4)):
    names = draw(st.lists(_names, max_size=6, unique=True))
    members = st.lists(st.integers(0, max(len(names) - 1, 0)), min_size=sizes[0], max_size=sizes[1])
    edges = draw(st.lists(members.map(sorted).map(tuple), max_size=8 * bool(names), unique=True))
    rewards = [draw(_positive) * draw(st.integers(-1, 1)) for _ in edges]
    return Problem(tuple(names), tuple(draw(_positive) for _ in names), tuple(edges), tuple(rewards))


@st.composite
def scenarios(draw):
    problem = draw(problems())
    placed = problem.n and draw(st.booleans())
    return Scenario(
        problem,
        tuple((draw(_floats), draw(_floats)) for _ in problem.names) if placed else None,
        title=draw(st.text(max_size=10)),
        notes=draw(st.text(max_size=10)),
        policies=draw(st.none() | st.lists(_choices, max_size=3).map(tuple)),
        seed=draw(st.integers(0, MAX_SEED)),
        budget=draw(st.integers(1, 10**12)),
        view=draw(_settings),
    )
