"""Compiles each kernel once, or loads it from the disk cache. No graph or parameter ever recompiles one."""

import ctypes
import hashlib
import inspect
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, NamedTuple, Self

from engine.forks import no_fork
from engine.jit.structs import Struct

_RELEASING_THE_GIL = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, ctypes.c_int64)


class Kernel(Struct):
    """A struct that can be run: by `run` from Python, and by `call` from compiled code, once `linked`."""

    entry: int

    def kernel(self, count: int) -> int:
        """What is compiled. It does up to `count` units of work, and returns how many it did."""
        raise NotImplementedError

    def linked(self) -> Self:
        self.entry = code_of(type(self)).cfunc.address
        return self

    def run(self, count: int) -> int:
        return code_of(type(self)).call(self.address, count)

    @classmethod
    def compile(cls) -> Any:
        import numba

        from engine.jit.lowering import StructType

        signature = numba.int64(StructType(cls), numba.int64)
        function = FunctionType(cls.kernel.__code__, cls.kernel.__globals__)
        if cls.__module__.startswith("engine."):
            # numba's cache watches a function's own file only, so the name carries a digest of all the rest.
            # Each class gets its own files too, or two processes that compile at once could mix them up.
            function.__qualname__ = f"{cls.__name__}_{_digest(inspect.getfile(cls))}"
            try:
                return numba.cfunc(signature, cache=True, error_model="numpy")(function)
            except Exception:
                pass  # No folder to write to, or a damaged cache file. A real fault is raised again below.
        return numba.cfunc(signature, error_model="numpy")(function)


class Code(NamedTuple):
    cfunc: Any  # Owns the machine code.
    call: Callable[[int, int], int]


_code: dict[type[Kernel], Code] = {}
# One compiles at a time. With a plain lock, the warm-up would take every turn while a run waits.
_turns = threading.Condition()
_compiling: set[type[Kernel]] = set()
_awaited: list[type[Kernel]] = []


def is_compiled(kernel: type[Kernel]) -> bool:
    return kernel in _code


def code_of(kernel: type[Kernel], awaited: bool = True) -> Code:
    """Compiles the kernel if need be. One that is not `awaited` lets those that are go first."""
    if kernel not in _code:
        with no_fork():
            _compile_in_turn(kernel, awaited)
    return _code[kernel]


def _compile_in_turn(kernel: type[Kernel], awaited: bool) -> None:
    with _turns:
        _awaited.extend([kernel] * awaited)
        _turns.wait_for(lambda: kernel in _code or (not _compiling and (awaited or not _awaited)))
        if has_turn := kernel not in _code:
            _compiling.add(kernel)
    try:
        if has_turn:
            cfunc = kernel.compile()
            _code[kernel] = Code(cfunc, _RELEASING_THE_GIL(cfunc.address))
    finally:
        with _turns:
            _compiling.discard(kernel)
            if awaited:
                _awaited.remove(kernel)
            _turns.notify_all()


@cache
def _digest(own_file: str) -> str:
    engine = Path(__file__).parents[1]
    sources = [Path(own_file), *sorted([*engine.glob("jit/*.py"), *engine.glob("simulation/*/**/*.py")])]
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:12]
