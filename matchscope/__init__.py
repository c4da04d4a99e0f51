"""Online stochastic matching: exact theory, simulation and stationary solutions.

Whatever takes a problem also takes a scenario, a networkx graph, an example's name or a file's path, and
whatever takes a policy also takes its name. Bad input raises `InputError`.

>>> import matchscope as ms
>>> ms.analyze("diamond-injective").graph_type
'surjective-only'
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING, Any

from matchscope.shadowing import secure as _secure

if TYPE_CHECKING:
    from engine import *  # noqa: F403
    from matchscope.notebook import app as app
    from matchscope.plots import plot as plot
    from matchscope.reporting import report as report

__version__ = "0.1.0"

_secure("engine")
_engine = _import_module("engine")

# Each name's module, which is imported on first use: theory alone never waits for numba or Panel.
_HOMES = {
    **dict.fromkeys(_engine.__all__, "engine"),
    "app": "matchscope.notebook",
    "plot": "matchscope.plots",
    "report": "matchscope.reporting",
}

__all__ = ["__version__"]
__all__ += _HOMES


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'matchscope' has no attribute {name!r}")
    if _HOMES[name] != "engine":
        _secure("dashboard")
    globals()[name] = value = getattr(_import_module(_HOMES[name]), name)
    return value


def __dir__() -> list[str]:
    return list(__all__)
