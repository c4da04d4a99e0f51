"""Every public callable takes whatever stands for its argument, and refuses the rest with `InputError`."""

import inspect
import itertools
import pkgutil
from collections.abc import Iterator
from importlib import import_module

import networkx as nx
import numpy as np
import pytest

import engine
import matchscope as ms
from engine.advice import near_frontier, stages
from engine.analysis import Analysis, scan
from engine.formats import dumps, to_link
from engine.policies import POLICIES
from engine.scenario import PolicyChoice
from engine.simulation import SweepPoint

NAME = "diamond-injective"
SCENARIO = ms.load(NAME)
PROBLEM = SCENARIO.problem
VERTEX = [2, 0, 1, 0, 2]
LOG = b"time,class\n1,1\n2,2\n4,3\n"

# Not one of these is right for any argument that has a rule.
NEVER_RIGHT = [object(), len, 1j, ms.Problem, np.array(None)]
# Each is right for some arguments. Where it is not, the error must be an `InputError`.
DOUBTFUL = [None, True, -1, 2.5, 10**400, float("nan"), "", "nonsense", "a\0b", b"\xff", [], [None], [[None]]]
DOUBTFUL += [
    ["x"] * 5,
    {},
    {"a": object()},
    {1, 2},
    np.zeros((2, 2)),
    PROBLEM,
    SCENARIO,
    ms.Policy("longest"),
]

# A right value for each argument that needs one, by its name or else by its function's.
RIGHT = {
    **dict.fromkeys(("problem", "scenario"), PROBLEM),
    **dict.fromkeys(("rates", "vertex_rates", "wished"), VERTEX),
    **dict.fromkeys(("values", "xs", "ys", "alpha", "header"), (1,)),
    **dict.fromkeys(("i", "e", "index", "axis"), 0),
    **{"source": NAME, "policy": ms.Policy("longest"), "arrivals": 100, "path": "saved.json", "j": 1},
    **{"kind": "rate", "axes": [0], "coordinates": ms.coordinates(PROBLEM), "graph": nx.cycle_graph(3)},
    **{"matrix": [[1], [1]], "data": "1,2", "text": to_link(SCENARIO), "rows": [[1]], "epsilon": 0.1},
    **{"point": SweepPoint(ms.Policy("longest")), "points": [], "choice": PolicyChoice("longest")},
    **{"rewards": VERTEX, "budget": 100, "solution": tuple(VERTEX)},
}
SPECIAL = {
    "family": {"name": "cycle"},
    "example": {"name": NAME},
    "Policy": {"name": "k-filter"},
    "register_policy": {"name": "mine"},
    "load_plugin": {"path": "plugin.py"},
    "Problem": {"names": ["a"], "rates": [1], "edges": [[0]], "rewards": [1]},
    "build": {"rates": {"a": 1}, "edges": [["a"]]},
    "with_rates": {"rates": [1, 2, 3, 4]},
    "with_patience": {"patience": 2},
    "Sweep": {"policies": ["longest"], "budget": 100},
    **{name: {"max_delay": 1, "policies": "longest", "arrivals": 10**6} for name in ("recommend", "advise")},
    "decision_grid": {"arriving": 0, "across": 1, "up": 2},
    "frontier": {"max_delay": 0.01},
    "shape": {"mode": "slice"},
    "wait": {"timeout": 0},
    "fit": {"log": LOG},
    "replay": {"log": LOG, "unit": "minute"},
}
CONSTRUCTORS = {"Analysis", "Budget", "Policy", "Pool", "Problem", "Run", "Scenario", "Stepper", "Sweep"}
METHODS = {
    "Problem": (lambda: PROBLEM, "build edge_label edge_name with_rates with_rewards with_patience to_frame"),
    "Analysis": (lambda: Analysis(PROBLEM), "rate_range influence"),
    "Coordinates": (lambda: ms.coordinates(PROBLEM), "to_edges to_kernel locate formula"),
    "Bounds": (lambda: engine.analysis.bounds(PROBLEM), "epsilon_delay epsilon_regret"),
    "Sweep": (lambda: ms.Sweep(PROBLEM, "longest", 0, 1).run(), "set_budget retire wait details"),
    "Run": (lambda: ms.Run(PROBLEM, ms.Policy("longest")), "advance"),
}
# Switches are read by their truth, as everywhere in Python.
SWITCHES = {"fast", "keep_ties", "giving_up", "timed"}


