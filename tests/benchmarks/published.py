"""Every published point, simulated again: python -m tests.benchmarks.published [--picture FILE.svg]"""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from engine.inputs.numbers import exact
from engine.policies import Policy
from engine.problem import Problem
from engine.simulation import simulate
from tests import known
from tests.benchmarks.published_picture import picture


class Point(NamedTuple):
    """`tolerances` are the cases' own, (relative, absolute), and are meant for 10⁸ arrivals."""

    scenario: str
    problem: Problem
    policy: Policy
    values: dict
    tolerances: dict

    def __str__(self):
        beta = f", β = {self.values['beta']}" if "beta" in self.values else ""
        return f"{self.scenario}, {self.policy.label}{beta}"

    def ours(self, estimate):
        if "alpha" not in self.values:
            return {"delay": estimate.delay, "regret": estimate.regret}
        first, second, _, fourth, fifth = estimate.rates
        return {"beta": self.values["beta"], "alpha": (first + fifth - second - fourth) / 4}

    def strain(self, estimate):
        """The largest difference from the paper, as a share of its tolerance."""
        ours = self.ours(estimate)
        return max(
            abs(ours[name] - self.values[name]) / (relative * self.values[name] + absolute)
            for name, (relative, absolute) in self.tolerances.items()
        )

    def matches(self, estimate):
        return self.strain(estimate) <= 1


def measures(case):
    return {"delay": case["delay"], "regret": case["regret"]}


def curve_points():
    tolerances = {"delay": (0.04, 0), "regret": (0.08, 0.0002)}
    return [
        Point(
            c["scenario"],
            known.problem(c["scenario"]),
            Policy(c["policy"], c["param"]),
            measures(c),
            tolerances,
        )
        for c in known.answers("curves")
    ]


def greedy_points():
    diamond, fish, quarter = known.problem("diamond-injective"), known.problem("fish"), exact("1/4")
    for case in known.answers("greedy")["diamond"]:
        middle = quarter + exact(case["beta"])
        problem, policy = (
            diamond.with_rates([quarter, middle, middle, quarter]),
            Policy("priority", weights=(1, 0, 0, 0, 1)),
        )
        values = {"beta": case["beta"], "alpha": case["alpha_max"]}
        yield Point("diamond, greedy range", problem, policy, values, {"alpha": (0.05, 0)})
    for case in known.answers("greedy")["fish"]:
        policy = Policy(
            "priority", case["k"], weights=(0, 3, 3, 2, 0, 0, 2), second_weights=(0, 1, 1, 2, 0, 0, 2)
        )
        yield Point("fish", fish, policy, measures(case), {"delay": (0.05, 0), "regret": (0.05, 0)})


def quick_points():
    """The middle point of each curve, among those with short queues, which settle within 10⁷ arrivals."""
    curves = {}
    for point in (*curve_points(), *greedy_points()):
        if point.values.get("delay", 0) < 1.4:
            curves.setdefault((point.scenario, point.policy.name), []).append(point)
    return [points[len(points) // 2] for points in curves.values()]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--arrivals", default="1e8")
    parser.add_argument("--picture", type=Path)
    arguments = parser.parse_args()
    points, results = [*curve_points(), *greedy_points()], []
    with ThreadPoolExecutor(2) as threads:
        estimates = threads.map(
            lambda point: simulate(point.problem, point.policy, arguments.arrivals), points
        )
        for point, estimate in zip(points, estimates, strict=True):
            pairs = ", ".join(
                f"{name} {point.ours(estimate)[name]:.5g} / {point.values[name]:.5g}"
                for name in point.tolerances
            )
            print(f"{point}: {pairs}{'' if point.matches(estimate) else '  MISSED'}", flush=True)
            results.append((point, estimate))
    strains = [point.strain(estimate) for point, estimate in results]
    met = sum(strain <= 1 for strain in strains)
    print(f"{met} of {len(points)} within tolerance; the farthest uses {max(strains):.0%} of it")
    if arguments.picture:
        arguments.picture.write_text(picture(results), encoding="utf-8")
    return int(met < len(points))


if __name__ == "__main__":
    sys.exit(main())
