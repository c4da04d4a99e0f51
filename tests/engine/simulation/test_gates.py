import pytest

from engine.policies import Policy
from engine.simulation import Stepper
from engine.simulation.stepper import gates_of

# The diamond's target uses 1–2, 2–3 and 3–4.
OTHERS = [1, 3]


@pytest.mark.parametrize(("name", "closed"), [("filter", OTHERS), ("longest", [])])
def test_edges_that_never_open(name, closed):
    assert gates_of(Stepper("diamond-injective", name)) == (closed, [], "")


@pytest.mark.parametrize("policy", [Policy("k-filter", 2), Policy("epsilon-filter", 0.2)])
def test_no_match_is_ever_made_on_an_edge_shown_as_closed(policy):
    stepper, openings = Stepper("diamond-injective", policy), 0
    assert gates_of(stepper).closed == OTHERS
    for _ in range(300):
        matched = stepper.step().matched
        closed, opened, _ = gates_of(stepper)
        assert matched not in closed and sorted(closed + opened) == OTHERS
        openings += matched in opened
    assert openings
