"""A few small integers as one value, which LLVM keeps in vector registers on any processor.

Lanes take `+`, `-`, `*`, `&`, `|`, `^`, `min` and `max`, lane by lane and wrapping round. An integer on the
right stands for itself in every lane. `==` gives all ones or all zeros in each.
"""

from typing import Annotated, Any

import numpy as np
from llvmlite import ir

from engine.jit.primitives import WORD, Primitive, call_llvm

_ALIGNMENT = 64

Lanes = Any
# Two views of an `aligned` array, for a struct with a `WIDTH` in lanes of `BITS` bits.
Rows = Annotated[np.ndarray, "rows of lanes"]
Numbers = Annotated[np.ndarray, "lane after lane"]


def aligned(array: np.ndarray) -> np.ndarray:
    memory = np.empty(array.nbytes + _ALIGNMENT, dtype=np.uint8)
    copy = memory[-memory.ctypes.data % _ALIGNMENT :][: array.nbytes].view(array.dtype)
    copy[:] = array.ravel()
    return copy


def _shuffle(builder: Any, lanes: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(lanes, lanes, ir.VectorType(ir.IntType(32), len(order))(order))


def spread_like(builder: Any, lanes: Any, value: Any) -> Any:
    if value.type == lanes.type:
        return value
    first = builder.insert_element(lanes.type(None), builder.trunc(value, lanes.type.element), WORD(0))
    return _shuffle(builder, first, [0] * lanes.type.count)


def _reduce(builder: Any, lanes: Any, how: str) -> Any:
    kind = lanes.type
    return call_llvm(builder, f"llvm.vector.reduce.{how}.v{kind.count}{kind.element}", kind.element, lanes)


@Primitive
def lowest_unsigned(builder: Any, lanes: Any) -> Any:
    from numba.core.registry import cpu_target

    if (
        lanes.type.element.width != 16
        or "+sse4.1" not in cpu_target.target_context.codegen().magic_tuple()[2]
    ):
        return builder.zext(_reduce(builder, lanes, "umin"), WORD)
    # x86 has an instruction for eight lanes, which LLVM passes over when the answer goes back into lanes.
    while (half := lanes.type.count // 2) >= 8:
        low, high = (_shuffle(builder, lanes, list(range(at, at + half))) for at in (0, half))
        lanes = builder.select(builder.icmp_unsigned("<", low, high), low, high)
    found = call_llvm(builder, "llvm.x86.sse41.phminposuw", lanes.type, lanes)
    return builder.zext(builder.extract_element(found, WORD(0)), WORD)


@Primitive
def highest(builder: Any, lanes: Any) -> Any:
    return builder.sext(_reduce(builder, lanes, "smax"), WORD)


@Primitive
def above(builder: Any, lanes: Any, floors: Any) -> Any:
    """A bit for each lane that is above its floor."""
    flags = builder.icmp_signed(">", lanes, spread_like(builder, lanes, floors))
    return builder.zext(builder.bitcast(flags, ir.IntType(lanes.type.count)), WORD)


# Lanes 0 and 1 change places, then 2 and 3, and so on.
twins = Primitive(
    lambda builder, lanes: _shuffle(builder, lanes, [place ^ 1 for place in range(lanes.type.count)]),
    returns=lambda lanes: lanes,
)
