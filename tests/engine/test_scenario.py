import pytest

from engine.errors import InputError
from engine.scenario import PolicyChoice, Scenario


def test_seed_and_budget_may_be_typed():
    scenario = Scenario(seed="7", budget=1e6)
    assert (repr(scenario.seed), repr(scenario.budget)) == ("7", "1000000")


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"seed": 2**53}, "The seed"),
        ({"budget": 0}, "The budget"),
        ({"budget": 10**12 + 1}, "The budget"),
        ({"positions": ((0, 0),)}, "1 positions for 0 classes"),
        ({"notes": "a" * 10_001}, "at most 10,000 characters"),
        ({"policies": (PolicyChoice("longest"),) * 33}, "Too many policies"),
    ],
)
def test_refusals(fields, cause):
    with pytest.raises(InputError, match=cause):
        Scenario(**fields)


@pytest.mark.parametrize("size", [0, 65])
def test_a_grid_is_neither_empty_nor_huge(size):
    with pytest.raises(InputError, match="1 to 64 values"):
        PolicyChoice("egpd", (1.0,) * size)
