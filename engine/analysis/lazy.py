"""An attribute that is computed once, on first use, by whichever thread asks first."""

from collections.abc import Callable
from threading import Lock
from typing import Any, Generic, TypeVar

from engine.cancel import checkpoint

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
        lock = known.setdefault(f"{self._name} lock", Lock())
        while not lock.acquire(timeout=0.02):
            checkpoint()
        try:
            if self._name not in known:
                known[self._name] = self._compute(instance)
        finally:
            lock.release()
        value: Value = known[self._name]
        return value
