"""Each rule in plain Python and exact numbers, as the model states it, and random problems to try them on."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, product
from types import SimpleNamespace

import networkx as nx
import numpy as np

from engine.analysis import analyze
from engine.inputs.numbers import exact
from engine.policies import Policy
from engine.problem import Problem
from engine.simulation.rules.priced import prices_for
from engine.simulation.runtime.chance import stream_key


def random_problem(seed, hyper, classes=(3, 7), repeats=True, sizes=None):
    """Stabilizable. Small whole numbers make for ties and injective-only vertices."""
    rng = random.Random(seed)
    while True:
        n = rng.randint(*classes)
        edges = {edge for edge in combinations(range(n), 2) if rng.random() < (0.3 if hyper else 0.65)}
        draw = rng.choices if repeats else rng.sample
        for _ in range(rng.randint(2, n) if hyper else 0):
            edges.add(tuple(sorted(draw(range(n), k=rng.choice(sizes or [1, 2, 3, min(n, 4)])))))
        edges = rng.sample(sorted(edges), len(edges))
        flows = [rng.randint(1, 3) for _ in edges]
        rates = {
            i: sum(f * edge.count(i) for f, edge in zip(flows, edges, strict=True)) or 1 for i in range(n)
        }
        problem = Problem.build(rates, edges, [Fraction(rng.randint(-10, 30), 10) for _ in edges])
        if problem.is_simple != hyper and analyze(problem).stabilizable:
            return problem


def chance(seed, stream, step):
    bits = (stream_key(seed, stream) + step * 0x9E3779B97F4A7C15) % 2**64
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    return ((bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64 >> 11) / 2**53


class Plain:
    """An item is (class, mark). `waiting` holds each kind's arrival times."""

    def __init__(self, problem, policy, seed, stream="chance"):
        self.problem, self.policy, self.name = problem, policy, policy.name
        self.chance = lambda step: chance(seed, stream, step)
        problem = problem.with_rates(policy.value("planned_rates") or problem.rates)
        self.learns = self.name == "crpd" and policy.value("prices") == "observed"
        self.optimum, self.seen = None if self.learns else analyze(problem).optimum, Counter()
        self.waiting = {item: [] for item in product(range(problem.n), (0, 1))}
        self.virtual, self.pending = Counter(), []
        filters = self.name.endswith("filter")
        self.is_virtual = self.name in ("vqml", "egpd", "egpd-plus", "crpd") or (
            not problem.is_simple and (filters or self.name == "steer")
        )
        marks = (0, 1) if self.name == "epsilon-filter" else (0,)
        self.matches = [
            (e, Counter(zip(edge, pattern, strict=True)))
            for e, edge in enumerate(problem.edges)
            for pattern in product(marks, repeat=len(edge))
        ]
        if self.name == "steer":
            matrix = problem.incidence()
            self.projection = np.eye(problem.m) - np.linalg.pinv(matrix) @ matrix
            self.target = np.array(policy.value("target"), dtype=float) / float(problem.total_rate)
            self.lag = np.zeros(problem.m)

    @property
    def queues(self):
        return tuple(len(self.waiting[i, 0]) + len(self.waiting[i, 1]) for i in range(self.problem.n))

    def step(self, arrived, t):
        if self.learns and self.seen.total() in [16 * 2**k for k in range(40)]:
            observed = self.problem.with_rates(1 + self.seen[i] for i in range(self.problem.n))
            self.optimum = analyze(observed).optimum or self.optimum
        self.seen[arrived] += 1
        item = (arrived, int(self.name == "epsilon-filter" and self.chance(t) < self.policy.param))
        self.waiting[item].append(t)
        if self.name == "steer":
            self.lag += self.projection @ self.target
        allowed = self.allowed()
        match = (
            self.through_virtual(item, allowed, t) if self.is_virtual else self.on_arrival(item, allowed, t)
        )
        if match is None:
            return None
        for kind, count in match[1].items():
            del self.waiting[kind][:count]
        return match[0]

    def ready(self, match):
        return all(len(self.waiting[kind]) >= count for kind, count in match[1].items())

    def allowed(self):
        if not self.name.endswith("filter") or (
            self.name == "k-filter" and self.level() >= self.policy.param
        ):
            return self.matches
        return [
            (e, items) for e, items in self.matches if e in self.optimum.support or any(m for _, m in items)
        ]

    def level(self):
        queues, trigger = self.queues, self.policy.value("trigger")
        if trigger != "imbalance":
            return max(queues) if trigger == "longest" else sum(queues)
        graph = nx.empty_graph(self.problem.n)
        graph.add_edges_from(
            (self.problem.edges[e][0], self.problem.edges[e][-1]) for e in self.optimum.support
        )
        trees = [
            tree for tree in map(graph.subgraph, nx.connected_components(graph)) if nx.is_bipartite(tree)
        ]
        sides = map(nx.bipartite.color, trees)
        return max(
            (abs(sum(queues[i] * (-1) ** side for i, side in tree.items())) for tree in sides), default=0
        )

    def on_arrival(self, item, allowed, t):
        candidates = [match for match in allowed if item in match[1] and self.ready(match)]
        if not candidates:
            return None
        if self.name == "steer":
            return self.steered(candidates, {kind: len(times) for kind, times in self.waiting.items()})
        if self.name.startswith("random"):
            tickets = [match for match in candidates for _ in range(self.tickets(match, item))] or candidates[
                :1
            ]
            return tickets[int(self.chance(t) * len(tickets))]
        if self.name == "fcfm":
            return min(candidates, key=lambda match: min(self.waiting[kind][0] for kind in match[1]))
        if self.name == "checklist":
            return max(candidates, key=lambda match: self.problem.rewards[match[0]])
        if self.name == "priority":
            switched = self.policy.param and self.level() >= self.policy.param
            weights = self.policy.value("second_weights" if switched else "weights") or self.problem.rewards
            return max(candidates, key=lambda match: weights[match[0]])
        return max(candidates, key=lambda match: sum(len(self.waiting[k]) for k in match[1] if k != item))

    def tickets(self, match, item):
        return 1 if self.name == "random-edge" else sum(len(self.waiting[k]) - (k == item) for k in match[1])

    def through_virtual(self, item, allowed, t):
        def score(match):
            return self.weight(match[0], t) + sum(
                self.virtual[kind] * count for kind, count in match[1].items()
            )

        self.virtual[item] += 1
        best = self.steered(allowed, self.virtual) if self.name == "steer" else max(allowed, key=score)
        if best and (self.name == "steer" or score(best) > 0):
            self.pending.append(best)
            self.virtual.subtract(best[1])
        match = next(filter(self.ready, self.pending), None)
        if match:
            self.pending.remove(match)
        return match

    def weight(self, e, t):
        if self.name == "egpd":
            return self.problem.rewards[e] / exact(self.policy.param)
        if self.name == "egpd-plus":
            return (
                len(self.problem.edges[e])
                * (1 if e in self.optimum.support else -1)
                / exact(self.policy.param)
            )
        if self.name == "crpd" and self.optimum:
            return self.optimum.reduced_rewards[e] * (
                (t + 1.0) ** self.policy.param if self.policy.param else 1
            )
        return 0

    def steered(self, matches, queues):
        def score(match):
            return (
                sum(queues[k] * count for k, count in match[1].items())
                + self.policy.param * self.lag[match[0]]
            )

        # Rounded, so that scores which differ by float noise alone are the ties that they should be.
        best = max(matches, key=lambda match: round(score(match), 9))
        if round(score(best), 9) <= 0:
            return None
        self.lag -= self.projection[:, best[0]]
        return best


