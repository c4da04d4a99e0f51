"""Teaches numba structs, their methods and the primitives. Only a compilation imports it."""

from functools import cache
from typing import Any, get_args

import numba
from llvmlite import ir
from numba import types
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate
from numba.extending import (
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    typeof_impl,
)

from engine.simulation.jit.primitives import WORD, Primitive
from engine.simulation.jit.structs import ELEMENTS, Compiled, Mutable, Struct

_TYPES: dict[Any, Any] = {int: types.int64, Mutable: types.int64, float: types.float64}
_TYPES |= {array: types.CPointer(numba.from_dtype(element)) for array, element in ELEMENTS.items()}


class StructType(types.Type):
    def __init__(self, struct: type[Struct]) -> None:
        self.struct = struct
        super().__init__(f"{struct.__module__}.{struct.__qualname__}")

    @property
    def key(self) -> Any:
        return self.struct

    def field_type(self, name: str) -> Any:
        """A field that is `Annotated` with a function gets its type from that, given the struct."""
        kind = self.struct.fields[name]
        if kind in _TYPES:
            return _TYPES[kind]
        return get_args(kind)[1](self.struct) if get_args(kind) else StructType(kind)

    def locate(self, context: Any, builder: Any, address: Any, name: str) -> Any:
        field = builder.gep(address, [WORD(8 * list(self.struct.fields).index(name))], inbounds=True)
        return builder.bitcast(field, context.get_value_type(self.field_type(name)).as_pointer())


@register_model(StructType)
class _StructModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: StructType) -> None:
        super().__init__(manager, kind, ir.IntType(8).as_pointer())


class _MethodType(types.BoundFunction):
    """numba's `overload_method` would compile a method again for each kind of caller."""

    def __init__(self, function: Any, this: StructType) -> None:
        self.function, self.this = function, this
        types.Type.__init__(self, f"{function} of {this}")

    @property
    def key(self) -> Any:
        return self.function, self.this

    def get_call_type(self, context: Any, arguments: Any, keywords: Any) -> Any:
        plain = (self.this, *map(types.unliteral, arguments))
        return self.function.get_call_type(context, plain, keywords).as_method()

    def get_impl_key(self, signature: Any) -> Any:
        return self.function.get_impl_key(signature)


register_model(_MethodType)(lambda manager, method: manager[method.this])


@infer_getattr
class _Attributes(AttributeTemplate):
    key = StructType

    def generic_resolve(self, kind: StructType, name: str) -> Any:  # type: ignore[override]
        if name in kind.struct.fields:
            return kind.field_type(name)
        value = getattr(kind.struct, name, None)
        if isinstance(value, Compiled):
            return _MethodType(numba.typeof(_dispatcher(value)), kind)
        return types.int64 if isinstance(value, int) else None


@lower_getattr_generic(StructType)
def _read(context: Any, builder: Any, kind: StructType, address: Any, name: str) -> Any:
    if name not in kind.struct.fields:
        return WORD(int(getattr(kind.struct, name)))
    value, metadata = builder.load(kind.locate(context, builder, address, name)), builder.module.add_metadata
    if kind.struct.fields[name] is not Mutable:
        # Or LLVM would read the field again after every write through any pointer.
        value.set_metadata("invariant.load", metadata([]))
    if isinstance(inner := kind.field_type(name), StructType):
        # Lets LLVM read the inner struct's fields before a loop, even those that it seldom needs.
        value.set_metadata("dereferenceable", metadata([WORD(8 * len(inner.struct.fields))]))
        value.set_metadata("align", metadata([WORD(8)]))
    return value


@lower_setattr_generic(StructType)
def _write(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    kind, given = signature.args
    assert kind.struct.fields[name] is Mutable, f"Compiled code writes to {name}, which is not Mutable"
    value = context.cast(builder, values[1], given, types.int64)
    builder.store(value, kind.locate(context, builder, values[0], name))


@cache
def _dispatcher(marked: Compiled) -> Any:
    # Python never calls one, so its wrappers would be compiled for nothing.
    options: Any = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    return numba.njit(forceinline=marked.inline, **options)(marked.function)


@cache
def _primitive_type(primitive: Primitive) -> Any:
    class Template(AbstractTemplate):
        key = primitive

        def generic(self, arguments: Any, keywords: Any) -> Any:
            widened = [types.int64 if isinstance(a, types.Integer | types.Boolean) else a for a in arguments]
            return (primitive.returns(arguments[0]) if primitive.returns else types.int64)(*widened)

    @lower_builtin(primitive, types.VarArg(types.Any))
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return primitive.emit(builder, *values)

    return types.Function(Template)


typeof_impl.register(Compiled)(lambda marked, context: numba.typeof(_dispatcher(marked)))
typeof_impl.register(Primitive)(lambda primitive, context: _primitive_type(primitive))
