"""Someone who has only the exported CSV must make the same matches as the simulator."""

import csv
import io
import random
from collections import Counter
from itertools import product

import pytest

from engine import InputError, Policy, Problem, analyze, load
from engine.advice import decision_grid, rule_table
from engine.policies import POLICIES
from engine.simulation import Stepper
from tests.engine.simulation.rules import chance

PARAMS = {"k-filter": 3, "epsilon-filter": 0.3, "egpd": 0.7, "egpd-plus": 0.7, "crpd": 0.3, "priced": 3}


class Clerk:
    """Knows nothing of the problem or the policy. An item's kind is its class's name and its mark."""

    def __init__(self, text):
        self.rows = list(csv.DictReader(io.StringIO(text)))
        self.words = self.rows[0]["instructions"]
        self.names = [key.removeprefix("queue of ") for key in self.rows[0] if key.startswith("queue of ")]
        self.states = {}
        if self.names:
            self.states = {tuple(int(row[f"queue of {n}"]) for n in self.names): row for row in self.rows}
            order = self.words.split("the first of: ")[1].split(".")[0]
            self.rows = [{"edge": name} for name in order.split(", ")]
        self.marking = max(float(row.get("chance of a mark") or 0) for row in self.rows)
        self.waiting, self.bookings, self.fallbacks = [], [], 0

    def ways(self, row):
        names = [name for name in row["edge"].split("–") if name != "∅"]
        for marks in product((0, 1) if self.marking else (0,), repeat=len(names)):
            yield row, Counter(zip(names, marks, strict=True))

    def step(self, name, t):
        found = tuple(self.waiting.count((n, 0)) for n in self.names)
        item = (name, int(chance(0, "chance", t) < self.marking))
        self.waiting.append(item)
        if found in self.states and not self.bookings:
            edge = self.states[found][f"if {name} arrives"]
            match = None if edge == "wait" else next(self.ways({"edge": edge}))
        else:
            self.fallbacks += 1
            queues = Counter(self.waiting)
            matches = [way for row in self.rows for way in self.ways(row) if self.is_open(*way, queues)]
            decide = self.book if "virtual queue" in self.words else self.match_on_arrival
            decide = self.weigh if "toll" in self.rows[0] else decide
            match = decide(item, matches, queues, t)
        for kind in match[1].elements() if match else ():
            self.waiting.remove(kind)
        if self.bookings and "cancel every booking" in self.words and self.owed() <= Counter(self.waiting):
            self.bookings = []
        return match and match[0]["edge"]

    def owed(self):
        return sum((items for _, items in self.bookings), Counter())

    def is_open(self, row, items, queues):
        if row.get("open") == "at the threshold":
            return max(queues.values()) >= int(row["threshold"])
        if row.get("open") == "with a marked item":
            return any(mark for _, mark in items)
        return row.get("open") != "never"

    def match_on_arrival(self, item, matches, queues, t):
        def score(match):
            row, items = match
            if "oldest item" in self.words:
                return len(self.waiting) - min(map(self.waiting.index, items))
            if "rank" in row:
                return 1 / int(row["rank"])
            return sum(queues[kind] for kind in items.elements())

        best = max((m for m in matches if item in m[1] and m[1] <= queues), key=score, default=None)
        return best if best and score(best) > 0 else None

    def weigh(self, item, matches, queues, t):
        def score(match):
            pressure = sum(float(match[0][f"queue {name}"]) * count for (name, _), count in queues.items())
            return round(pressure - float(match[0]["toll"]), 9)

        anywhere = "all the ready edges" in self.words
        best = max(
            (m for m in matches if (anywhere or item in m[1]) and m[1] <= queues), key=score, default=None
        )
        return best if best and score(best) > 0 else None

    def book(self, item, matches, queues, t):
        owed = self.owed()

        def score(match):
            weight = float(match[0].get("weight", 0)) * (t + 1) ** float(match[0].get("power", 0))
            return round(weight + sum(queues[kind] - owed[kind] for kind in match[1].elements()), 9)

        if score(best := max(matches, key=score)) > 0:
            self.bookings.append(best)
        match = next((booking for booking in self.bookings if booking[1] <= queues), None)
        if match:
            self.bookings.remove(match)
        return match


