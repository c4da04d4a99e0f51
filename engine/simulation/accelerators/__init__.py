"""Faster paths for common cases. They are optional: a rule runs without knowing of them."""

from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation.accelerators.simd import simd_path_for
from engine.simulation.accelerators.table import Table
from engine.simulation.runtime.impatience import Impatient
from engine.simulation.runtime.paths import General, Path


def paths_for(problem: Problem, plan: Plan, fast: bool = True) -> list[type[Path]]:
    """Fastest first. A run moves on to the next when it outgrows one."""
    general = Impatient if problem.patience else General
    if not fast:
        return [general]
    table = Table if Table.suits(problem, plan) else None
    return [path for path in (table, simd_path_for(problem, plan), general) if path]
