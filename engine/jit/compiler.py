"""Compiles each kernel once, or loads it from the disk cache. No graph or parameter ever recompiles one."""

import ctypes
import logging
import os
import threading
from collections.abc import Callable
from importlib.metadata import version
from typing import Any, NamedTuple, Self

from engine.errors import InputError
from engine.jit import disk
from engine.jit.children import children
from engine.jit.structs import Struct
from engine.work.forks import no_fork

WORKING_NUMBA = "0.61 to 0.68"
# Set once the short way through numba's internals has failed. Its stock compiler then does everything.
_stock = False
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
        global _stock
        if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
            raise InputError("Matchscope's kernels can't run as plain Python. Unset NUMBA_DISABLE_JIT.")
        try:
            return _kept(cls) if disk.is_built_in(cls) and not _stock else _afresh(cls)
        except (ImportError, AttributeError, TypeError) as error:  # As from an internal that has changed.
            if isinstance(error, TypeError) and not disk.is_built_in(cls):
                raise  # More likely the user's own.
            numba = f"numba {version('numba')}"
            if _stock:
                raise InputError(
                    f"Matchscope can't compile with {numba}. Versions {WORKING_NUMBA} work."
                ) from error
        _stock = True
        code = cls.compile()
        logging.getLogger("matchscope").warning(
            f"With {numba}, Matchscope compiles slowly, at each launch. Versions {WORKING_NUMBA} are quicker."
        )
        return code


def _kept(kernel: type[Kernel]) -> Any:
    from engine.jit.machine_code import build, load

    if code := disk.read(kernel):
        return load(code)
    loaded, code = build(kernel)
    disk.write(kernel, code)
    return loaded


def _afresh(kernel: type[Kernel]) -> Any:
    import numba

    from engine.jit import lowering

    lowering.stock = _stock
    signature = numba.int64(lowering.StructType(kernel), numba.int64)
    return numba.cfunc(signature, error_model="numpy")(kernel.kernel)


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
