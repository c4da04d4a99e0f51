"""The exact theory: stabilizability, the kernel, the polytope and its optimum."""

from engine.analysis.analysis import Analysis, analyze
from engine.analysis.gap import Gap
from engine.analysis.kernel import KernelBasis, KernelVector, kernel_basis
from engine.analysis.optimum import Optimum
from engine.analysis.polytope import Inequalities, Vertex, Vertices
from engine.analysis.stability import Stability
