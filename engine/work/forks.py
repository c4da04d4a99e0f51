"""Keeps `os.fork` from copying another thread's work half done, with its locks held for ever."""

import os
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_changed = threading.Condition()
_depths: Counter[int] = Counter()  # By thread.
_forking = threading.Event()


@contextmanager
def no_fork() -> Iterator[None]:
    """A fork on another thread waits for this block to end, and no new one begins meanwhile."""
    thread = threading.get_ident()
    with _changed:
        _changed.wait_for(lambda: thread in _depths or not _forking.is_set())
        _depths[thread] += 1
    try:
        yield
    finally:
        with _changed:
            _depths[thread] -= 1
            if not _depths[thread]:
                del _depths[thread]
                _changed.notify_all()


def in_forked_child(reset: Callable[[], None]) -> None:
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=reset)


def _before() -> None:
    _changed.acquire()
    while _depths.keys() - {threading.get_ident()}:
        _forking.set()
        _changed.wait()


def _after() -> None:
    _forking.clear()
    _changed.notify_all()
    _changed.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before, after_in_parent=_after, after_in_child=_after)
