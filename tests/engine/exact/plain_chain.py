"""Greedy matching from its definition, as a dense generator on a box of queues."""

from collections import Counter

import numpy as np


def longest(problem):
    return lambda ready, queues: max(ready, key=lambda e: sum(queues[i] for i in set(problem.edges[e])))


def by_reward(problem):
    return lambda ready, queues: max(ready, key=lambda e: problem.rewards[e])


def plain_answer(problem, choose, cap):
    """Mean queues and matching rates. `choose` gets the ready edges of an arrival, and may return None."""
    needs = [Counter(edge) for edge in problem.edges]
    states, moves = {(0,) * problem.n: 0}, []
    for queues in (listed := list(states)):
        for i, rate in enumerate(problem.rates):
            more, fewer = (
                [count + change * (j == i) for j, count in enumerate(queues)] for change in (1, -1)
            )
            ready = [e for e, need in enumerate(needs) if i in need and all(more[j] >= need[j] for j in need)]
            edge = choose(ready, more) if ready else None
            for j in () if edge is None else problem.edges[edge]:
                more[j] -= 1
            steps = [(tuple(more), rate, edge)] if max(more) <= cap else []
            if i in problem.impatient and queues[i]:
                steps.append((tuple(fewer), queues[i] / problem.patience[i], None))
            for target, speed, matched in steps:
                if target not in states:
                    states[target] = len(states)
                    listed.append(target)
                moves.append((states[queues], states[target], float(speed), matched))
    balance = np.zeros((len(states), len(states)))
    for source, target, speed, _ in moves:
        balance[target, source] += speed
        balance[source, source] -= speed
    balance[0] = 1
    law, rates = np.linalg.solve(balance, np.eye(1, len(states))[0]), np.zeros(problem.m)
    for source, _, speed, matched in moves:
        if matched is not None:
            rates[matched] += law[source] * speed
    return law @ np.array(listed), rates