@pytest.mark.parametrize("example", ["codomino-injective", "ns19-a"])
@pytest.mark.parametrize(
    "name", [k.name for k in POLICIES.values() if k.complexity is not None and not (k.on_frontier or k.timed)]
)
def test_a_clerk_with_the_table_makes_the_same_matches(example, name):
    problem, policy = load(example).problem, Policy(name, PARAMS.get(name))
    clerk, stepper = Clerk(rule_table(problem, policy).to_csv()), Stepper(problem, policy)
    for t in range(300):
        step = stepper.step()
        edge = None if step.matched is None else problem.edge_name(step.matched)
        assert clerk.step(problem.names[step.arrived], t) == edge, t


@pytest.mark.parametrize(
    ("example", "weight", "least"), [("codomino-injective", 5, 1.8652), ("ns19-a", 5, 1.91187)]
)
@pytest.mark.slow
def test_a_clerk_with_the_likely_states_alone_has_the_least_cost(example, weight, least):
    problem, steps = load(example).problem, 150_000
    clerk, rate = Clerk(rule_table(problem, Policy("optimal", weight)).to_csv()), float(problem.total_rate)
    reduced = analyze(problem).optimum.reduced_rewards
    losses = {problem.edge_name(e): -float(reward) for e, reward in enumerate(reduced)}
    cost = 0
    for t, name in enumerate(
        random.Random(0).choices(problem.names, list(map(float, problem.rates)), k=steps)
    ):
        cost += losses.get(clerk.step(name, t), 0) * rate + weight * len(clerk.waiting) / rate
    assert cost / steps == pytest.approx(least, rel=0.04)
    assert 0 < clerk.fallbacks < steps / 100


def test_names_stay_text_and_some_rules_have_no_table():
    problem = Problem.build({"=a": 3, "b": 4, "c": 5}, [("=a", "b"), ("=a", "c"), ("b", "c")])
    table = rule_table(problem, "longest")
    assert table.to_csv().splitlines()[1].startswith("'=a")
    assert problem.edge_name(2) in table.to_text()
    with pytest.raises(InputError, match="no small table"):
        rule_table(problem, Policy("mixture", second="steer"))


def test_the_grid_shows_a_threshold():
    problem = load("diamond-injective").problem
    # Class 1 arrives. Edge 1–3 is not optimal, so it waits until its own queue or class 3's reaches 10.
    edges = decision_grid(problem, Policy("k-filter", 10), arriving=0, across=0, up=2).edges
    edge = problem.edges.index((0, 2))
    assert len(edges) > 10
    for j, i in product(range(len(edges)), repeat=2):
        assert edges[j][i] == (edge if j and max(i + 1, j) >= 10 else None)


@pytest.mark.parametrize("example", ["codomino-injective", "ns19-a"])
def test_the_grid_of_optimal_is_its_table_and_marks_the_fallback(example):
    problem, policy = load(example).problem, Policy("optimal", 5)
    grid, n = decision_grid(problem, policy, arriving=1, across=0, up=2, size=48), problem.n
    rows = [row for row in rule_table(problem, policy).rows if sum(row[:n]) == row[0] + row[2]]
    assert len(rows) >= 3 and grid.fallback[-1][-1]
    for row in rows:
        edge = grid.edges[row[2]][row[0]]
        assert row[n + 1] == ("wait" if edge is None else problem.edge_name(edge))
        assert not grid.fallback[row[2]][row[0]]


def test_a_policy_with_a_memory_has_no_grid():
    with pytest.raises(InputError, match="more than the queue lengths"):
        decision_grid("triangle", "fcfm", 0, 1, 2)
