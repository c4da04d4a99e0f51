from fractions import Fraction

import pytest

from engine.analysis import analyze
from tests import known

ANSWERS = known.answers("analysis")


def exact(texts):
    return tuple(map(Fraction, texts))


@pytest.mark.parametrize("name", ANSWERS)
def test_published_answers(name):
    analysis, expected = analyze(known.problem(name)), ANSWERS[name]
    assert analysis.graph_type == expected["graph_type"]
    assert analysis.stabilizable == expected["stabilizable"]
    assert analysis.dimension == expected["dimension"]
    assert (analysis.gap and str(analysis.gap.value)) == expected["crp_gap"]
    assert analysis.vertices.complete
    assert [(v.rates, v.bijective) for v in analysis.vertices.items] == sorted(
        (exact(v["rates"]), v["bijective"]) for v in expected["vertices"]
    )
    if not expected["stabilizable"]:
        assert analysis.optimum is None and analysis.inequalities is None
        return
    optimum, best = analysis.optimum, expected["optimum"]
    assert (optimum.reward, optimum.unique) == (Fraction(best["reward"]), best["unique"])
    if best["unique"]:
        assert (optimum.rates, optimum.bijective) == (exact(best["rates"]), best["bijective"])
    assert list(analysis.inequalities.tight) == expected["tight"]
    assert list(analysis.inequalities.irredundant) == expected["irredundant"]