def public_callables():
    """Functions and the classes that users build. The other classes are results and declarations."""
    packages = [f"engine.{found.name}" for found in pkgutil.iter_modules(engine.__path__) if found.ispkg]
    for package in map(import_module, packages):
        yield from ((name, getattr(package, name)) for name in package.__all__)
    yield from (("Problem", ms.Problem), ("Scenario", ms.Scenario))


CALLABLES = {
    name: lambda value=value: value
    for name, value in public_callables()
    if (inspect.isfunction(value) and name != "warm_up") or name in CONSTRUCTORS
}
for owner, (make, names) in METHODS.items():
    CALLABLES |= {f"{owner}.{name}": lambda m=make, n=name: getattr(m(), n) for name in names.split()}


def parameters(function):
    return [p for p in inspect.signature(function).parameters.values() if p.kind != p.VAR_KEYWORD]


def call(name, /, **changes):
    function = CALLABLES[name]()
    needed = {p.name: RIGHT.get(p.name) for p in parameters(function) if p.default is p.empty}
    result = function(**needed | SPECIAL.get(function.__name__, {}) | changes)
    return list(result) if isinstance(result, Iterator) else result


@pytest.fixture(autouse=True)
def _scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plugin.py").touch()


@pytest.mark.parametrize("name", CALLABLES)
@pytest.mark.slow
def test_a_wrong_argument_gets_an_input_error(name, monkeypatch):
    monkeypatch.setattr(
        near_frontier, "_BUDGET", ms.Budget(states=2_000)
    )  # Each recommendation traces a frontier.
    monkeypatch.setattr(stages, "frontier_for", near_frontier.frontier_for.__wrapped__)
    call(name)
    faults = []
    for parameter in {p.name for p in parameters(CALLABLES[name]())} - SWITCHES:
        for k, value in enumerate([*NEVER_RIGHT, *DOUBTFUL]):
            try:
                call(name, **{parameter: value})
            except ms.InputError as error:
                assert len(str(error).splitlines()) == 1
            except Exception as error:
                faults.append(f"{parameter}={value!r:.30}: {error!r:.80}")
            else:
                faults += [f"{parameter}={value!r:.30}: accepted"] * (k < len(NEVER_RIGHT))
    assert not faults, "\n".join(faults)


def taking(*names):
    return [
        (name, p.name)
        for name in CALLABLES
        if "." not in name
        for p in parameters(CALLABLES[name]())
        if p.name in names
    ]


def outcome(result):
    """What can be compared: a live object is known by its problem and policy."""
    if isinstance(result, ms.Scenario | Analysis | ms.Sweep | ms.Run | engine.simulation.Stepper):
        return getattr(result, "problem", None), getattr(result, "policy", None)
    return nx.to_dict_of_dicts(result) if isinstance(result, nx.Graph) else repr(result)


@pytest.mark.parametrize(("name", "parameter"), [*taking("problem"), ("to_networkx", "source")])
def test_whatever_takes_a_problem_takes_what_stands_for_one(name, parameter, tmp_path):
    ms.save(PROBLEM, path := tmp_path / "diamond.json")
    expected = outcome(call(name, **{parameter: PROBLEM}))
    for source in (SCENARIO, NAME, path, str(path), ms.to_networkx(PROBLEM)):
        assert outcome(call(name, **{parameter: source})) == expected


@pytest.mark.parametrize(("name", "parameter"), taking("scenario"))
def test_whatever_takes_a_scenario_takes_a_problem_or_a_name(name, parameter):
    assert call(name, scenario=NAME) == call(name, scenario=SCENARIO)
    assert call(name, scenario=PROBLEM) == call(name, scenario=ms.Scenario(PROBLEM))


