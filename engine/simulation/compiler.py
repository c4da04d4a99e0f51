"""Compiles each kernel once, or loads it from the disk cache. No graph or parameter ever recompiles one."""

import ctypes
import hashlib
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

# Each kernel's module, most wanted first.
_MODULES = {
    "advance": "driver",
    "pairs": "pairs",
    "virtual_lanes": "virtual_lanes",
    "explore": "table",
    "virtual": "virtual",
    "oldest_pairs": "pairs",
    "greedy": "greedy",
    "steer": "steer",
    "mixture": "mixture",
    "draw_only": "driver",
}
_DRIVERS = ("advance", "explore", "draw_only")

Name = str | Callable[..., int]  # A built-in kernel, or a custom policy's decision function.


@dataclass(frozen=True)
class Kernel:
    """`call` takes the addresses of blocks and a count, and releases the GIL."""

    address: int
    call: Callable[..., int]
    code: Any  # Owns the machine code.


_kernels: dict[Name, Kernel] = {}
_compiling = threading.Lock()


def is_compiled(name: Name) -> bool:
    return name in _kernels


def kernel(name: Name) -> Kernel:
    if name not in _kernels:
        with _compiling:
            if name not in _kernels:
                _kernels[name] = _compile(name)
    return _kernels[name]


def warm_up() -> None:
    """Compile or load every built-in kernel."""
    for name in _MODULES:
        kernel(name)


def _compile(name: Name) -> Kernel:
    import numba

    from engine.simulation.kernels import native

    code: Any
    signature = native.DRIVER if name in _DRIVERS else native.RULE
    if isinstance(name, str):
        function = getattr(import_module(f"engine.simulation.kernels.{_MODULES[name]}"), name)
        # numba's cache watches a kernel's own file only, so the name carries a digest of all that it inlines.
        function.__qualname__ = f"{name}_{_source_digest()}"
        try:
            code = numba.cfunc(signature, cache=True, error_model="numpy")(function)
        except Exception:
            # No folder to write to, or a damaged cache file. A real fault is raised again below.
            code = numba.cfunc(signature, error_model="numpy")(function)
    else:
        code = import_module("engine.simulation.kernels.custom").compile_rule(name)
    blocks = [ctypes.c_void_p] * (len(signature.args) - 1)
    return Kernel(code.address, ctypes.CFUNCTYPE(ctypes.c_int64, *blocks, ctypes.c_int64)(code.address), code)


@cache
def _source_digest() -> str:
    here = Path(__file__).parent
    sources = [here / "blocks.py", *sorted((here / "kernels").glob("*.py"))]
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:12]
