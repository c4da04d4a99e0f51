"""Teaches numba the lanes and their operators. Only a compilation imports it."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.registry import cpu_target
from numba.extending import lower_builtin, models, register_model, type_callable

from engine.simulation.accelerators.simd.lanes import spread_like


class LanesType(types.Type):
    def __init__(self, width: int, bits: int) -> None:
        self.width, self.bits = width, bits
        super().__init__(f"Lanes{width}x{bits}")


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: LanesType) -> None:
        super().__init__(manager, kind, ir.VectorType(ir.IntType(kind.bits), kind.width))


def rows_type(width: int, bits: int) -> Any:
    return types.CPointer(LanesType(width, bits))


def numbers_type(bits: int) -> Any:
    return types.CPointer(types.Integer.from_bitwidth(bits))


def has_sse41() -> bool:
    return "+sse4.1" in cpu_target.target_context.codegen().magic_tuple()[2]


def _define(functions: list[Any], emit: Callable[[Any, Any, Any], Any]) -> None:
    def typer(left: Any, right: Any) -> Any:
        return left if isinstance(left, LanesType) else None

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, values[0], spread_like(builder, *values))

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
