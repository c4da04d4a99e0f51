import contextlib
import random
import re

import pytest
from hypothesis import given, settings

from engine.errors import InputError
from engine.formats import (
    apply_rates,
    dumps,
    from_incidence,
    from_link,
    from_networkx,
    read,
    to_link,
    to_networkx,
    to_text,
)
from tests.engine.formats.graphs import SAMPLES, problem_in, problems, scenarios

pytestmark = pytest.mark.slow

seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)

INSERTS = (
    *(
        b"\n",
        b",",
        b";",
        b"\t",
        b" ",
        b'"',
        b"#",
        b"[",
        b"]",
        b"{",
        b"}",
        b"<",
        b">",
        b"&",
        b"=",
        b"-",
        b"\\",
    ),
    *(b"0", b"-1", b"1e999", b"1/0", b"1,234", b"NaN", b"null", b"true", b"[]", b"{}", b'""', b"\\ud800"),
    *(
        b"\x00",
        b"\xff",
        "²".encode(),
        "٣".encode(),
        b"rate",
        b"node",
        b"edge",
        b"graph",
        b"reward",
        b"default",
    ),
)


@seeded
@given(scenarios())
def test_files_and_links_lose_nothing(scenario):
    imported = read(dumps(scenario).encode())
    assert (imported.scenario, imported.notes) == (scenario, ())
    assert from_link(to_link(scenario)) == scenario


@seeded
@given(problems())
def test_text_and_incidence_lose_nothing(problem):
    assert problem_in(to_text(problem)) == problem
    assert from_incidence(problem.incidence(), problem.rates, problem.rewards, problem.names) == problem


@seeded
@given(problems(sizes=(2, 2)))
def test_networkx_loses_nothing(problem):
    assert from_networkx(to_networkx(problem)).problem == problem


def mutated(data, chance):
    pieces = re.findall(rb'"[^"\n]*"|[\w.]+|.', data, re.DOTALL)
    for _ in range(chance.choice((1, 1, 2, 5))):
        start = chance.randrange(len(pieces) + 1)
        patch = chance.choice(([], [chance.choice(INSERTS)], pieces[chance.randrange(len(pieces) + 1) :][:3]))
        pieces[start : start + chance.choice((0, 1, 1, 1, 4, 30))] = patch
    return b"".join(pieces)


@pytest.mark.parametrize("path", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
def test_mutated_input_opens_soundly_or_is_refused_in_one_line(path, trials=400):
    chance, original = random.Random(path.name), path.read_bytes()
    drawing = read("P Q").scenario
    refused = 0
    for _ in range(trials):
        data = mutated(original, chance)
        with contextlib.suppress(InputError):
            apply_rates(drawing, data)
        try:
            scenario = read(data).scenario
        except InputError as error:
            assert "\n" not in str(error) and len(str(error)) < 400
            refused += 1
        else:
            assert read(dumps(scenario)).scenario == scenario
    assert 0 < refused < trials
