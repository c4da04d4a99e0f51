from engine import Policy, simulate
from tests import known


def test_a_regret_left_by_the_start_up_alone_is_not_settled():
    # The paper gives this point a regret below 1e-8, so the few matches off the target are all early ones.
    estimate = simulate(known.problem("diamond-bijective"), Policy("crpd", 5 / 9), 10**6)
    assert estimate.regret > 1e-7 and estimate.delay_error < 0.05
    assert estimate.status == "unconverged"
