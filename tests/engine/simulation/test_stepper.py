import pytest

from engine.errors import InputError
from engine.policies import Policy
from engine.simulation import Stepper
from tests import known

DIAMOND = known.problem("diamond-injective")


@pytest.mark.parametrize(
    ("policy", "arrivals", "why"),
    [
        (Policy("longest"), "1", "no edge of class 1 is ready, so the item waits"),
        (Policy("longest"), "12", "edge 1–2 is the only one ready, so it matches"),
        (Policy("longest"), "1442", "2 edges are ready, and edge 2–4 has the longest queue"),
        (Policy("fcfm"), "1442", "2 edges are ready, and edge 1–2 holds the oldest item"),
        (Policy("priority"), "143", "2 edges are ready, and edge 1–3 comes first by weight"),
        (Policy("filter"), "13", "edge 1–3 is not optimal, so it stays closed"),
        (Policy("filter"), "143", "edge 3–4 is the only optimal edge ready, so it matches"),
        (Policy("k-filter", 4), "1113", "longest queue 3 < k = 4, so edge 1–3 stays closed"),
        (Policy("k-filter", 4), "11113", "longest queue 4 ≥ k = 4, so edge 1–3 opens and matches"),
        (
            Policy("k-filter", 4, trigger="total"),
            "1113",
            "total queue 4 ≥ k = 4, so edge 1–3 opens and matches",
        ),
        (Policy("epsilon-filter", 1), "13", "a marked item takes part, so edge 1–3 opens and matches"),
        (
            Policy("epsilon-filter", 1e-9),
            "13",
            "edge 1–3 is not optimal and has no marked item, so it stays closed",
        ),
        (Policy("vqml"), "1", "edge 1–2 scores best (virtual queues 1) and is booked, but lacks an item"),
        (
            Policy("vqml"),
            "12",
            "no edge scores above 0; edge 1–2 is the oldest booking that is ready, so it matches",
        ),
        (
            Policy("egpd", 1),
            "1",
            "edge 1–3 scores best (virtual queues 1, weight +2.9) and is booked, but lacks an item",
        ),
    ],
    ids=str,
)
def test_why(policy, arrivals, why):
    stepper = Stepper(DIAMOND, policy)
    steps = [stepper.step(int(name) - 1) for name in arrivals]
    assert (steps[-1].why, steps[-1].count) == (why, len(arrivals))


def test_all_policies_see_the_same_arrivals():
    steppers = [
        Stepper(DIAMOND, Policy(name), 3) for name in ("longest", "epsilon-filter", "crpd", "mixture")
    ]
    assert len({tuple(stepper.step().arrived for _ in range(100)) for stepper in steppers}) == 1


@pytest.mark.parametrize("arriving", [-1, 4, 0.5])
def test_an_unknown_class_is_refused(arriving):
    with pytest.raises(InputError, match="arriving class"):
        Stepper(DIAMOND, Policy("longest")).step(arriving)
