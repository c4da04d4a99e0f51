"""Independent jobs on several cores, with their results in a fixed order."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from engine.work.background import run_in_background
from engine.work.cancel import cancellable, checkpoint

Result = TypeVar("Result")

_SECONDS_BETWEEN_CHECKPOINTS = 0.02


def in_parallel(jobs: Sequence[Callable[[], Result]], threads: int) -> Iterator[Result]:
    """Each job's result in turn. Cancelling the caller, or closing this, stops them all."""
    over = threading.Event()

    def run(job: Callable[[], Result]) -> Result:
        run_in_background(None)  # A new thread has its parent's priority.
        with cancellable(over.is_set):
            checkpoint()
            return job()

    checkpoint()
    with ThreadPoolExecutor(threads, "matchscope-search") as pool:
        try:
            for future in [pool.submit(run, job) for job in jobs]:
                while not wait([future], _SECONDS_BETWEEN_CHECKPOINTS).done:
                    checkpoint()
                yield future.result()
        finally:
            over.set()
