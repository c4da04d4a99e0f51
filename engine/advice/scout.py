"""Puts a second core to work without changing the answer.

The search goes one step at a time, so that a seed fixes it. A scout rehearses the steps that it will probably
take later. Measurements are kept, so the search finds those made already, and a wrong guess costs it nothing.
"""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from engine.simulation.pool import shared_pool
from engine.work.background import run_in_background
from engine.work.cancel import cancellable, checkpoint
from engine.work.forks import no_fork


@contextmanager
def scouting(rehearsals: Iterable[Iterator[None]]) -> Iterator[None]:
    """Within this block, another thread goes through the `rehearsals`."""
    if shared_pool().threads == 1:
        yield
        return
    over = threading.Event()
    threading.Thread(target=_rehearse, args=(rehearsals, over), name="matchscope-scout", daemon=True).start()
    try:
        yield
    finally:
        over.set()


def _rehearse(rehearsals: Iterable[Iterator[None]], over: threading.Event) -> None:
    run_in_background()
    # A fault that matters is raised by the search itself, when it comes to the same step.
    with suppress(Exception), cancellable(over.is_set):
        for steps in rehearsals:
            while True:
                checkpoint()
                with no_fork():
                    if next(steps, over) is over:
                        break
