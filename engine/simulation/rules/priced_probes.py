"""Short runs of `priced` itself: the fit's long trials on a large problem, and a search for a trap."""

from collections.abc import Iterator

import numpy as np

from engine.jit import Counts, Indices
from engine.policies.plan import Plan
from engine.policies.pricing.fit import POPULATION, Played, Player
from engine.policies.pricing.prices import Prices
from engine.problem import Problem
from engine.simulation.rules.priced_trials import STEPS_AT_ONCE, PricedTrials
from engine.simulation.runtime.rule import Rule, new_rule
from engine.work.background import give_way
from engine.work.cancel import checkpoint
from engine.work.kept import kept

_MOST_IDLE_WEIGHTS = (
    100  # With more weights, a few trials are quicker one by one than in a part-empty vector.
)
_PROBED_CLASSES = 8
_PROBE_STEPS = 1024  # Between two looks at the queues.
_SHORTEST_PROBE, _LONGEST_PROBE = 2**16, 2**20


def player_for(problem: Problem) -> Player:
    together = PricedTrials(problem)

    def play(rivals: list[Prices], arrivals: Indices) -> list[Played]:
        if problem.patience or len(rivals) == POPULATION or rivals[0].weights.size <= _MOST_IDLE_WEIGHTS:
            return together(rivals, arrivals)
        return [_play_alone(problem, prices, arrivals) for prices in rivals]

    return play


def _play_alone(problem: Problem, prices: Prices, arrivals: Indices) -> Played:
    growth = np.array([*(1 - len(edge) for edge in problem.edges), 1])
    matches, total, waiting, peak = np.zeros(len(growth), dtype=np.int64), 0, 0, 0
    for edges in _matches(_rule(problem, prices), arrivals, STEPS_AT_ONCE):
        totals = total + growth.take(edges).cumsum()
        matches += np.bincount(edges, minlength=len(growth))
        total, waiting, peak = totals[-1], waiting + totals.sum(), max(peak, int(totals.max()))
    return Played(matches, waiting, peak)


@kept
def is_trapped(problem: Problem, prices: Prices) -> bool:
    """Whether one long queue can leave the total past the guard for longer than it should take to drain.

    On a hypergraph the guard builds up a stock of every class, which it may then keep for ages.
    """
    if problem.is_simple or problem.patience:
        return False
    rule, shares = _rule(problem, prices), np.array(problem.rates, dtype=float) / float(problem.total_rate)
    steps = int(np.clip(16 * prices.guard / shares.min(), _SHORTEST_PROBE, _LONGEST_PROBE))
    arrivals = np.random.RandomState(0).choice(problem.n, _SHORTEST_PROBE, p=shares).astype(np.int32)
    for i in np.argsort(-shares, kind="stable")[:_PROBED_CLASSES]:
        rule.queues.reset((np.arange(problem.n) == i) * (3 * prices.guard // 2))
        looks = _matches(rule, np.resize(arrivals, steps), _PROBE_STEPS)
        if all(rule.queues.lengths.sum() >= prices.guard for _ in looks):
            return True
    return False


def _rule(problem: Problem, prices: Prices) -> Rule:
    return new_rule(problem, Plan("priced", {"fitted_for": problem, "prices": prices}), 0)


def _matches(rule: Rule, arrivals: Indices, at_once: int) -> Iterator[Counts]:
    for start in range(0, len(arrivals), at_once):
        give_way()
        checkpoint()
        rule.arrived = arrivals[start:][:at_once]
        rule.matched = np.empty_like(rule.arrived)
        rule.run(len(rule.arrived))
        yield rule.matched.astype(np.int64)
