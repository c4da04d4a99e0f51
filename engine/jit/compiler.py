"""Compiles each kernel once, or loads it from the disk cache. No graph or parameter ever recompiles one."""

import ctypes
import threading
from collections.abc import Callable
from typing import Any, NamedTuple, Self

from engine.jit import disk
from engine.jit.children import children
from engine.jit.structs import Struct
from engine.work.forks import no_fork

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
        """Whatever owns the machine code, with its `address`."""
        if not disk.is_built_in(cls):
            import numba

            from engine.jit.lowering import StructType

            return numba.cfunc(numba.int64(StructType(cls), numba.int64), error_model="numpy")(cls.kernel)

        from engine.jit.machine_code import build, load

        if code := disk.read(cls):
            return load(code)
        loaded, code = build(cls)
        disk.write(cls, code)
        return loaded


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
        children.hurry([kernel] * awaited)
        children.wait_for(kernel)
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
