"""Which kernels to compile ahead of a run."""

from engine.jit import Kernel, code_of
from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation.accelerators import paths_for
from engine.simulation.accelerators.simd import SIMD_PATHS, Greedy8, SimdPath, Virtual8
from engine.simulation.accelerators.table import Table
from engine.simulation.rules import RULES, kernels_of
from engine.simulation.rules.priced_trials import PricedTrials
from engine.simulation.runtime.arrivals import Arrivals
from engine.simulation.runtime.clock import Clock
from engine.simulation.runtime.impatience import Impatient
from engine.simulation.runtime.paths import General, Loop
from engine.simulation.runtime.rule import on_clock
from engine.simulation.runtime.sources import Poisson
from engine.simulation.simulators import needs_clock
from engine.simulation.statistics.counters import Counters

# What the first page's curves need. `priced` has the most left to do once compiled, so it is not last.
FIRST_KERNELS: tuple[type[Kernel], ...] = (
    *(Loop, Table, RULES["longest"], Greedy8),
    *(General, Arrivals, Counters, RULES["priced"], PricedTrials),
    Virtual8,
)


def kernels_for(problem: Problem, plan: Plan) -> list[type[Kernel]]:
    """What a run needs before it starts. Few outgrow a SIMD path, and those compile what follows it then."""
    if needs_clock(problem, plan):
        return [Clock, Poisson, *kernels_of(on_clock(plan))]
    first, *later = paths_for(problem, plan)
    if issubclass(first, SimdPath):
        return [Loop, first]
    if later and issubclass(later[0], SimdPath):
        return [Loop, first, later[0], *kernels_of(plan)]
    return [Loop, first, *later, Arrivals, Counters, *kernels_of(plan)]


def built_in_kernels() -> list[type[Kernel]]:
    rules = [rule for name, rule in RULES.items() if name != "custom"]
    return list(dict.fromkeys([*FIRST_KERNELS, *SIMD_PATHS, Impatient, Clock, Poisson, *rules]))


def warm_up() -> None:
    """Compile or load every built-in kernel. Any that a run is waiting for goes first."""
    for kernel in built_in_kernels():
        code_of(kernel, awaited=False)
