"""`matchscope solve`: the stationary answer, with no simulation."""

import argparse
from decimal import Decimal
from fractions import Fraction
from typing import Any

from dashboard.commands import budget_flags, policy_flags, source
from dashboard.commands.fates import fate_lines, units_line
from dashboard.commands.output import json_text
from dashboard.commands.terminal import printed
from engine.exact import Budget, Solution, solve
from engine.policies import Policy
from engine.problem import Problem

# Someone at a prompt will wait longer than a page that follows a slider.
_BUDGET = Budget(states=1_000_000, seconds=10, megabytes=1_000)
_LONGEST_SHOWN_FRACTION = 40


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_file_argument(parser)
    policy_flags.add_policy_arguments(parser)
    budget_flags.add_arguments(parser, _BUDGET)
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def run(arguments: argparse.Namespace) -> int:
    budget = budget_flags.chosen(arguments)
    scenario = source.load(arguments)
    problem = scenario.problem
    policy = policy_flags.chosen_policy(arguments, problem)
    solution = solve(problem, policy, budget)
    print(
        json_text(_document(policy, solution), scenario)
        if arguments.json
        else _as_text(problem, policy, solution)
    )
    return 0


def _document(policy: Policy, solution: Solution) -> dict[str, Any]:
    measures = ("delay", "regret", "rates", "class_delays")
    record: dict[str, Any] = {"policy": policy.name, "param": policy.param}
    record |= {key: getattr(solution, key) for key in (*measures, "method", "error", "states", "lost")}
    if solution.abandonment:
        record["abandonment"] = solution.abandonment
    record["tails"] = {key: getattr(solution.tails, key).tolist() for key in ("levels", "probabilities")}
    for key in measures if solution.fractions else ():
        value = getattr(solution.fractions, key)
        record[f"exact_{key}"] = list(map(_fraction, value)) if isinstance(value, tuple) else _fraction(value)
    return record


def _as_text(problem: Problem, policy: Policy, solution: Solution) -> str:
    best = solution.fractions or solution
    accuracy = f"relative error about {solution.error:.0e}" if solution.error else "in exact fractions"
    lines = [
        f"{policy.label}: {solution.method}, {solution.states:,} states, {accuracy}",
        *units_line(problem),
        "",
        f"Delay:  {_shown(best.delay)}",
        f"Regret: {_shown(best.regret)}",
    ]
    labels = [printed(problem.edge_name(e)) for e in range(problem.m)]
    width = max(map(len, labels), default=0)
    lines += ["", "Rate by edge"]
    lines += [f"  {label:<{width}}  {_shown(best.rates[e])}" for e, label in enumerate(labels)]
    if problem.patience:
        return "\n".join(lines + fate_lines(problem, solution))
    lines += ["", "Delay by class"]
    names = map(printed, problem.names)
    lines += [f"  {name:<{width}}  {_shown(best.class_delays[i])}" for i, name in enumerate(names)]
    return "\n".join(lines)


def _shown(value: float | Fraction) -> str:
    rounded = f"{float(value):.6g}"
    fraction = _fraction(value) if isinstance(value, Fraction) else ""
    return (
        f"{fraction} ≈ {rounded}" if "/" in fraction and len(fraction) <= _LONGEST_SHOWN_FRACTION else rounded
    )


def _fraction(value: Fraction) -> str:
    # Through Decimal, since Python refuses to print an integer of more than 4,300 digits.
    return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}".removesuffix("/1")
