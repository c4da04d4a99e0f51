"""Simulation: resumable runs, their estimates, and sweeps over a thread pool. numba loads on first use."""

from engine.simulation.curves import curves_csv, point_record
from engine.simulation.kernels import warm_up
from engine.simulation.point import SweepPoint
from engine.simulation.pool import Pool, shared_pool
from engine.simulation.results import ClassEstimate, Details, Estimate, History, Tails
from engine.simulation.run import Run, simulate
from engine.simulation.snapshot import Snapshot
from engine.simulation.stepper import Step, Stepper
from engine.simulation.sweep import Sweep

__all__ = [
    "ClassEstimate",
    "Details",
    "Estimate",
    "History",
    "Pool",
    "Run",
    "Snapshot",
    "Step",
    "Stepper",
    "Sweep",
    "SweepPoint",
    "Tails",
    "curves_csv",
    "point_record",
    "shared_pool",
    "simulate",
    "warm_up",
]
