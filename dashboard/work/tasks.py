"""Background work that follows the state: the latest request wins, and a stale result is never seen."""

import logging
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from inspect import ismethod
from typing import Any, Generic, TypeVar

from dashboard.work.store import STORE, Work
from engine.errors import InputError
from engine.policies.custom import last_registration
from engine.work.cancel import Cancelled, cancellable, checkpoint

T = TypeVar("T")

_log = logging.getLogger("matchscope")


def describe(error: Exception) -> str:
    """What to tell the user. A fault of ours also goes to the log, with its traceback."""
    if isinstance(error, InputError):
        return str(error)
    _log.error("Unexpected error", exc_info=error)
    return f"Matchscope hit an internal error ({type(error).__name__}). Your drawing is unchanged."


def wait_unless_cancelled(seconds: float = 0.25) -> None:
    """Wait out the pause between two steps of a drag, so that heavy work starts only once it rests."""
    for _ in range(round(seconds / 0.05)):
        time.sleep(0.05)
        checkpoint()


class _Attempt:
    def __init__(self) -> None:
        self.cancelled = False
        self.ended = threading.Event()


class _Job(Work, Generic[T]):
    """A generator's run. If abandoned, it keeps its last value, and starts over when it is next asked for."""

    def __init__(self) -> None:
        self.value: T | None = None
        self.error: str | None = None
        self.complete = False
        self.attempt: _Attempt | None = None
        self._yields = 0

    @property
    def failed(self) -> bool:
        return self.error is not None

    def abandon(self) -> None:
        if self.attempt:
            self.attempt.cancelled, self.attempt = True, None

    def start(self, work: Callable[[], Iterator[T]], after: list[_Attempt]) -> None:
        if not (self.complete or self.attempt):
            self.attempt = _Attempt()
            threading.Thread(target=self._run, args=(self.attempt, work, after), daemon=True).start()

    def _run(self, attempt: _Attempt, work: Callable[[], Iterator[T]], after: list[_Attempt]) -> None:
        value, error = None, None
        try:
            with cancellable(lambda: attempt.cancelled):
                for earlier in after:
                    while not earlier.ended.wait(0.02):
                        checkpoint()
                checkpoint()
                for count, value in enumerate(work(), 1):
                    with STORE.lock:
                        checkpoint()
                        if count >= self._yields:
                            self.value, self._yields = value, count
        except Cancelled:
            pass
        except Exception as fault:
            error = describe(fault)
        finally:
            with STORE.lock:
                if not attempt.cancelled:
                    self.value, self.error, self.complete, self.attempt = value, error, True, None
            attempt.ended.set()


class Task(Generic[T]):
    """Runs a generator on a thread. Each thing it yields replaces `value`, so slower parts arrive later.

    Tasks that follow the same work share one job, which the store keeps afterwards. So the work must depend
    on its arguments alone, and nobody may change a value, unless the task is `private`.
    """

    def __init__(self, private: bool = False) -> None:
        self._private = private
        self._key: object = None
        self._job: _Job[T] | None = None
        self._shared = False
        self._left: tuple[T | None, str | None] = (None, None)  # The value and the error, without a job.
        self._paused = False
        self._abandoned: list[_Attempt] = []

    def follow(self, work: Callable[..., Iterator[T]], *arguments: Any, key: Hashable = None) -> None:
        """Have `work(*arguments)` be the current job, unless it already is. A `key` stands for them both."""
        # A method may read its visitor's state, and would keep the visitor alive.
        private = self._private or ismethod(work)
        key = (work, arguments) if key is None else key, last_registration()  # It may run any policy.
        if key == self._key and not self._paused:
            return
        self.clear()
        self._key, self._shared = key, not private and _is_hashable(key)
        self._abandoned = [attempt for attempt in self._abandoned if not attempt.ended.is_set()]
        with STORE.lock:
            self._job = STORE.hold(key, _Job) if self._shared else _Job()
            # One cancelled job stuck inside a solver does not hold up its successor, but two do.
            self._job.start(partial(work, *arguments), self._abandoned[:-1])

    @property
    def value(self) -> T | None:
        return self._job.value if self._job else self._left[0]

    @property
    def error(self) -> str | None:
        return self._job.error if self._job else self._left[1]

    @property
    def busy(self) -> bool:
        return self._job is not None and not self._job.complete

    def wait(self, until: float) -> None:
        """Wait for the job to end, at most until this `time.monotonic()`."""
        if attempt := self._job and self._job.attempt:
            attempt.ended.wait(max(until - time.monotonic(), 0))

    def stop(self) -> None:
        """Leave the job, keeping what it has yielded. It stays stopped until the arguments change."""
        if self.busy:
            self._leave(self.value, "Stopped before it finished. Any edit starts it again.")

    def pause(self) -> None:
        """Leave the job, keeping what it has yielded, until the next `follow`."""
        if self.busy:
            self._leave(self.value, None)
            self._paused = True

    def clear(self) -> None:
        self._leave(None, None)
        self._key, self._paused = None, False

    def _leave(self, value: T | None, error: str | None) -> None:
        job, self._left, self._job = self._job, (value, error), None
        if job is None:
            return
        with STORE.lock:
            attempt = job.attempt
            if self._shared:
                STORE.release(job)
            else:
                job.abandon()
        if attempt and attempt.cancelled:
            self._abandoned.append(attempt)


def _is_hashable(key: object) -> bool:
    try:
        hash(key)
    except TypeError:
        return False
    return True