class PlainPriced:
    """The fitted prices are its data."""

    is_virtual, pending, virtual = False, (), Counter()

    def __init__(self, problem, policy, seed, prices=None):
        self.edges, self.is_simple, self.lengths = problem.edges, problem.is_simple, [0] * problem.n
        self.prices = prices or prices_for(problem, policy.param)

    @property
    def queues(self):
        return tuple(self.lengths)

    def potential_slopes(self):
        """The gradient of ½‖Q‖² + ½M Σ(κS − Qᵢ)₊²."""
        r, n = max(map(len, self.edges)), len(self.lengths)
        kappa, stiffness = Fraction(1, 2 * r * n), 0 if self.is_simple else 8 * r * r * n
        lacks = [max(kappa * sum(self.lengths) - q, 0) for q in self.lengths]
        return [
            q + stiffness * (kappa * sum(lacks) - lack) for q, lack in zip(self.lengths, lacks, strict=True)
        ]

    def step(self, arrived, t):
        queues, prices = self.lengths, self.prices
        queues[arrived] += 1
        ready = {
            e: edge for e, edge in enumerate(self.edges) if all(queues[i] >= edge.count(i) for i in edge)
        }
        if sum(queues) >= prices.guard:
            slopes = self.potential_slopes()
            scores = {e: sum(slopes[i] for i in edge) for e, edge in ready.items()}
        else:
            scores = {
                e: prices.weights[e] @ [queues[i] for i in prices.classes[e]] - prices.tolls[e]
                for e, edge in ready.items()
                if prices.anywhere or arrived in edge
            }
        best = max(scores, key=scores.get, default=None)
        if best is None or scores[best] <= 0:
            return None
        for i in self.edges[best]:
            queues[i] -= 1
        return best


