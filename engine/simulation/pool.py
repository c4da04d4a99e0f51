"""Worker threads, shared fairly between sweeps."""

import atexit
import os
import threading
from collections.abc import Callable
from time import perf_counter
from typing import Protocol

from engine.background import give_way, run_in_background
from engine.numbers import whole

Task = Callable[[], None]
MAX_THREADS = 256
IDLE_SECONDS = 10.0


class Client(Protocol):
    def take_task(self) -> Task | None:
        """A few milliseconds of work that raises nothing, or None. Called with the pool's lock held."""


class Pool:
    """The next task goes to the client that has had the least time.

    Threads start on demand and end when idle. `lock` also guards the clients' own bookkeeping.
    """

    def __init__(self, threads: int | None = None) -> None:
        self.threads = (
            _cores() if threads is None else whole(threads, "The number of threads", 1, MAX_THREADS)
        )
        self.lock = threading.Condition()
        self._served: dict[Client, float] = {}
        self._now = 0.0
        self._workers = 0

    def offer(self, client: Client) -> None:
        """Say that the client may have tasks. It is asked until it has none, and must then offer again."""
        with self.lock:
            self._served.setdefault(client, self._now)
            while self._workers < self.threads:
                threading.Thread(target=self._work, name="matchscope-worker", daemon=True).start()
                self._workers += 1
            self.lock.notify_all()

    def _work(self) -> None:
        run_in_background()
        while self._serve_one():
            pass

    def _serve_one(self) -> bool:
        with self.lock:
            while (found := self._next()) is None:
                if not self.lock.wait(IDLE_SECONDS) and not self._served:
                    self._workers -= 1
                    return False
        client, task = found
        give_way()
        started = perf_counter()
        task()
        with self.lock:
            self._served[client] = self._served.get(client, self._now) + perf_counter() - started
            self.lock.notify_all()
        return True

    def _next(self) -> tuple[Client, Task] | None:
        while self._served and not _exiting.is_set():
            client = min(self._served, key=self._served.__getitem__)
            task = client.take_task()
            if task is not None:
                self._now = self._served[client]
                return client, task
            del self._served[client]
        return None


def shared_pool() -> Pool:
    """The process's one pool, with a thread for each core."""
    return _SHARED


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


_SHARED = Pool()
_exiting = threading.Event()
atexit.register(_exiting.set)
