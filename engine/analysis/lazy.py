"""An attribute that is computed once, on first use, by whichever thread asks first."""

from collections.abc import Callable
from os import getpid
from threading import Lock
from typing import Any, Generic, TypeVar

from engine.work.cancel import checkpoint

Value = TypeVar("Value")


class lazy(Generic[Value]):
    """Python 3.11's `cached_property` locks a whole class. This locks one attribute, cancellably."""

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self._compute, self._name = compute, compute.__name__
        self.__doc__ = compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> Value:
        if instance is None:
            return self  # type: ignore[return-value]
        known = vars(instance)
        # A forked child gets a lock of its own: the thread that held its parent's is not there to let go.
        lock = known.setdefault(f"_{self._name} lock {getpid()}", Lock())
        while not lock.acquire(timeout=0.02):
            checkpoint()
        try:
            if self._name not in known:
                known[self._name] = self._compute(instance)
        finally:
            lock.release()
        value: Value = known[self._name]
        return value


def without_caches(instance: object) -> dict[str, Any]:
    """What to pickle: the public attributes worked out so far, and no lock or private working."""
    return {name: value for name, value in vars(instance).copy().items() if not name.startswith("_")}
