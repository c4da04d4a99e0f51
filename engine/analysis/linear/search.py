"""HiGHS proposes a basis, in floats. Nothing that it says is trusted."""

from collections.abc import Collection, Sequence
from itertools import count

import highspy
import numpy as np

from engine.analysis.linear.vectors import Column
from engine.work.cancel import checkpoint

_FIRST_TRY_SECONDS = 2.0
_SLICE_PIVOTS = 1000
_BASIC, _AT_ZERO = highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kLower


def propose_basis(
    columns: Sequence[Column],
    target: Sequence[float],
    costs: Sequence[float],
    floors: Sequence[float],
    barred: Collection[int],
    start: Sequence[int] | None,
) -> list[int] | None:
    """A basis that seems to maximize `costs·x` with `Mx = target`, `x ≥ floors`; barred ones stay there."""
    width, height = len(columns), len(target)
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    # Without presolve a simplex run resumes where it stopped.
    solver.setOptionValue("presolve", "off")
    solver.passModel(_model(columns, target, costs, floors, barred))
    if start is not None:
        basis, chosen = highspy.HighsBasis(), set(start)
        basis.col_status = [_BASIC if j in chosen else _AT_ZERO for j in range(width)]
        basis.row_status = [_AT_ZERO] * height
        solver.setBasis(basis)
        solver.setOptionValue("simplex_strategy", 0)
    if start is not None or not _run_interior_point(solver):
        _run_simplex(solver)
    found = solver.getBasis()
    statuses = [*found.col_status, *found.row_status]
    # A basic row stands for its column of the identity.
    basic = sorted({j if j < width else j - height for j, status in enumerate(statuses) if status == _BASIC})
    return basic if found.valid and len(basic) == height else None


def _run_interior_point(solver: highspy.Highs) -> bool:
    """From a cold start this is far quicker on hypergraphs. It cannot resume, so each try gets more time."""
    solver.setOptionValue("solver", "ipm")
    for attempt in count():
        solver.setOptionValue("time_limit", solver.getRunTime() + _FIRST_TRY_SECONDS * 3**attempt)
        if _run(solver) != highspy.HighsModelStatus.kTimeLimit:
            break
    solver.setOptionValue("time_limit", np.inf)
    return bool(solver.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def _run_simplex(solver: highspy.Highs) -> None:
    """In slices of pivots rather than of time, so that ties fall the same way on every run."""
    solver.setOptionValue("solver", "simplex")
    for attempt in count():
        # Slices grow, so that HiGHS makes progress even if resuming alone uses up a short one.
        solver.setOptionValue("simplex_iteration_limit", _SLICE_PIVOTS + 50 * attempt)
        if _run(solver) != highspy.HighsModelStatus.kIterationLimit:
            break


def _run(solver: highspy.Highs) -> highspy.HighsModelStatus:
    checkpoint()
    solver.run()
    return solver.getModelStatus()


def _model(
    columns: Sequence[Column],
    target: Sequence[float],
    costs: Sequence[float],
    floors: Sequence[float],
    barred: Collection[int],
) -> highspy.HighsLp:
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(columns), len(target)
    model.col_cost_ = -np.array(costs)
    model.col_lower_ = np.array(floors)
    model.col_upper_ = np.array([floor if j in barred else np.inf for j, floor in enumerate(floors)])
    model.row_lower_ = model.row_upper_ = np.array(target)
    model.a_matrix_.start_ = np.cumsum([0, *map(len, columns)]).tolist()
    model.a_matrix_.index_ = [i for column in columns for i in column]
    model.a_matrix_.value_ = [float(min(max(a, -(10**12)), 10**12)) for c in columns for a in c.values()]
    return model
