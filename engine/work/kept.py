"""Functions' results, kept within one limit in bytes for the whole process."""

import threading
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast

from engine.work.forks import in_forked_child
from engine.work.sizes import weigh

P = ParamSpec("P")
T = TypeVar("T")

ROOM = 48 * 2**20
_BOOKKEEPING = 400  # Bytes for each result.
# A result such as an analysis fills as it is used. So it is weighed again once so many others have followed.
_AGES = tuple(4**power for power in range(1, 9))


@dataclass(slots=True)
class _Result:
    key: tuple[Hashable, ...]
    subject: object
    value: object
    number: int = 0
    bytes: int = 0


class Keeper:
    """Forgets the longest unused results first, whatever their function.

    A call's first argument, its subject, is most often a problem, and counts once for all its results.
    Nothing counts for over a quarter of the room, or the largest problems would be analyzed at every call.
    """

    def __init__(self, room: int) -> None:
        self.room = room
        self.reset()

    def reset(self) -> None:
        self.bytes = self._count = 0
        self._lock = threading.Lock()
        self._by_key: dict[Hashable, _Result] = {}
        self._by_number: OrderedDict[int, _Result] = OrderedDict()
        self._subject_uses: Counter[int] = Counter()
        self._subject_bytes: dict[int, int] = {}

    def __call__(self, function: Callable[P, T]) -> Callable[P, T]:
        """Like `functools.cache`, with its `cache_clear` and `__wrapped__`."""

        @wraps(function, updated=())
        def remembering(*arguments: P.args, **options: P.kwargs) -> T:
            key = (function, *arguments, *options.items())
            if result := self._by_key.get(key):
                with suppress(KeyError):  # Another thread has just dropped it.
                    self._by_number.move_to_end(result.number)
            else:
                result = _Result(key, arguments[0] if arguments else None, function(*arguments, **options))
                self._keep(result)
            return cast(T, result.value)

        cast(Any, remembering).cache_clear = lambda: self._forget(function)
        return remembering

    def _keep(self, result: _Result) -> None:
        # Weighing can be slow, so it is done without the lock.
        subject = id(result.subject)
        subject_bytes = self._subject_bytes.get(subject) or self._weigh(result.subject, set())
        with self._lock:
            if self._by_key.setdefault(result.key, result) is not result:
                return
            self._count = result.number = self._count + 1
            self._by_number[result.number] = result
            if not self._subject_uses[subject]:
                self._subject_bytes[subject] = subject_bytes
                self.bytes += subject_bytes
            self._subject_uses[subject] += 1
        for age in (0, *_AGES):
            if due := self._by_number.get(result.number - age):
                self._charge(due, _BOOKKEEPING + self._weigh(due, {id(due.subject)}))

    def _weigh(self, thing: object, seen: set[int]) -> int:
        return min(weigh(thing, seen), self.room // 4)

    def _charge(self, result: _Result, weight: int) -> None:
        with self._lock:
            if result.number in self._by_number:
                self.bytes += weight - result.bytes
                result.bytes = weight
            while self.bytes > self.room:
                self._drop(self._by_number.popitem(last=False)[1])

    def _drop(self, result: _Result) -> None:
        del self._by_key[result.key]
        subject = id(result.subject)
        self.bytes -= result.bytes
        self._subject_uses[subject] -= 1
        if not self._subject_uses[subject]:
            del self._subject_uses[subject]
            self.bytes -= self._subject_bytes.pop(subject)

    def _forget(self, function: object) -> None:
        with self._lock:
            for result in [each for each in self._by_key.values() if each.key[0] is function]:
                self._drop(self._by_number.pop(result.number))


kept = Keeper(ROOM)
in_forked_child(kept.reset)  # Another thread may have been halfway through a change.
