"""A few small integers as one value, which LLVM keeps in vector registers on any processor.

Lanes take `+`, `-`, `*`, `&`, `|`, `^`, `min` and `max`, lane by lane and wrapping round. An integer on the
right stands for itself in every lane. `==` gives all ones or all zeros in each. `Rows` is an array of lanes,
aligned to their size.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.extending import lower_builtin, models, register_model, type_callable

from engine.simulation.kernels.native import intrinsic

Lanes = Any
Rows = Any

_WORD = ir.IntType(64)


class LanesType(types.Type):
    def __init__(self, width: int, bits: int) -> None:
        self.width, self.bits = width, bits
        super().__init__(f"Lanes{width}x{bits}")


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: LanesType) -> None:
        super().__init__(manager, kind, ir.VectorType(ir.IntType(kind.bits), kind.width))


def _shuffle(builder: Any, lanes: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(lanes, lanes, ir.VectorType(ir.IntType(32), len(order))(order))


def _like(builder: Any, lanes: Any, value: Any) -> Any:
    if value.type == lanes.type:
        return value
    first = builder.insert_element(lanes.type(None), builder.trunc(value, lanes.type.element), _WORD(0))
    return _shuffle(builder, first, [0] * lanes.type.count)


def _define(functions: list[Any], emit: Callable[[Any, Any, Any], Any]) -> None:
    def typer(left: Any, right: Any) -> Any:
        return left if isinstance(left, LanesType) else None

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, values[0], _like(builder, *values))

    for function in functions:
        type_callable(function)(lambda context: typer)
        lower_builtin(function, LanesType, types.Any)(generate)


_define([operator.add, operator.iadd], lambda builder, a, b: builder.add(a, b))
_define([operator.sub, operator.isub], lambda builder, a, b: builder.sub(a, b))
_define([operator.mul], lambda builder, a, b: builder.mul(a, b))
_define([operator.and_], lambda builder, a, b: builder.and_(a, b))
_define([operator.or_], lambda builder, a, b: builder.or_(a, b))
_define([operator.xor], lambda builder, a, b: builder.xor(a, b))
_define([operator.eq], lambda builder, a, b: builder.sext(builder.icmp_signed("==", a, b), a.type))
_define([min], lambda builder, a, b: builder.select(builder.icmp_signed("<", a, b), a, b))
_define([max], lambda builder, a, b: builder.select(builder.icmp_signed(">", a, b), a, b))


def _emitting(emit: Callable[..., Any]) -> Callable[..., Any]:
    return lambda context, builder, signature, values: emit(builder, *values)


def _call(builder: Any, name: str, result: Any, lanes: Any) -> Any:
    function = get_or_insert_function(builder.module, ir.FunctionType(result, [lanes.type]), name)
    return builder.call(function, [lanes])


def _reduce(builder: Any, lanes: Any, how: str) -> Any:
    kind = lanes.type
    return _call(builder, f"llvm.vector.reduce.{how}.v{kind.count}{kind.element}", kind.element, lanes)


@intrinsic
def lowest_unsigned(typing: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        rest = values[0]
        if lanes.bits != 16 or "+sse4.1" not in context.codegen().magic_tuple()[2]:
            return builder.zext(_reduce(builder, rest, "umin"), _WORD)
        # x86 has an instruction for eight lanes, which LLVM passes over when the answer goes back into lanes.
        while (half := rest.type.count // 2) >= 8:
            low, high = (_shuffle(builder, rest, list(range(at, at + half))) for at in (0, half))
            rest = builder.select(builder.icmp_unsigned("<", low, high), low, high)
        found = _call(builder, "llvm.x86.sse41.phminposuw", rest.type, rest)
        return builder.zext(builder.extract_element(found, _WORD(0)), _WORD)

    return types.int64(lanes), generate


@intrinsic
def highest(typing: Any, lanes: Any) -> Any:
    return types.int64(lanes), _emitting(lambda builder, a: builder.sext(_reduce(builder, a, "smax"), _WORD))


@intrinsic
def above(typing: Any, lanes: Any, floors: Any) -> Any:
    """A bit for each lane that is above its floor."""

    def emit(builder: Any, left: Any, right: Any) -> Any:
        flags = builder.icmp_signed(">", left, _like(builder, left, right))
        return builder.zext(builder.bitcast(flags, ir.IntType(lanes.width)), _WORD)

    return types.int64(lanes, floors), _emitting(emit)


@intrinsic
def twins(typing: Any, lanes: Any) -> Any:
    """Lanes 0 and 1 change places, then 2 and 3, and so on."""
    order = [place ^ 1 for place in range(lanes.width)]
    return lanes(lanes), _emitting(lambda builder, a: _shuffle(builder, a, order))


@intrinsic
def width_of(typing: Any, rows: Any) -> Any:
    return types.int64(rows), _emitting(lambda builder, _: _WORD(rows.dtype.width))


@intrinsic
def numbers_in(typing: Any, rows: Any) -> Any:
    """The same memory as plain integers, row after row."""
    bits = rows.dtype.bits
    kind = types.CPointer(types.Integer.from_bitwidth(bits))
    return kind(rows), _emitting(lambda builder, a: builder.bitcast(a, ir.IntType(bits).as_pointer()))


@intrinsic
def rows_like(typing: Any, rows: Any, numbers: Any) -> Any:
    return rows(rows, numbers), _emitting(lambda builder, a, b: builder.bitcast(b, a.type))
