"""Lets long computations give way to whatever the user is doing."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

NICENESS = 10
LONGEST_PAUSE = 0.05  # Seconds, so that background work goes on behind a slow answer or a busy room.

_thread = threading.local()
_urgent: set[object] = set()
_calm = threading.Condition()


def run_in_background() -> None:
    """Lower this thread's priority for good. Only Linux has a priority for each thread."""
    _thread.gives_way = True
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), NICENESS)


@contextmanager
def urgently() -> Iterator[None]:
    """Within this block, background threads pause at `give_way`: the GIL itself knows no priorities."""
    _urgent.add(token := object())
    try:
        yield
    finally:
        with _calm:
            _urgent.remove(token)
            _calm.notify_all()


def give_way() -> None:
    """Call this every few milliseconds, with no lock held that urgent work may need."""
    if _urgent and getattr(_thread, "gives_way", False):
        with _calm:
            _calm.wait_for(lambda: not _urgent, LONGEST_PAUSE)
