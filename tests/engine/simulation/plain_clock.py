"""A market with a clock in plain Python, straight from its definition, and one edge's known answers."""

from itertools import product

import numpy as np
from scipy import integrate, linalg, stats


def play(problem, items, policy, opens=None, interval=None):
    """`items` are (time, class, patience). Returns the matches by edge, and each class's losses and waits."""
    edges, rewards = problem.edges, problem.rewards
    queues, matches = [[] for _ in problem.names], [0] * len(edges)
    lost, waits = [0] * problem.n, [[] for _ in problem.names]

    def ready(e):
        return all(len(queues[i]) >= edges[e].count(i) for i in edges[e])

    def oldest(e):
        return min(queues[i][0][0] for i in edges[e])

    def match(e, now):
        matches[e] += 1
        for i in edges[e]:
            waits[i].append(now - queues[i].pop(0)[0])

    def best_set():
        most = [min(len(queues[i]) // edge.count(i) for i in edge) for edge in edges]
        fits = (
            counts
            for counts in product(*(range(k + 1) for k in most))
            if (problem.incidence() @ counts <= [*map(len, queues)]).all()
        )
        return max(
            fits, key=lambda counts: sum(k * reward for k, reward in zip(counts, rewards, strict=True))
        )

    end = items[-1][0]
    alarms = {time + opening for time, i, _ in items for opening in opens or ()}
    alarms |= {k * interval for k in range(1, int(end / interval) + 1)} if interval else set()
    for now, arrival in sorted([(t, ()) for t in alarms if t <= end] + [(item[0], item) for item in items]):
        for i, queue in enumerate(queues):
            lost[i] += sum(deadline < now for _, deadline in queue)
            queue[:] = [item for item in queue if item[1] >= now]
        if arrival:
            queues[arrival[1]].append((now, now + arrival[2]))
        if policy == "batch":
            for e, count in enumerate(() if arrival else best_set()):
                for _ in range(count):
                    match(e, now)
        elif policy == "widening":
            while found := [e for e in range(len(edges)) if ready(e) and oldest(e) + opens[e] <= now]:
                match(max(found, key=rewards.__getitem__), now)
        elif found := [e for e, edge in enumerate(edges) if arrival[1] in edge and ready(e)]:
            match(min(found, key=oldest) if policy == "fcfm" else max(found, key=rewards.__getitem__), now)
    return matches, lost, waits


def one_edge(rates, means, spreads):
    """The first class's share lost, and a function for the quantiles of its matched items' waits."""
    x = np.linspace(0, 60, 600_001)

    def density(own, other):
        law = spreads[own] and stats.gamma(1 / spreads[own] ** 2, scale=means[own] * spreads[own] ** 2)
        stays = law.sf(x) if law else 1.0 * (x < means[own])
        held = integrate.cumulative_trapezoid(stays, x, initial=0)
        weights = rates[own] * stays * np.exp(rates[own] * held - rates[other] * x)
        return integrate.cumulative_trapezoid(weights, x, initial=0)

    first, second = density(0, 1), density(1, 0)
    matched = (rates[1] * first + rates[0] * second[-1]) / (1 + first[-1] + second[-1])
    return 1 - matched[-1] / rates[0], lambda share: x[np.searchsorted(matched, share * matched[-1])]


def one_periodic_edge(rates_by_part, mean, period, cap=40, slices=24):
    """With exponential patience, the first class's mean queue in equal slices of each part of the period."""
    levels, moves = np.arange(-cap, cap + 1), []
    for up, down in rates_by_part:
        flows = np.diag(up + np.maximum(-levels[:-1], 0) / mean, 1)
        flows += np.diag(down + np.maximum(levels[1:], 0) / mean, -1)
        half = linalg.expm((flows - np.diag(flows.sum(axis=1))) * period / len(rates_by_part) / slices / 2)
        moves += [half] * slices
    law, queues = 1.0 * (levels == 0), []
    for half in moves * 20:
        queues.append(law @ half @ np.maximum(levels, 0))
        law = law @ half @ half
    return np.array(queues[-len(moves) :])
