"""Eight 32-bit integers as one value, which LLVM keeps in vector registers on any processor."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import models, register_model

from engine.simulation.blocks import LANES
from engine.simulation.kernels.native import intrinsic

_INT = ir.IntType(32)
_VECTOR = ir.VectorType(_INT, LANES)


class LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: LanesType) -> None:
        super().__init__(manager, kind, _VECTOR)


_LANES, _ARRAY = LanesType(), types.CPointer(types.int32)


def _operation(signature: Any) -> Callable[[Callable[..., Any]], Any]:
    """Makes a kernel function of `emit(builder, a, b)`, which writes its LLVM instructions."""

    def declare(emit: Callable[..., Any]) -> Any:
        def typed(typing: Any, a: Any, b: Any) -> Any:
            return signature, lambda context, builder, _, values: emit(builder, *values)

        return intrinsic(typed)

    return declare


def _shuffle(builder: Any, lanes: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(lanes, lanes, _VECTOR(order))


@_operation(_LANES(_ARRAY, types.int64))
def load(builder: Any, array: Any, group: Any) -> Any:
    return builder.load(builder.gep(builder.bitcast(array, _VECTOR.as_pointer()), [group]), align=4)


@intrinsic
def store(typing: Any, array: Any, group: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        place = builder.gep(builder.bitcast(values[0], _VECTOR.as_pointer()), [values[1]])
        builder.store(values[2], place, align=4)
        return context.get_dummy_value()

    return types.none(_ARRAY, types.int64, _LANES), generate


@_operation(_LANES(_LANES, _LANES))
def plus(builder: Any, left: Any, right: Any) -> Any:
    return builder.add(left, right)


@_operation(_LANES(_LANES, _LANES))
def minus(builder: Any, left: Any, right: Any) -> Any:
    return builder.sub(left, right)


@_operation(types.int64(_LANES, types.int32))
def above(builder: Any, lanes: Any, floor: Any) -> Any:
    """A bit for each lane above `floor`."""
    floors = _shuffle(builder, builder.insert_element(_VECTOR(None), floor, _INT(0)), [0] * LANES)
    return builder.zext(
        builder.bitcast(builder.icmp_signed(">", lanes, floors), ir.IntType(LANES)), ir.IntType(64)
    )


@_operation(types.int64(_LANES, _LANES))
def highest_sum(builder: Any, left: Any, right: Any) -> Any:
    lanes, distance = builder.add(left, right), LANES
    while distance := distance // 2:
        other = _shuffle(builder, lanes, [lane ^ distance for lane in range(LANES)])
        lanes = builder.select(builder.icmp_signed(">", lanes, other), lanes, other)
    return builder.sext(builder.extract_element(lanes, _INT(0)), ir.IntType(64))


@_operation(types.int64(types.int64, types.int64))
def first_bit(builder: Any, bits: Any, otherwise: Any) -> Any:
    """The place of the lowest bit, or `otherwise`, which is past them all, if there is none."""
    return builder.cttz(builder.or_(bits, builder.shl(bits.type(1), otherwise)), ir.IntType(1)(1))
