"""Compiles the methods of structs to machine code, for the simulator and the exact solver."""

from engine.jit.compiler import Kernel, code_of, is_compiled
from engine.jit.primitives import (
    as_one,
    bits_of,
    call,
    keep_apart,
    keep_branch,
    keep_loops_plain,
    pick,
    rarely,
)
from engine.jit.structs import Counts, Indices, Mutable, Reals, Struct, Words, compiled, inlined

__all__: list[str] = []  # Nothing here is promised to users.