@pytest.mark.parametrize(("name", "parameter"), taking("policy"))
def test_whatever_takes_a_policy_takes_its_name(name, parameter):
    assert outcome(call(name, policy="k-filter")) == outcome(call(name, policy=ms.Policy("k-filter")))


def points(*arguments):
    return [point.policy for point in ms.Sweep(*arguments).snapshot().points]


def test_a_name_in_a_sweep_is_a_curve_and_a_policy_is_a_point():
    curve = [ms.Policy("k-filter", k) for k in POLICIES["k-filter"].parameter.grid]
    one = ms.Policy("egpd", 0.5)
    assert points(NAME, ["longest", "k-filter", one]) == [ms.Policy("longest"), *curve, one]
    assert (points(NAME, "k-filter"), points(NAME, one), points(NAME, [])) == (curve, [one], [])


def test_a_sweep_follows_its_scenario_unless_told_otherwise(tmp_path):
    chosen = ms.Policy("k-filter", 4, trigger="total")
    scenario = ms.Scenario(NAME, policies=["fcfm", chosen], seed=7, budget=500)
    ms.save(scenario, path := tmp_path / "study.json")
    assert ms.load(path) == scenario
    assert points(path) == [ms.Policy("fcfm"), chosen]
    sweeps = ms.Sweep(path), ms.Sweep(path, seed=0, budget=9), ms.Sweep(PROBLEM)
    assert [(sweep.seed, sweep.budget) for sweep in sweeps] == [(7, 500), (0, 9), (0, 10**8)]
    assert {policy.name for policy in points(PROBLEM)} >= {"longest", "k-filter", "egpd", "crpd"}


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: ms.analyze("diamond-injectiv"), "Did you mean diamond-injective"),
        (lambda: ms.analyze([1, 2]), "an example's name or a path, not a value of type list"),
        (lambda: ms.save("out.json", PROBLEM), "path, not a value of type Problem"),
        (lambda: ms.load(0), "a file's path or an example's name"),
        (lambda: PROBLEM.with_rates({"1": 5, "2": 6, "3": 7, "4": 8}), "must be a list"),
        (lambda: PROBLEM.with_rewards(itertools.count()), "rewards for 5 edges"),
        (lambda: PROBLEM.with_patience(0), "patience of class “1” must be above 0"),
        (lambda: PROBLEM.with_patience({"5": 1}), "no class “5”"),
        (lambda: PROBLEM.with_patience(1, [1, 2]), "2 values of penalties for 4 classes"),
        (lambda: ms.Problem(["a", "b"], [1, 1], [("a", "b")], [1]), "Problem.build takes names"),
        (lambda: ms.Sweep(PROBLEM, {"k-filter": [1, 2]}), "a list of policies"),
        (lambda: next(scan(PROBLEM, "rate", 4, [1])), "no class with index 4"),
    ],
)
def test_likely_slips_are_named(attempt, cause):
    with pytest.raises(ms.InputError, match=cause):
        attempt()


def test_a_notebooks_own_containers_are_taken():
    graph = nx.cycle_graph(3)
    triangle = ms.Problem.build(dict(graph.degree), graph.edges, np.arange(3))
    assert (triangle.rates, triangle.rewards) == ((2, 2, 2), (0, 1, 2))
    assert triangle.with_rates(triangle.to_frame("classes")["rate"] * 2).rates == (4, 4, 4)
    vertex = ms.analyze(NAME).vertices[0]
    assert ms.target_rewards(NAME, vertex) == ms.target_rewards(NAME, vertex.rates)
    assert dumps(ms.Scenario(triangle, np.eye(3, 2))) == dumps(
        ms.Scenario(triangle, ((1, 0), (0, 1), (0, 0)))
    )


@pytest.mark.parametrize("name", sorted(set(engine.__all__) - {"InputError", "Unsolvable"}))
def test_public_docstrings_list_parameters_and_results(name):
    value = getattr(ms, name)
    signature, text = inspect.signature(value), inspect.getdoc(value)
    listed = {word.strip(" *") for line in text.splitlines() for word in line.partition(":")[0].split(",")}
    assert set(signature.parameters) <= listed
    assert inspect.isclass(value) or signature.return_annotation is None or "Returns:" in text
