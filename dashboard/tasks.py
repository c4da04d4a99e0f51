"""Background work that follows the state: the latest request wins, and a stale result is never seen."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from engine.cancel import Cancelled, cancellable, checkpoint
from engine.errors import InputError

T = TypeVar("T")

_log = logging.getLogger("matchscope")


def describe(error: Exception) -> str:
    """What to tell the user. A fault of ours also goes to the log, with its traceback."""
    if isinstance(error, InputError):
        return str(error)
    _log.error("Unexpected error", exc_info=error)
    return f"Matchscope hit an internal error ({type(error).__name__}). Your drawing is unchanged."


def linger() -> None:
    """Wait out the pause between two steps of a drag, so that heavy work starts only once it rests."""
    for _ in range(5):
        time.sleep(0.05)
        checkpoint()


@dataclass
class _Job(Generic[T]):
    key: object
    value: T | None = None
    error: str | None = None
    cancelled: bool = False
    finished: threading.Event = field(default_factory=threading.Event)


class Task(Generic[T]):
    """Runs a generator on a thread. Each thing it yields replaces `value`, so slower parts arrive later."""

    def __init__(self) -> None:
        self._job: _Job[T] | None = None
        # Two, so that a cancelled job stuck inside a solver does not hold up its successor.
        self._slots = threading.Semaphore(2)

    def follow(self, work: Callable[..., Iterator[T]], *arguments: Any) -> None:
        """Have `work(*arguments)` be the current job, unless it already is."""
        key = (work, arguments)
        if self._job is None or self._job.key != key:
            self.clear()
            self._job = _Job(key)
            threading.Thread(target=self._run, args=(self._job, work, arguments), daemon=True).start()

    @property
    def value(self) -> T | None:
        return self._job.value if self._job else None

    @property
    def error(self) -> str | None:
        return self._job.error if self._job else None

    @property
    def busy(self) -> bool:
        return self._job is not None and not self._job.finished.is_set() and not self._job.cancelled

    def wait(self, until: float) -> None:
        """Wait for the job to end, at most until this `time.monotonic()`."""
        if self._job is not None and self.busy:
            self._job.finished.wait(max(until - time.monotonic(), 0))

    def stop(self) -> None:
        """Cancel the job, keeping what it has yielded. It stays stopped until the arguments change."""
        if self._job is not None and self.busy:
            self._job.cancelled = True
            self._job.error = "Stopped before it finished. Any edit starts it again."

    def clear(self) -> None:
        self.stop()
        self._job = None

    def _run(self, job: _Job[T], work: Callable[..., Iterator[T]], arguments: tuple[Any, ...]) -> None:
        try:
            with self._slots, cancellable(lambda: job.cancelled):
                checkpoint()
                for job.value in work(*arguments):
                    checkpoint()
        except Cancelled:
            pass
        except Exception as error:
            job.error = describe(error)
        finally:
            job.finished.set()
