import json

import pytest

from engine.errors import InputError
from engine.policies import DEFAULT_CHOICES, POLICIES, Policy, claim, expand
from engine.policies.policy import plan_for
from engine.problem import Problem
from engine.scenario import PolicyChoice
from tests import known

DIAMOND = known.problem("diamond-injective")


def test_default_grids():
    grids = {choice.name: [policy.param for policy in expand(choice)] for choice in DEFAULT_CHOICES}
    assert grids["longest"] == grids["filter"] == [None]
    assert grids["k-filter"] == [2**power for power in range(14)]
    assert grids["egpd"] == grids["egpd-plus"] == pytest.approx([10 ** (-3 + 4 * k / 9) for k in range(10)])
    assert grids["epsilon-filter"] == pytest.approx([10 ** (-3 + k / 3) for k in range(10)])
    assert grids["crpd"] == pytest.approx([k / 9 for k in range(10)])


def test_priority_has_a_grid_only_with_second_weights():
    assert len(expand(PolicyChoice("priority"))) == 1
    assert len(expand(PolicyChoice("priority", options={"second_weights": [1, 2]}))) == 6


def test_equal_policies_are_one_key_and_options_are_json():
    assert len({Policy("k-filter", 4), Policy("k-filter", "4.0", trigger="longest")}) == 1
    policy = Policy("mixture", 0.25, first=Policy("priority", weights=[1, "1/3", 0.5]))
    assert Policy("mixture", 0.25, **json.loads(json.dumps(policy.options))) == policy


@pytest.mark.parametrize(
    ("name", "grid", "options", "cause"),
    [
        ("nope", None, {}, "no policy “nope”"),
        ("longest", (1,), {}, "takes no parameter"),
        ("priority", (4,), {}, "unless second_weights"),
        ("k-filter", (1.5,), {}, "whole number"),
        ("epsilon-filter", (0,), {}, "from 1e-12 to 1"),
        ("egpd", (float("nan"),), {}, "must be a number"),
        ("k-filter", None, {"trigger": ["total"]}, "one of longest, total, imbalance"),
        ("k-filter", None, {"name": 1}, "no option “name”"),
        ("priority", None, {"weights": "12"}, "one number per edge"),
        ("priority", None, {"weights": [1, None]}, "must be a number"),
        ("mixture", None, {"first": "mixture"}, "cannot itself be"),
        ("mixture", None, {"first": 3}, "policy's name"),
        ("mixture", None, {"first": {"name": "longest", "options": {"param": 1}}}, "no option"),
    ],
)
def test_bad_choices(name, grid, options, cause):
    with pytest.raises(InputError, match=cause):
        expand(PolicyChoice(name, grid, options))


@pytest.mark.parametrize(
    ("problem", "policy", "cause"),
    [
        (Problem(), Policy("longest"), "no class"),
        (known.problem("square"), Policy("k-filter"), "not stabilizable"),
        (known.problem("square"), Policy("steer"), "not stabilizable"),
        (known.problem("square"), Policy("mixture", first="crpd"), "not stabilizable"),
        (known.problem("ns19-a"), Policy("k-filter", trigger="imbalance"), "two sides"),
        (DIAMOND, Policy("priority", weights=[1, 2]), "2 values for 5 edges"),
        (DIAMOND, Policy("steer", target=[3, -1, 1, -1, 3]), "nearest feasible point is 2,0,1,0,2$"),
        (DIAMOND, Policy("steer", target=[2, 2, 2, 2, 2]), "nearest feasible point is 1,1,1,1,1$"),
        (
            Problem.build(
                dict.fromkeys(range(18)), [range(16), range(1, 17), range(2, 18), [0, *range(3, 18)]]
            ),
            Policy("epsilon-filter"),
            "too large",
        ),
    ],
)
def test_a_policy_that_does_not_apply_says_why(problem, policy, cause):
    with pytest.raises(InputError, match=cause):
        plan_for(problem, policy)


def test_a_rounded_target_is_moved_onto_the_polytope():
    target = plan_for(DIAMOND, Policy("steer", target=[1.333, 0.667, 1, 0.6667, 1.3333])).settings["target"]
    assert DIAMOND.incidence() @ target == pytest.approx([2, 3, 3, 2], abs=1e-12)


@pytest.mark.parametrize(
    ("name", "policy", "stable", "zero_regret"),
    [
        ("diamond-bijective", Policy("filter"), True, True),
        ("diamond-injective", Policy("filter"), False, True),
        ("diamond-injective", Policy("crpd", 0), True, False),
        ("diamond-injective", Policy("crpd", 0.1), False, False),
        ("diamond-injective", Policy("priority"), True, False),
        ("diamond-injective", Policy("mixture", 0.5, first="filter"), False, False),
        ("diamond-injective", Policy("mixture", 0, first="filter"), True, False),
        ("diamond-flat-reward", Policy("longest"), True, True),
        ("fish", Policy("random-edge"), None, False),
        ("ns19-a", Policy("longest"), None, False),
        ("ns19-a", Policy("vqml"), True, False),
        ("square", Policy("vqml"), False, False),
    ],
    ids=str,
)
def test_claims(name, policy, stable, zero_regret):
    found = claim(known.problem(name), policy)
    assert (found.stable, found.zero_regret) == (stable, zero_regret)


def test_only_steering_is_experimental():
    assert [name for name, kind in POLICIES.items() if kind.experimental] == ["steer"]