class PlainMixture:
    def __init__(self, problem, policy, seed):
        self.parts = [
            Plain(problem, policy.value(name), seed, f"part {k}")
            for k, name in enumerate(("first", "second"))
        ]
        self.share, self.seed, self.current = policy.param, seed, 0
        self.steps, self.cycles = [1, 1], [1, 1]

    def __getattr__(self, name):
        return getattr(self.parts[self.current], name)

    def step(self, arrived, t):
        if not any(self.queues):
            first, second = (steps / cycles for steps, cycles in zip(self.steps, self.cycles, strict=True))
            odds = self.share * second / ((1 - self.share) * first + self.share * second)
            self.current = int(chance(self.seed, "chance", t) >= odds)
        matched = self.parts[self.current].step(arrived, t)
        self.steps[self.current] += 1
        self.cycles[self.current] += not any(self.queues)
        return matched


def random_decisions(problem, weight):
    """In place of the best ones: any ready edge or none, in a table so small that runs often leave it."""
    rng, classes = random.Random(0), range(problem.n)
    states = [Counter(items) for k in range(4) for items in combinations_with_replacement(classes, k)]

    def decide(items):
        return rng.choice([-1, *(e for e, edge in enumerate(problem.edges) if Counter(edge) <= items)])

    return SimpleNamespace(
        states=np.array([[state[i] for i in classes] for state in states]),
        edges=np.array([[decide(state + Counter([i])) for i in classes] for state in states]),
    )


class PlainOptimal(Plain):
    def __init__(self, problem, policy, seed):
        super().__init__(problem, Policy("longest" if problem.is_simple else "vqml"), seed)
        table = random_decisions(problem, policy.param)
        self.table = dict(zip(map(tuple, table.states), table.edges, strict=True))

    def step(self, arrived, t):
        if min(self.virtual.values(), default=0) >= 0:
            self.pending, self.virtual = [], self.actual()
        if self.pending or self.queues not in self.table:
            return super().step(arrived, t)
        edge = self.table[self.queues][arrived]
        self.waiting[arrived, 0].append(t)
        for i in self.problem.edges[edge] if edge >= 0 else ():
            del self.waiting[i, 0][0]
        self.virtual = self.actual()
        return edge if edge >= 0 else None

    def actual(self):
        return Counter({item: len(times) for item, times in self.waiting.items()})


def plain(problem, policy, seed):
    special = {"mixture": PlainMixture, "optimal": PlainOptimal, "priced": PlainPriced}
    return special.get(policy.name, Plain)(problem, policy, seed)
