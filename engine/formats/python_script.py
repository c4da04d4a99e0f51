"""A Python script that reproduces a scenario's results. Users' text enters it only as string literals."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from engine.arguments import ProblemLike, as_scenario
from engine.errors import InputError
from engine.numbers import to_text
from engine.scenario import Scenario

_TEMPLATE = '''\
"""Reproduces a Matchscope scenario. Run it as: python SCRIPT [ARRIVALS]"""

import sys

from matchscope import InputError, Policy, Problem, analyze, simulate

TITLE = {title!r}
SEED = {seed}
ARRIVALS = sys.argv[1] if len(sys.argv) > 1 else {budget:_}
RATES = {{{rates}}}
# The classes of each edge, and its reward.
EDGES = [{edges}]
# Each curve's policy, values of its parameter, and options.
CURVES = [{curves}]

sys.stdout.reconfigure(errors="backslashreplace")
problem = Problem.build(RATES, [edge for edge, _ in EDGES], [reward for _, reward in EDGES])
analysis = analyze(problem)
print(TITLE)
print("Graph type:", analysis.graph_type)
print("Stabilizable:", analysis.stabilizable, "-", analysis.stability.reason)
if analysis.optimum:
    print("Optimal reward:", analysis.optimum.reward)
    print("Optimal rates:", *analysis.optimum.rates)

for name, grid, options in CURVES:
    for param in grid:
        try:
            policy = Policy(name, param, **options)
            run = simulate(problem, policy, ARRIVALS, SEED)
        except InputError as reason:
            print(f"{{name}}: skipped. {{reason}}")
            break
        print(f"{{policy.label}}: delay {{run.delay}}, regret {{run.regret}}, {{run.status}}", flush=True)
'''


def script(scenario: ProblemLike) -> str:
    """The text of a script that prints the `scenario`'s analysis, then each point of each curve."""
    scenario = as_scenario(scenario)
    problem = scenario.problem
    rates = zip(problem.names, problem.rates, strict=True)
    edges = zip(problem.edges, problem.rewards, strict=True)
    return _TEMPLATE.format(
        title=scenario.title or "Untitled scenario",
        seed=scenario.seed,
        budget=scenario.budget,
        rates=_lines(f"{name!r}: {_number(rate)}" for name, rate in rates),
        edges=_lines(f"({[problem.names[i] for i in edge]!r}, {_number(pay)})" for edge, pay in edges),
        curves=_lines(_curves(scenario)),
    )


def _curves(scenario: Scenario) -> Iterator[str]:
    from engine.policies import DEFAULT_CHOICES, expand  # Reading a file should not wait for these.

    for choice in DEFAULT_CHOICES if scenario.policies is None else scenario.policies:
        try:
            points = expand(choice, scenario.problem)
        except InputError as reason:
            yield f"# Left out: {str(reason)!r}"
        else:
            yield repr((choice.name, [point.param for point in points], points[0].options))


def _number(value: Fraction) -> str:
    return str(value) if value.denominator == 1 else repr(to_text(value))


def _lines(items: Iterable[str]) -> str:
    body = "".join(f"\n    {item}," for item in items)
    return body and body + "\n"
