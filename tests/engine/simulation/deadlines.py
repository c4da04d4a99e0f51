"""A plain simulator in continuous time, in which each item draws a deadline of its own when it arrives."""

import heapq
import random
from collections import Counter

import numpy as np


def simulate_with_deadlines(problem, rule, arrivals, seed, weights=None):
    """Each class's mean wait, each edge's rate and each class's abandonment, under "fcfm" or "virtual"."""
    rng, rates = random.Random(seed), [float(rate) for rate in problem.rates]
    needs = [Counter(edge) for edge in problem.edges]
    waiting = [{} for _ in rates]  # Arrival times, oldest first.
    deadlines, virtual, pending, now = [], Counter(), [], 0.0
    waits, matches, lost = np.zeros(problem.n), np.zeros(problem.m), np.zeros(problem.n)

    def is_ready(e):
        return all(len(waiting[i]) >= count for i, count in needs[e].items())

    def oldest_candidate(arrived):
        candidates = [e for e, need in enumerate(needs) if arrived in need and is_ready(e)]
        return min(candidates, key=lambda e: min(next(iter(waiting[i])) for i in needs[e]), default=None)

    def oldest_booking(arrived):
        virtual[arrived] += 1
        scores = [
            weight + sum(virtual[i] for i in edge)
            for weight, edge in zip(weights, problem.edges, strict=True)
        ]
        if max(scores) > 0:
            pending.append(scores.index(max(scores)))
            virtual.subtract(needs[pending[-1]])
        edge = next(filter(is_ready, pending), None)
        if edge is not None:
            pending.remove(edge)
        return edge

    for arrived in rng.choices(range(problem.n), rates, k=arrivals):
        now += rng.expovariate(sum(rates))
        while deadlines and deadlines[0][0] < now:
            deadline, i, since = heapq.heappop(deadlines)
            if waiting[i].pop(since, False):
                waits[i] += deadline - since
                lost[i] += 1
                virtual[i] -= 1
        waiting[arrived][now] = True
        if problem.patience[arrived]:
            heapq.heappush(deadlines, (now + rng.expovariate(1 / problem.patience[arrived]), arrived, now))
        edge = oldest_candidate(arrived) if rule == "fcfm" else oldest_booking(arrived)
        if edge is not None:
            matches[edge] += 1
            for i in problem.edges[edge]:
                since = next(iter(waiting[i]))
                waits[i] += now - since
                del waiting[i][since]
    return waits / now / rates, matches / now, lost / now
