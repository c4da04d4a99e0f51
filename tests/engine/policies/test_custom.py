import numba
import pytest

from engine.errors import InputError
from engine.policies import POLICIES, Policy, load_plugin, register_policy
from engine.simulation import Stepper, Sweep, simulate
from tests import known

CODOMINO = known.problem("codomino-injective")


@pytest.fixture(autouse=True)
def _forget():
    yield
    POLICIES.pop("mine", None)


def test_a_custom_rule_equals_the_built_in_one_that_it_restates():
    @register_policy("mine", grid=[2, 5], symbol="k")
    @numba.njit
    def k_filter(now):
        chosen, longest = -1, 0
        for edge in now.candidates:
            partner = now.edges[edge].sum() - now.arrived
            if (now.reduced_rewards[edge] == 0 or now.queues.max() >= now.param) and now.queues[
                partner
            ] > longest:
                chosen, longest = edge, now.queues[partner]
        return chosen

    sweep = Sweep(CODOMINO, [Policy("mine", 5), Policy("k-filter", 5)], budget=50_000).start()
    assert sweep.wait(120)
    mine, theirs = (point.estimate for point in sweep.snapshot().points)
    assert (mine.rates, mine.delay, mine.regret_ci) == (theirs.rates, theirs.delay, theirs.regret_ci)
    assert "no edge" in Stepper(CODOMINO, Policy("mine")).step().why


@pytest.mark.parametrize(
    ("decide", "cause"),
    [
        (lambda now: now.step + 3, "edge 3, which is not a ready edge"),
        (lambda now: now.candidates[0], "raised an exception"),
        (lambda now: 0.5, "cannot compile"),
        (lambda now: now.queues.fill(0) or -1, "cannot compile"),
    ],
)
def test_a_faulty_function_gets_a_message(decide, cause):
    register_policy("mine")(decide)
    with pytest.raises(InputError, match=cause):
        simulate(CODOMINO, "mine", 100)


@pytest.mark.parametrize(("name", "grid"), [("longest", None), ("a b", None), ("mine", []), ("mine", ["x"])])
def test_bad_declarations(name, grid):
    with pytest.raises(InputError):
        register_policy(name, grid=grid)


@pytest.mark.parametrize(
    ("text", "cause"), [(None, "No such file"), ("def (", "SyntaxError"), ("1/0", "ZeroDiv")]
)
def test_a_bad_plugin_gets_one_line(text, cause, tmp_path):
    if text:
        (tmp_path / "plugin.py").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        load_plugin(tmp_path / "plugin.py")
