"""Work that visitors share while they hold it, and that is kept for a while after, within a bound in bytes.

Whatever is found under a key must depend on that key alone.
"""

import logging
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import TypeVar, cast

from engine.simulation import Sweep
from engine.work.background import give_way, run_in_background
from engine.work.sizes import weigh

# Seconds. Work held for less belongs to a state that the visitor only passed through, as in a drag.
BRIEFLY_HELD = 0.5
# Three separate caches, so that a drag can't evict what a visitor dwelt on, nor a run's memory any result.
RUNS_BYTES, RESULTS_BYTES, BRIEF_RESULTS_BYTES = 64 * 2**20, 16 * 2**20, 16 * 2**20
_BETWEEN_TIDYINGS = 0.1
_LONG_BACKLOG = 200  # Pieces of work: those of a few states.


class Work:
    """What the store holds. A subclass says when it is still changing, and what it can do without."""

    key: Hashable = None
    holders = 0
    held_since = 0.0
    held_long = False

    @property
    def changing(self) -> bool:
        return False

    @property
    def failed(self) -> bool:
        return False

    @property
    def has_run(self) -> bool:
        """Whether it keeps a run's working memory, which `drop_run` frees without losing the result."""
        return False

    def drop_run(self) -> None:
        pass

    def abandon(self) -> None:
        """Called as its last holder leaves."""


W = TypeVar("W", bound=Work)


class LruCache:
    """Work that nobody holds, the longest unused first."""

    def __init__(self, room: int) -> None:
        self.room, self.bytes = room, 0
        self._weights: OrderedDict[Work, int] = OrderedDict()

    def put(self, work: Work, weight: int) -> list[Work]:
        """Returns what no longer fits."""
        if weight > self.room:
            return [work]
        self._weights[work] = weight
        self.bytes += weight
        evicted = []
        while self.bytes > self.room:
            evicted.append(next(iter(self._weights)))
            self.take(evicted[-1])
        return evicted

    def take(self, work: Work) -> None:
        self.bytes -= self._weights.pop(work, 0)


class Store:
    """Holding and releasing take no time: a thread of its own does the weighing and the forgetting."""

    def __init__(self) -> None:
        self.runs, self.results, self.brief_results = map(
            LruCache, (RUNS_BYTES, RESULTS_BYTES, BRIEF_RESULTS_BYTES)
        )
        self.lock = threading.RLock()
        self._known: dict[Hashable, Work] = {}
        self._released: dict[Work, None] = {}
        self._keeper: threading.Thread | None = None
        self._tidying = threading.Lock()

    def hold(self, key: Hashable, make: Callable[[], W]) -> W:
        """The work under this key, or else new work. Each `hold` takes one `release`."""
        with self.lock:
            work = self._known.get(key)
            if work is None or work.failed:
                work = self._known[key] = make()
                work.key = key
            if not work.holders:
                self._uncache(work)
                work.held_since = time.monotonic()
            work.holders += 1
            return cast(W, work)

    def release(self, work: Work) -> None:
        with self.lock:
            work.holders -= 1
            if work.holders:
                return
            work.held_long |= time.monotonic() - work.held_since >= BRIEFLY_HELD
            work.abandon()
            self._released[work] = None
            if not (self._keeper and self._keeper.is_alive()):
                self._keeper = threading.Thread(target=self._keep, name="matchscope-store", daemon=True)
                self._keeper.start()

    def tidy(self) -> None:
        """Cache what was released, and forget what no longer fits."""
        with self._tidying:
            with self.lock:
                batch = [work for work in self._released if not work.changing]
            for work in batch:
                if not (work.held_long or work.holders):
                    work.drop_run()
                    self._give_way()
            while batch:
                batch = self._cache(batch)

    def clear(self) -> None:
        """Forget everything. What is held stays with its holders."""
        with self.lock:
            for work in self._known.values():
                self._uncache(work)
            self._known.clear()

    def _cache(self, batch: list[Work]) -> list[Work]:
        """Returns the work that has lost its working memory, and is to be cached again as a result."""
        # What several share, such as their problem, counts with the one that will be forgotten last.
        seen: set[int] = set()
        weights = {}
        for work in reversed(batch):
            weights[work] = weigh(work, seen, Sweep)  # A sweep is a visitor's, not the work's.
            self._give_way()
        stripped = []
        with self.lock:
            for work in batch:
                if work not in self._released:  # It has been held again.
                    continue
                del self._released[work]
                if work.failed or self._known.get(work.key) is not work:
                    self._forget(work)
                elif work.has_run:
                    stripped += self.runs.put(work, weights[work])
                else:
                    for old in (self.results if work.held_long else self.brief_results).put(
                        work, weights[work]
                    ):
                        self._forget(old)
            self._released |= dict.fromkeys(stripped)
        for work in stripped:
            if not work.holders:
                work.drop_run()
                self._give_way()
        return stripped

    def _give_way(self) -> None:
        """In a full room somebody is always being answered, and what waits to be tidied is in no limit."""
        if len(self._released) < _LONG_BACKLOG:
            give_way()

    def _keep(self) -> None:
        run_in_background()
        while True:
            time.sleep(_BETWEEN_TIDYINGS)
            try:
                self.tidy()
            except Exception:
                logging.getLogger("matchscope").exception("The kept results could not be tidied")
                self.clear()
                self._released.clear()
            with self.lock:
                if not self._released:
                    self._keeper = None
                    return

    def _uncache(self, work: Work) -> None:
        self._released.pop(work, None)
        for kept in (self.runs, self.results, self.brief_results):
            kept.take(work)

    def _forget(self, work: Work) -> None:
        if self._known.get(work.key) is work:
            del self._known[work.key]


STORE = Store()
