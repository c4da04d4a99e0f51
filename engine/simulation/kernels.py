"""Which kernels to compile ahead of a run."""

from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation.accelerators import paths_for
from engine.simulation.accelerators.pairs import Pairs
from engine.simulation.accelerators.simd import SIMD_PATHS, SimdPath
from engine.simulation.accelerators.table import Table
from engine.simulation.jit.compiler import Kernel, code_of
from engine.simulation.rules import RULES, kernels_of
from engine.simulation.runtime.paths import General, Loop


def kernels_for(problem: Problem, plan: Plan) -> list[type[Kernel]]:
    """What a run needs before it starts. Few outgrow a SIMD path, and those compile what follows it then."""
    kernels: list[type[Kernel]] = [Loop]
    for path in paths_for(problem, plan):
        kernels += [path, *path.needs(kernels_of(plan))]
        if issubclass(path, SimdPath):
            break
    return kernels


def warm_up() -> None:
    """Compile or load every built-in kernel. Any that a run is waiting for goes first."""
    rules = [rule for name, rule in RULES.items() if name != "custom"]
    for kernel in (Loop, Table, RULES["longest"], *SIMD_PATHS, Pairs, General, *General.needs(rules)):
        code_of(kernel, awaited=False)
