"""Compiles each kernel once, or loads it from the disk cache. No graph or parameter ever recompiles one."""

import ctypes
import hashlib
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple


class SprintName(NamedTuple):
    """A sprint's function, compiled for `width` lanes of `bits` bits."""

    function: str
    width: int
    bits: int


Name = str | SprintName | Callable[..., int]  # A built-in kernel, or a custom policy's decision function.

# Narrowest first.
SPRINTS = (
    SprintName("pairs_sprint", 8, 16),
    SprintName("virtual_sprint", 8, 32),
    SprintName("pairs_sprint", 16, 16),
    SprintName("oldest_sprint", 8, 32),
    SprintName("virtual_sprint", 16, 32),
    SprintName("oldest_sprint", 16, 32),
    SprintName("pairs_sprint", 32, 16),
)
# Most wanted first.
KERNELS: tuple[Name, ...] = (
    "advance",
    "pairs",
    SPRINTS[0],
    "virtual",
    *SPRINTS[1:3],
    "explore",
    "oldest_pairs",
    *SPRINTS[3:],
    "greedy",
    "steer",
    "mixture",
    "draw_only",
)
# Where a function is not in the module of its own name.
_MODULES = {
    "advance": "driver",
    "draw_only": "driver",
    "explore": "table",
    "oldest_pairs": "pairs",
}


@dataclass(frozen=True)
class Kernel:
    """`call` takes the addresses of blocks and a count, and releases the GIL."""

    address: int
    call: Callable[..., int]
    code: Any  # Owns the machine code.


_kernels: dict[Name, Kernel] = {}
# One compiles at a time. With a plain lock, the warm-up would take every turn while a run waits.
_turns = threading.Condition()
_compiling: set[Name] = set()
_awaited: list[Name] = []


def is_compiled(name: Name) -> bool:
    return name in _kernels


def kernel(name: Name) -> Kernel:
    if name not in _kernels:
        _awaited.append(name)
        try:
            _compile_in_turn(name)
        finally:
            with _turns:
                _awaited.remove(name)
                _turns.notify_all()
    return _kernels[name]


def warm_up() -> None:
    """Compile or load every built-in kernel. Any that a run is waiting for goes first."""
    for name in KERNELS:
        _compile_in_turn(name)


def _compile_in_turn(name: Name) -> None:
    with _turns:
        _turns.wait_for(lambda: name in _kernels or (not _compiling and (name in _awaited or not _awaited)))
        if name in _kernels:
            return
        _compiling.add(name)
    try:
        _kernels[name] = _compile(name)
    finally:
        with _turns:
            _compiling.remove(name)
            _turns.notify_all()


def _compile(name: Name) -> Kernel:
    import numba

    code: Any
    signature = _signature(name)
    if callable(name):
        code = import_module("engine.simulation.kernels.custom").compile_rule(name)
    else:
        own = name if isinstance(name, str) else name.function
        function = getattr(import_module(f"engine.simulation.kernels.{_MODULES.get(own, own)}"), own)
        # numba's cache watches a kernel's own file only, so the name carries a digest of all that it inlines.
        # Each width gets its own files too, or two processes that compile at once could mix them up.
        function.__qualname__ = f"{own}{getattr(name, 'width', '')}_{_source_digest()}"
        try:
            code = numba.cfunc(signature, cache=True, error_model="numpy")(function)
        except Exception:
            # No folder to write to, or a damaged cache file. A real fault is raised again below.
            code = numba.cfunc(signature, error_model="numpy")(function)
    blocks = [ctypes.c_void_p] * (len(signature.args) - 1)
    return Kernel(code.address, ctypes.CFUNCTYPE(ctypes.c_int64, *blocks, ctypes.c_int64)(code.address), code)


def _signature(name: Name) -> Any:
    from numba import types

    from engine.simulation.kernels import lanes, native

    if isinstance(name, SprintName):
        rows = types.CPointer(lanes.LanesType(name.width, name.bits))
        return types.int64(native.MACHINE, native.LEDGER, native.SPRINT, rows, types.int64)
    if name == "advance":
        return native.ADVANCE
    return native.DRIVER if name in ("explore", "draw_only") else native.RULE


@cache
def _source_digest() -> str:
    here = Path(__file__).parent
    sources = [here / "blocks.py", here / "lane_layout.py", *sorted((here / "kernels").glob("*.py"))]
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:12]
