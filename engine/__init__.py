"""Online stochastic matching: exact theory, simulation and stationary solutions.

The names in `__all__` are the promised interface. Everything in the submodules may change.

>>> from engine import analyze, load
>>> analyze(load("diamond-injective").problem).graph_type
'surjective-only'
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from engine.advice import bound, recommend
    from engine.analysis import analyze, coordinates, target_rewards
    from engine.catalogue import family
    from engine.decisions import frontier
    from engine.errors import InputError
    from engine.exact import Budget, Unsolvable, solve
    from engine.formats import from_incidence, from_networkx, load, save, to_networkx
    from engine.logs import fit, replay
    from engine.policies import Policy, register_policy
    from engine.problem import Problem
    from engine.scenario import Scenario
    from engine.simulation import Run, Sweep, simulate

__all__ = [
    "Budget",
    "InputError",
    "Policy",
    "Problem",
    "Run",
    "Scenario",
    "Sweep",
    "Unsolvable",
    "analyze",
    "bound",
    "coordinates",
    "family",
    "fit",
    "from_incidence",
    "from_networkx",
    "frontier",
    "load",
    "recommend",
    "register_policy",
    "replay",
    "save",
    "simulate",
    "solve",
    "target_rewards",
    "to_networkx",
]

# Lightest first: a name is imported on first use, so theory alone never waits for numba.
_MODULES = (
    "errors",
    "problem",
    "scenario",
    "formats",
    "analysis",
    "catalogue",
    "work.budget",
    "decisions",
    "policies",
    "simulation",
    "exact",
    "advice",
    "logs",
)


def __getattr__(name: str) -> Any:
    for module_name in _MODULES if name in __all__ else ():
        module = import_module(f"engine.{module_name}")
        if hasattr(module, name):
            return getattr(module, name)
    raise AttributeError(f"module 'engine' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
