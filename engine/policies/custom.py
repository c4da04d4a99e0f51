"""A researcher's own policies."""

import re
import runpy
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError, quoted, wrong
from engine.inputs.checks import as_tuple, check_type
from engine.inputs.limits import MAX_GRID_POINTS
from engine.inputs.numbers import exact
from engine.policies.builtin import BUILT_IN
from engine.policies.claims import unproved
from engine.policies.kinds import POLICIES, Parameter, PolicyKind
from engine.policies.plan import Plan


class Situation(NamedTuple):
    """What a decision function sees after an arrival. Only `memory` can be written to."""

    arrived: int
    queues: NDArray[np.int64]  # Per class, the arriving item included.
    candidates: NDArray[np.int32]  # The ready edges that hold the arriving class, in order.
    edges: NDArray[np.int32]  # One row of classes per edge, padded with -1.
    rewards: NDArray[np.float64]
    reduced_rewards: NDArray[np.float64]  # Zero on the optimal face, negative elsewhere.
    param: float
    step: int  # From 0.
    chance: float  # Uniform in [0, 1), fixed by the seed and the step.
    memory: NDArray[np.float64]  # n + m numbers, first 0, kept from step to step.


Decide = TypeVar("Decide", bound=Callable[[Situation], int])


def register_policy(
    name: str, *, grid: Sequence[float] | None = None, symbol: str = "x", title: str | None = None
) -> Callable[[Decide], Decide]:
    """A decorator that lists `decide(situation) -> edge` among the policies; -1 means no match.

    numba compiles the function when it first runs. The first line of its docstring is the policy's summary.

    Args:
        name: For `Policy`, the commands and the page. Registering it again replaces the policy.
        grid: The default values of a parameter, which the function reads as `situation.param`.
        symbol: That parameter's name in labels.
        title: The policy's name on the page.

    Returns:
        The decorator, which hands the function back unchanged.
    """
    if not isinstance(name, str) or not re.fullmatch(r"[\w-]{1,40}", name):
        raise InputError(f"A policy's name takes 1 to 40 letters, digits and dashes, not {quoted(name)}.")
    if any(kind.name == name for kind in BUILT_IN):
        raise InputError(f"The name {name} belongs to a built-in policy.")
    check_type(symbol, str, "The symbol", "text")
    check_type(title, str | None, "The title", "text")
    parameter = None
    if grid is not None:
        values = tuple(float(exact(value, "Each value of the grid")) for value in as_tuple(grid, "The grid"))
        if not 1 <= len(values) <= MAX_GRID_POINTS:
            raise InputError(f"A policy's grid takes 1 to {MAX_GRID_POINTS} values, not {len(values)}.")
        parameter = Parameter(symbol, "the policy's parameter", values, values[0])

    def register(decide: Decide) -> Decide:
        if not callable(decide):
            raise wrong("A policy of your own", "a function", decide)
        revision = max(time.time_ns(), last_registration() + 1)  # The clock may be coarse.
        settings = {"function": decide, "revision": revision}
        POLICIES[name] = PolicyKind(
            name,
            title or name,
            (decide.__doc__ or "").strip().partition("\n")[0] or "A policy of your own.",
            lambda problem, policy: Plan("custom", {**settings, "param": policy.param or 0.0}),
            unproved,
            parameter,
            registered_at=revision,
        )
        return decide

    return register


def last_registration() -> int:
    """The latest `Policy.revision` of all: the key for work that may run any policy."""
    return max(kind.registered_at for kind in tuple(POLICIES.values()))


def load_plugin(path: str | Path) -> None:
    """Run a Python file of `register_policy` calls. It is code: take the path from the command line only."""
    try:
        runpy.run_path(str(path), run_name="matchscope_plugin")
    except Exception as error:
        cause = error.strerror if isinstance(error, OSError) else f"{type(error).__name__}: {error}"
        raise InputError(f"The plugin {quoted(Path(str(path)).name)} failed: {quoted(cause, 200)}") from error
