"""On a small graph, one loop draws, decides and counts a round of steps in vector registers."""

from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation.accelerators.simd.on_arrival import Fcfm8, Fcfm16, Greedy8, Greedy16, Greedy32
from engine.simulation.accelerators.simd.path import SimdPath
from engine.simulation.accelerators.simd.virtual import Virtual8, Virtual16

# Narrowest first.
SIMD_PATHS: tuple[type[SimdPath], ...] = (Greedy8, Virtual8, Greedy16, Fcfm8, Virtual16, Fcfm16, Greedy32)


def simd_path_for(problem: Problem, plan: Plan) -> type[SimdPath] | None:
    return next((path for path in SIMD_PATHS if not problem.patience and path.suits(problem, plan)), None)
