"""A queue for long work, so that many visitors' jobs don't all hold threads and memory at once."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

from dashboard.work.tasks import wait_unless_cancelled


class Turns:
    """First come, first served, `at_once` at a time.

    A job that has run for `long` seconds lets another start beside it, up to twice as many in all.
    """

    def __init__(self, at_once: int, long: float) -> None:
        self._at_once, self._long = at_once, long
        self._lock = threading.Lock()
        self._starts: dict[object, float] = {}  # In order of arrival; infinite while waiting.

    @contextmanager
    def turn(self) -> Iterator[None]:
        job = object()
        try:
            while not self._start(job):
                wait_unless_cancelled(0.05)
            yield
        finally:
            with self._lock:
                del self._starts[job]

    def _start(self, job: object) -> bool:
        with self._lock:
            self._starts.setdefault(job, inf)
            now, ahead = time.monotonic(), [*self._starts.values()][: [*self._starts].index(job)]
            fresh = sum(now - start < self._long for start in ahead)
            if free := fresh < self._at_once and len(ahead) < 2 * self._at_once:
                self._starts[job] = now
            return free
