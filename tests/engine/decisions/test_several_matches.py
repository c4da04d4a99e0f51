"""The frontier binds only policies that make at most one match at an arrival."""

from itertools import product

import numpy as np
import pytest

from engine import Problem, frontier

RATES, PATIENCE = {"a": 5, "b": 0.1, "c": 0.1}, {"b": 0.01, "c": 1}


def keeping_an_a_while_c_waits(cap=6):
    """Delay and reward of matching abc if it is ready, then discarding every a, but one if a c waits."""
    states = list(product(range(cap + 1), repeat=3))
    place = {state: k for k, state in enumerate(states)}
    generator, earned = np.zeros((len(states),) * 2), np.zeros(len(states))
    for (a, b, c), k in place.items():
        for rate, arrival in zip(RATES.values(), np.eye(3, dtype=int), strict=True):
            queues = np.minimum(np.add(arrival, (a, b, c)), cap)
            if queues.all():
                queues -= 1
                earned[k] += 100 * rate
            generator[k, place[min(queues[0], queues[2], 1), queues[1], queues[2]]] += rate
        generator[k, place[a, max(b - 1, 0), c]] += b / PATIENCE["b"]
        generator[k, place[a, b, max(c - 1, 0)]] += c / PATIENCE["c"]
    generator -= np.diag(generator.sum(axis=1))
    generator[:, 0] = 1  # One balance equation gives way to the probabilities' sum.
    law = np.linalg.solve(generator.T, np.eye(len(states))[0])
    return law @ np.sum(states, axis=1) / sum(RATES.values()), law @ earned


def test_with_discards_several_matches_at_an_arrival_can_earn_far_more():
    delay, reward = keeping_an_a_while_c_waits()
    points = frontier(Problem.build(RATES, ["a", "abc"], [0, 100], patience=PATIENCE)).points
    regret = np.interp(delay, [point.delay for point in points], [point.regret for point in points])
    assert (reward, 100 * RATES["b"] - regret) == pytest.approx((0.74, 0.18), abs=0.01)
