from contextlib import ExitStack

import pytest

from dashboard.work.turns import Turns
from engine.work.cancel import Cancelled, cancellable


@pytest.mark.parametrize(("long", "most"), [(10**6, 2), (0, 4)])
def test_only_so_many_jobs_run_and_one_that_gave_up_waiting_leaves_the_queue(long, most):
    turns = Turns(2, long)
    with cancellable(lambda: True), ExitStack() as running:  # Whoever has to wait is cancelled.
        for _ in range(most - 1):
            running.enter_context(turns.turn())
        with turns.turn(), pytest.raises(Cancelled), turns.turn():
            pass
        running.enter_context(turns.turn())
