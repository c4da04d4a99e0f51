"""Brute force from the definitions, sharing no code with the engine, and random problems for it."""

from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from math import inf

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from engine.problem import Problem


def seeded(examples):
    return settings(
        derandomize=True,
        deadline=None,
        database=None,
        max_examples=examples,
        suppress_health_check=list(HealthCheck),
    )


@st.composite
def problems(draw, kinds=("simple", "simple", "discards", "hyper"), balanced=None, most_edges=8):
    """Balanced rates are those that some positive matching rates use up. Small numbers make ties common."""
    chance, kind = draw(st.randoms(use_true_random=True)), draw(st.sampled_from(kinds))
    n = chance.randint(2, 4) if kind == "hyper" else chance.randint(3, 6)
    pool = list(combinations(range(n), 2))
    if kind == "discards":
        pool += [(i,) for i in range(n)]
    if kind == "hyper":
        pool = [edge for size in (1, 2, 3) for edge in combinations_with_replacement(range(n), size)]
    edges = chance.sample(pool, min(len(pool), chance.randint(n - 1, most_edges)))
    if balanced is None:
        balanced = chance.random() < 0.6
    rates = [0 if balanced else chance.randint(1, 4) for _ in range(n)]
    for edge in edges if balanced else ():
        rate = chance.choice([1, 1, 1, 1, 2, Fraction(1, 2)])
        for i in edge:
            rates[i] += rate
    rewards = [chance.choice([-1, 0, 1, 1, 2, Fraction(29, 10)]) for _ in edges]
    return Problem.build({i: rate or 1 for i, rate in enumerate(rates)}, edges, rewards)


def stabilizable_problems(**options):
    return problems(balanced=True, **options).filter(lambda problem: rank(columns(problem)) == problem.n)


def dot(left, right):
    return sum(a * b for a, b in zip(left, right, strict=True))


def columns(problem, edges=None):
    chosen = range(problem.m) if edges is None else edges
    return [[problem.edges[e].count(i) for i in range(problem.n)] for e in chosen]


def consumed(problem, rates):
    return tuple(dot([edge.count(i) for edge in problem.edges], rates) for i in range(problem.n))


def echelon(rows):
    rows, leads = [list(map(Fraction, row)) for row in rows], []
    for j in range(len(rows[0]) if rows else 0):
        k = len(leads)
        if (found := next((i for i in range(k, len(rows)) if rows[i][j]), None)) is not None:
            rows[k], rows[found] = rows[found], rows[k]
            pivot = [entry / rows[k][j] for entry in rows[k]]
            rows = [
                [a - row[j] * b for a, b in zip(row, pivot, strict=True)] if row[j] else row for row in rows
            ]
            rows[k] = pivot
            leads.append(j)
    return rows, leads


def rank(vectors):
    return len(echelon(vectors)[1])


def affine_dimension(points):
    return rank([[*point, 1] for point in points]) - 1


def basic_solutions(problem):
    """The solutions, of any sign, on each basis of edges."""
    size, found = rank(columns(problem)), set()
    for edges in combinations(range(problem.m), size):
        rows, leads = echelon(zip(*columns(problem, edges), problem.rates, strict=True))
        if leads == list(range(size)):
            found.add(tuple(rows[edges.index(e)][-1] if e in edges else 0 for e in range(problem.m)))
    return found


def vertices(problem):
    return sorted(point for point in basic_solutions(problem) if min(point) >= 0)


def used_edges(points):
    return tuple(e for e, rates in enumerate(zip(*points, strict=True)) if any(rates))


def is_stabilizable(problem):
    return rank(columns(problem)) == problem.n and len(used_edges(vertices(problem))) == problem.m


def neighbours(problem, classes):
    return {
        j for edge in problem.edges for i, j in ((edge[0], edge[-1]), (edge[-1], edge[0])) if i in classes
    }


def spare(problem, classes):
    return sum(problem.rates[j] for j in neighbours(problem, classes)) - sum(
        problem.rates[i] for i in classes
    )


def gap(problem):
    subsets = (set(s) for size in range(1, problem.n + 1) for s in combinations(range(problem.n), size))
    return min((spare(problem, s) for s in subsets if not s & neighbours(problem, s)), default=inf)


def is_irredundant(problem, e):
    """Whether `μ_e` can be negative with the other rates not: at a corner, or along a ray."""
    others = [f for f in range(problem.m) if f != e]
    if any(point[e] < 0 and all(point[f] >= 0 for f in others) for point in basic_solutions(problem)):
        return True
    for size in range(1, problem.n + 1):
        for edges in combinations(others, size):
            rows, leads = echelon(zip(*columns(problem, [*edges, e]), strict=True))
            if leads == list(range(size)) and all(row[-1] >= 0 for row in rows):
                return True
    return False
