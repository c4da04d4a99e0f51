"""Worker threads, shared fairly between sweeps."""

import atexit
import logging
import os
import threading
from collections.abc import Callable
from time import perf_counter
from typing import Protocol
from weakref import WeakSet

from engine.inputs.numbers import whole
from engine.work.background import give_way, run_in_background
from engine.work.forks import in_forked_child, no_fork

Task = Callable[[], None]
MAX_THREADS = 256
IDLE_SECONDS = 10.0

_pools: "WeakSet[Pool]" = WeakSet()


class Client(Protocol):
    def take_task(self) -> Task | None:
        """A few milliseconds of work, or None. Called with the pool's lock held."""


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
        self._ahead: dict[Client, None] = {}
        self._now = 0.0
        self._workers = 0
        _pools.add(self)

    def offer(self, client: Client, ahead: bool = False) -> None:
        """Say that the client may have tasks. It is asked until it has none, and must then offer again.

        With `ahead`, its next task goes before the others', though its time still counts.
        """
        with self.lock:
            self._served.setdefault(client, self._now)
            if ahead:
                self._ahead[client] = None
            while self._workers < self.threads:
                threading.Thread(target=self._work, name="matchscope-worker", daemon=True).start()
                self._workers += 1
            self.lock.notify_all()

    def _work(self) -> None:
        run_in_background()
        while self._wait_for_client():
            give_way()
            try:
                with no_fork():
                    self._serve_one()
            except BaseException:  # Even a task that calls `sys.exit` must not cost a worker.
                logging.getLogger(__name__).exception("A task of the pool failed")

    def _wait_for_client(self) -> bool:
        with self.lock:
            if self.lock.wait_for(lambda: self._served and not _exiting.is_set(), IDLE_SECONDS):
                return True
            self._workers -= 1
            return False

    def _serve_one(self) -> None:
        with self.lock:
            if not self._served:
                return
            least = min(self._served, key=self._served.__getitem__)
            client = next(iter(self._ahead), least)
            self._ahead.pop(client, None)
            served = self._served.pop(client)
            if (task := client.take_task()) is None:
                return
            self._served[client] = served
            self._now = self._served[least]
        started = perf_counter()
        task()
        with self.lock:
            self._served[client] = self._served.get(client, self._now) + perf_counter() - started
            self.lock.notify_all()


def _forget_threads() -> None:
    """A forked child has none of its parent's threads, and must not go on with its parent's sweeps."""
    for pool in _pools:
        threading.Condition.__init__(pool.lock)  # In place, since the clients hold it too.
        pool._served.clear()
        pool._ahead.clear()
        pool._workers = 0


def shared_pool() -> Pool:
    """The process's one pool, with a thread for each core."""
    return _SHARED


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


_SHARED = Pool()
_exiting = threading.Event()
atexit.register(_exiting.set)
in_forked_child(_forget_threads)
