"""A Python script that reproduces a scenario's results. Users' text enters it only as string literals."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from engine.errors import InputError
from engine.inputs.numbers import to_text
from engine.problem import Problem
from engine.scenario import Scenario, placeholder_warning

_TEMPLATE = '''\
"""Reproduces a Matchscope scenario. Run it as: python SCRIPT [ARRIVALS]"""

import sys

from matchscope import InputError, Policy, Problem, analyze, simulate

TITLE = {title!r}
SEED = {seed}
ARRIVALS = sys.argv[1] if len(sys.argv) > 1 else {budget:_}
RATES = {{{rates}}}
{impatience}# The classes of each edge, and its reward.
EDGES = [{edges}]
# Each curve's policy, values of its parameter, and options.
CURVES = [{curves}]

sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")  # Even into a pipe on Windows.
problem = Problem.build(RATES, [edge for edge, _ in EDGES], [reward for _, reward in EDGES])
{with_patience}{clock}analysis = analyze(problem)
print(TITLE)
{warning}print("Graph type:", analysis.graph_type)
print("Stabilizable:", analysis.stabilizable, "-", analysis.stability.reason)
if analysis.optimum:
    print("Optimal reward:", analysis.optimum.reward)
    print("Optimal rates:", *analysis.optimum.rates)
{bound}
for name, grid, options in CURVES:
    for param in grid:
        try:
            policy = Policy(name, param, **options)
            run = simulate(problem, policy, ARRIVALS, SEED)
        except InputError as reason:
            print(f"{{name}}: skipped. {{reason}}")
            break
        print(f"{{policy.label}}: delay {{run.delay}}, regret {{run.regret}}, {{run.status}}", flush=True)
{losses}'''
_IMPATIENCE = """\
# The mean wait before an item gives up, and what a lost item costs.
PATIENCE = {{{patience}}}
PENALTIES = {{{penalties}}}
"""
_WITH_PATIENCE = "problem = problem.with_patience(PATIENCE, PENALTIES)\n"
_BOUND = '    print("That is an upper bound. Its last rates are those of giving up, by impatient class.")\n'
_LOSSES = """\
        for who, rate, lost in zip(problem.names, problem.rates, run.abandonment):
            print(f"  {who}: {lost / rate:.2%} give up")
"""


def script(scenario: Scenario) -> str:
    """The text of a script that prints the `scenario`'s analysis, then each point of each curve."""
    problem = scenario.problem
    impatient = bool(problem.patience or problem.penalties)
    patience, penalties = _by_class(problem, problem.patience), _by_class(problem, problem.penalties)
    edges = zip(problem.edges, problem.rewards, strict=True)
    return _TEMPLATE.format(
        title=scenario.title or "Untitled scenario",
        warning=f"print({placeholder_warning(scenario)!r})\n" * bool(scenario.placeholders),
        seed=scenario.seed,
        budget=scenario.budget,
        rates=_by_class(problem, problem.rates),
        impatience=_IMPATIENCE.format(patience=patience, penalties=penalties) * impatient,
        with_patience=_WITH_PATIENCE * impatient,
        clock="".join(f"problem = problem.{call}\n" for call in _clock(problem)),
        bound=_BOUND * bool(problem.patience),
        losses=_LOSSES * impatient,
        edges=_lines(f"({[problem.names[i] for i in edge]!r}, {_number(pay)})" for edge, pay in edges),
        curves=_lines(_curves(scenario)),
    )


def _clock(problem: Problem) -> Iterator[str]:
    if problem.time_unit or problem.reward_unit:
        yield f"with_units({problem.time_unit!r}, {problem.reward_unit!r})"
    if problem.spreads:
        yield f"with_patience(PATIENCE, spreads=[{', '.join(map(_number, problem.spreads))}])"
    if problem.profiles and problem.period:
        pairs = zip(problem.names, problem.profiles, strict=True)
        profiles = _lines(
            f"{name!r}: [{', '.join(map(_number, values))}]" for name, values in pairs if values
        )
        yield f"with_profiles({{{profiles}}}, period={_number(problem.period)})"


def _curves(scenario: Scenario) -> Iterator[str]:
    from engine.policies import DEFAULT_CHOICES, expand  # Reading a file should not wait for these.

    for choice in DEFAULT_CHOICES if scenario.policies is None else scenario.policies:
        try:
            points = expand(choice, scenario.problem)
        except InputError as reason:
            yield f"# Left out: {str(reason)!r}"
        else:
            yield repr((choice.name, [point.param for point in points], points[0].options))


def _by_class(problem: Problem, values: Iterable[Fraction | None]) -> str:
    pairs = zip(problem.names, values, strict=False)
    return _lines(f"{name!r}: {_number(value)}" for name, value in pairs if value)


def _number(value: Fraction) -> str:
    return str(value) if value.denominator == 1 else repr(to_text(value))


def _lines(items: Iterable[str]) -> str:
    body = "".join(f"\n    {item}," for item in items)
    return body and body + "\n"
