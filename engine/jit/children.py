"""Child processes that compile kernels to the disk, on other cores and outside this process's GIL.

They only save time: what they fail to leave there is compiled here, as if they had never run. A child reads
the name of each kernel from a pipe, so it outlives this process by one kernel at most, however that ends.
"""

import gc
import os
import subprocess
import sys
import threading
from collections.abc import Collection, Iterable
from contextlib import suppress
from pkgutil import resolve_name
from typing import TypeVar

from engine.jit import disk
from engine.work.background import NICENESS
from engine.work.forks import in_forked_child

_PROGRAM = "import sys; sys.path[:] = sys.argv[1:]; from engine.jit.children import work; work()"
_DONE = "compiled\n"
_TIMEOUT = 60  # Seconds. A kernel takes about one.
_AT_LEISURE = "at leisure"

Kind = TypeVar("Kind", bound=type)


class Children:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._running = 0
        self._told_all = False
        # The kernels that are yet to be given out, in order, and those that are not back.
        self._awaited: list[type] = []
        self._later: list[type] = []
        self._given: set[type] = set()

    def start(self) -> None:
        """They get ready while the caller imports its kernels. It must end with `finish_with`."""
        with self._changed:
            if self._running:
                return
            self._told_all = False
            for _ in range(_count()):
                with suppress(OSError):
                    threading.Thread(target=self._feed, args=[_spawn()], daemon=True).start()
                    self._running += 1

    def add(self, kernels: Iterable[type], awaited: bool = False) -> None:
        """Have those that the disk lacks compiled, in this order."""
        if missing := [kernel for kernel in kernels if not disk.holds(kernel)]:
            with self._changed:
                self.start()
                self._later += [kernel for kernel in dict.fromkeys(missing) if kernel not in self._due()]
                self.hurry(missing * awaited)
                self._changed.notify_all()

    def finish_with(self, kernels: Iterable[type]) -> None:
        """The last to add. The children end once they have compiled them all."""
        self.add(kernels)
        with self._changed:
            self._told_all = True
            self._changed.notify_all()

    def hurry(self, kernels: Collection[Kind]) -> list[Kind]:
        """These go before any that nobody waits for. Returns them in the order that they will come."""
        with self._changed:
            for kernel in kernels:
                if kernel in self._later:
                    self._later.remove(kernel)
                    self._awaited.append(kernel)
            places = {kernel: place for place, kernel in enumerate([*self._given, *self._awaited])}
        return sorted(kernels, key=lambda kernel: places.get(kernel, -1))

    def wait_for(self, kernel: type) -> None:
        """Until no child has it to do. If they seem stuck, they are given no more."""
        with self._changed:
            if not self._changed.wait_for(lambda: not self._running or kernel not in self._due(), _TIMEOUT):
                self._awaited, self._later, self._given = [], [], set()
                self._changed.notify_all()

    def _due(self) -> set[type]:
        return {*self._awaited, *self._later, *self._given}

    def _next(self) -> tuple[type, bool] | None:
        """A kernel, and whether it is awaited."""
        with self._changed:
            self._changed.wait_for(lambda: self._awaited or self._later or self._told_all)
            if queue := self._awaited or self._later:
                self._given.add(queue[0])
                return queue.pop(0), queue is self._awaited
            return None

    def _feed(self, child: "subprocess.Popen[str]") -> None:
        assert child.stdin and child.stdout
        with suppress(OSError), child:
            try:
                for kernel, awaited in iter(self._next, None):
                    try:
                        pace = "" if awaited else _AT_LEISURE
                        print(f"{kernel.__module__}:{kernel.__name__}", pace, file=child.stdin, flush=True)
                        # With nowhere to write, it would compile every kernel for nothing.
                        if _DONE not in child.stdout or not disk.holds(kernel):
                            break
                    finally:
                        with self._changed:
                            self._given.discard(kernel)
                            self._changed.notify_all()
            finally:
                with self._changed:
                    self._running -= 1
                    self._changed.notify_all()


def _count() -> int:
    """Each child takes a second to get ready, so a second one pays only if it has a core to itself."""
    return 2 if (os.cpu_count() or 1) >= 4 else 1


def _spawn() -> "subprocess.Popen[str]":
    return subprocess.Popen(
        # With -P, a stray module in the current folder can't stand in for one of Python's.
        [sys.executable, "-P", "-c", _PROGRAM, *map(str, sys.path)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # A real fault comes up again in this process.
        encoding="ascii",
        errors="replace",
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # Its idle threads spin for a while.
    )


def _load_numba() -> None:
    """Without SciPy's linear algebra, which it would import only to see whether it is there."""
    from numba.core.registry import cpu_target

    sys.modules["scipy.linalg"] = None  # type: ignore[assignment]
    cpu_target.target_context.refresh()
    del sys.modules["scipy.linalg"]


def work() -> None:
    """A child's whole life, which is too short to collect garbage in."""
    gc.disable()
    from engine.jit.machine_code import build

    _load_numba()

    for line in sys.stdin:
        name, _, pace = line.strip().partition(" ")
        if pace == _AT_LEISURE and sys.platform != "win32":
            # For good, since a priority can't be raised again. It is then the simulations' own.
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, 0, NICENESS)
        kernel = resolve_name(name)
        if not disk.holds(kernel):  # Another server may have got there first.
            disk.write(kernel, build(kernel)[1])
        print("", _DONE, sep="\n", end="", flush=True)
    os._exit(0)


children = Children()
in_forked_child(children.__init__)  # type: ignore[misc]
