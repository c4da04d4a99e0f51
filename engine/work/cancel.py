"""Lets a caller stop a long computation that runs on another thread."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_should_stop: ContextVar[Callable[[], bool] | None] = ContextVar("should_stop", default=None)


class Cancelled(Exception):
    """The caller no longer wants the result."""


@contextmanager
def cancellable(should_stop: Callable[[], bool]) -> Iterator[None]:
    """Within this block, `checkpoint` raises `Cancelled` once `should_stop()` is true."""
    token = _should_stop.set(should_stop)
    try:
        yield
    finally:
        _should_stop.reset(token)


def checkpoint() -> None:
    """Long loops call this every few milliseconds."""
    should_stop = _should_stop.get()
    if should_stop is not None and should_stop():
        raise Cancelled
