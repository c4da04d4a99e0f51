"""The exact theory: stabilizability, the kernel, the polytope and its optimum."""

from engine.analysis.frame import Coordinates, coordinates
from engine.analysis.gap import Gap
from engine.analysis.goals import fair_point, inside, interior_near, nearest_point
from engine.analysis.guarantees import Bounds, bounds
from engine.analysis.kernel import KernelBasis, KernelVector, kernel_basis
from engine.analysis.mending import Repair, repairs
from engine.analysis.optimum import Optimum
from engine.analysis.picture import Face, Shape, ShapePoint, shape
from engine.analysis.polytope import Inequalities, Vertex, Vertices
from engine.analysis.stability import Stability
from engine.analysis.targets import target_rewards
from engine.analysis.theory import Analysis, analyze
from engine.analysis.what_if import MapCell, ScanPoint, rate_map, scan

__all__ = [
    "Analysis",
    "Bounds",
    "Coordinates",
    "Face",
    "Gap",
    "Inequalities",
    "KernelBasis",
    "KernelVector",
    "MapCell",
    "Optimum",
    "Repair",
    "ScanPoint",
    "Shape",
    "ShapePoint",
    "Stability",
    "Vertex",
    "Vertices",
    "analyze",
    "bounds",
    "coordinates",
    "fair_point",
    "inside",
    "interior_near",
    "kernel_basis",
    "nearest_point",
    "rate_map",
    "repairs",
    "scan",
    "shape",
    "target_rewards",
]
