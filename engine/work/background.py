"""Lets long computations give way to whatever the user is doing."""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

NICENESS = 10
LONGEST_PAUSE = 0.05  # Seconds, so that a slow answer or many visitors can't stop background work.

_thread = threading.local()
_urgent: set[object] = set()
_resumed = threading.Condition()
_paused_until = 0.0


def run_in_background(niceness: int | None = NICENESS) -> None:
    """Give way from now on, and on Linux lower this thread's priority, unless `niceness` is None."""
    _thread.gives_way = True
    if sys.platform == "linux" and niceness is not None:
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), niceness)


@contextmanager
def urgently() -> Iterator[None]:
    """Within this block, background threads pause at `give_way`: the GIL itself knows no priorities."""
    _urgent.add(token := object())
    try:
        yield
    finally:
        with _resumed:
            _urgent.remove(token)
            _resumed.notify_all()


def pause_background(seconds: float) -> None:
    """Pause background threads for this long, where `urgently` can't wrap the work. Zero ends the pause."""
    global _paused_until
    _paused_until = time.monotonic() + seconds
    if not seconds:
        with _resumed:
            _resumed.notify_all()


def give_way() -> None:
    """Call this every few milliseconds, with no lock held that urgent work may need."""
    if not (_urgent or time.monotonic() < _paused_until) or not getattr(_thread, "gives_way", False):
        return
    end = time.monotonic() + LONGEST_PAUSE
    with _resumed:
        while (left := (end if _urgent else min(end, _paused_until)) - time.monotonic()) > 0:
            _resumed.wait(left)
