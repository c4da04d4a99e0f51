"""Lets long computations give way to whatever the user is doing."""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

NICENESS = 10
LONGEST_PAUSE = 0.05  # Seconds, so that background work goes on behind a slow answer or a busy room.

_thread = threading.local()
_urgent: set[object] = set()
_calm = threading.Condition()
_paused_until = 0.0


def run_in_background(niceness: int = NICENESS) -> None:
    """Lower this thread's priority for good. Only Linux has a priority for each thread."""
    _thread.gives_way = True
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), niceness)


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


def pause_background(seconds: float) -> None:
    """Be `urgently` for this long from now, around work that no block can hold. Zero ends it."""
    global _paused_until
    _paused_until = time.monotonic() + seconds
    if not seconds:
        with _calm:
            _calm.notify_all()


def give_way() -> None:
    """Call this every few milliseconds, with no lock held that urgent work may need."""
    if not (_urgent or time.monotonic() < _paused_until) or not getattr(_thread, "gives_way", False):
        return
    end = time.monotonic() + LONGEST_PAUSE
    with _calm:
        while (left := (end if _urgent else min(end, _paused_until)) - time.monotonic()) > 0:
            _calm.wait(left)
