"""HiGHS proposes a basis, in floats. Nothing that it says is trusted."""

from collections.abc import Collection, Sequence

import highspy
import numpy as np

from engine.analysis.linear.vectors import Column
from engine.cancel import checkpoint

_SLICE_SECONDS = 0.2
_BASIC, _AT_ZERO = highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kLower


def propose_basis(
    columns: Sequence[Column],
    target: Sequence[float],
    costs: Sequence[float],
    floors: Sequence[float],
    barred: Collection[int],
    start: Sequence[int] | None,
) -> list[int] | None:
    """A basis that seems to maximize `costs·x` with `Mx = target`, `x ≥ floors`, barred columns at their floor."""
    width, height = len(columns), len(target)
    solver = highspy.Highs()
    # Without presolve a run that is out of time resumes where it stopped.
    for option, value in (("output_flag", False), ("presolve", "off"), ("solver", "simplex")):
        solver.setOptionValue(option, value)
    solver.passModel(_model(columns, target, costs, floors, barred))
    if start is not None:
        basis, chosen = highspy.HighsBasis(), set(start)
        basis.col_status = [_BASIC if j in chosen else _AT_ZERO for j in range(width)]
        basis.row_status = [_AT_ZERO] * height
        solver.setBasis(basis)
        solver.setOptionValue("simplex_strategy", 0)
    while True:
        checkpoint()
        # Slices lengthen slowly, so that restarting can never take up a whole one.
        solver.setOptionValue("time_limit", 1.05 * solver.getRunTime() + _SLICE_SECONDS)
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kTimeLimit:
            break
    found = solver.getBasis()
    statuses = [*found.col_status, *found.row_status]
    # A basic row stands for its column of the identity.
    basic = sorted({j if j < width else j - height for j, status in enumerate(statuses) if status == _BASIC})
    return basic if found.valid and len(basic) == height else None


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
