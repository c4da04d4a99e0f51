"""How often the 95% intervals hold a known answer, over 200 seeds: python -m tests.benchmarks.coverage"""

import sys
from fractions import Fraction
from typing import NamedTuple

from engine.policies import Policy
from engine.simulation import simulate
from tests import known
from tests.benchmarks.published import curve_points


class Case(NamedTuple):
    scenario: str
    policy: Policy
    arrivals: int
    answers: dict

    def __str__(self):
        return f"{self.scenario}, {self.policy.label}, {self.arrivals:,}"


def product_form(scenario, arrivals):
    return Case(
        scenario, Policy("fcfm"), arrivals, {"delay": Fraction(known.answers("fcfm")[scenario]["delay"])}
    )


def published(scenario, name, param, arrivals):
    """The paper's points rest on 10¹⁰ arrivals, so their own noise is a thirtieth of these runs' or less."""
    points = [point for point in curve_points() if (point.scenario, point.policy.name) == (scenario, name)]
    point = min(points, key=lambda point: abs(point.policy.param - param))
    return Case(scenario, point.policy, arrivals, point.values)


def quick_cases():
    return [
        product_form("triangle", 10**4),
        product_form("fish", 10**5),
        published("diamond-injective", "k-filter", 16, 10**5),
        published("diamond-injective", "egpd", 0.06, 10**5),
        published("diamond-bijective", "k-filter", 16, 2 * 10**5),
    ]


def all_cases():
    return [
        *quick_cases(),
        product_form("paw", 10**6),
        product_form("codomino-essential", 10**6),
        published("diamond-injective", "k-filter", 32, 3 * 10**4),
        published("diamond-injective", "k-filter", 32, 10**7),
        published("diamond-injective", "epsilon-filter", 0.046, 10**6),
        published("diamond-injective", "egpd-plus", 0.167, 10**6),
        published("diamond-bijective", "egpd", 0.02, 10**6),
        published("ns19-a", "egpd", 0.167, 10**6),
    ]


def measure(case, seeds):
    problem = known.problem(case.scenario)
    estimates = [simulate(problem, case.policy, case.arrivals, seed) for seed in range(seeds)]
    return {
        name: sum(low <= answer <= high for low, high in (getattr(e, f"{name}_ci") for e in estimates))
        / seeds
        for name, answer in case.answers.items()
    }


def main():
    print("| problem, policy, arrivals | delay | regret |\n|---|---|---|")
    lowest = 1
    for case in all_cases():
        shares = measure(case, 200)
        cells = [format(shares[name], ".1%") if name in shares else "" for name in ("delay", "regret")]
        print(f"| {case} | {' | '.join(cells)} |", flush=True)
        lowest = min(lowest, *shares.values())
    return int(lowest < 0.9)


if __name__ == "__main__":
    sys.exit(main())
