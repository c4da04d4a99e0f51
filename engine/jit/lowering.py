"""Teaches numba structs, their methods, lanes and the primitives. Only a compilation imports it."""

import operator
from functools import cache
from typing import Any

import numba
from llvmlite import ir
from numba import extending, types
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate
from numba.extending import models, register_model, typeof_impl

from engine.jit.disk import is_built_in
from engine.jit.lanes import Numbers, Rows, spread_like
from engine.jit.primitives import WORD, Primitive
from engine.jit.structs import ELEMENTS, Compiled, Mutable, Struct

stock = False  # Whether the engine's own code, too, must take numba's whole pipeline.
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
        kind: Any = self.struct.fields[name]
        if kind in (Rows, Numbers):
            width, bits = (getattr(self.struct, constant) for constant in ("WIDTH", "BITS"))
            return types.CPointer(
                _LanesType(width, bits) if kind is Rows else types.Integer.from_bitwidth(bits)
            )
        return _TYPES[kind] if kind in _TYPES else StructType(kind)

    def locate(self, context: Any, builder: Any, address: Any, name: str) -> Any:
        field = builder.gep(address, [WORD(8 * list(self.struct.fields).index(name))], inbounds=True)
        return builder.bitcast(field, context.get_value_type(self.field_type(name)).as_pointer())


class _LanesType(types.Type):
    def __init__(self, width: int, bits: int) -> None:
        self.vector = ir.VectorType(ir.IntType(bits), width)
        super().__init__(f"Lanes{width}x{bits}")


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


register_model(StructType)(lambda manager, kind: models.OpaqueModel(manager, kind))
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.vector))
register_model(_MethodType)(lambda manager, method: manager[method.this])


@extending.infer_getattr
class _Attributes(AttributeTemplate):
    key = StructType

    def generic_resolve(self, kind: StructType, name: str) -> Any:  # type: ignore[override]
        if name in kind.struct.fields:
            return kind.field_type(name)
        value = getattr(kind.struct, name, None)
        if isinstance(value, Compiled):
            return _MethodType(numba.typeof(dispatcher(value)), kind)
        return types.int64 if isinstance(value, int) else None


@extending.lower_getattr_generic(StructType)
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


@extending.lower_setattr_generic(StructType)
def _write(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    kind, given = signature.args
    assert kind.struct.fields[name] is Mutable, f"Compiled code writes to {name}, which is not Mutable"
    value = context.cast(builder, values[1], given, types.int64)
    builder.store(value, kind.locate(context, builder, values[0], name))


def dispatcher(marked: Compiled) -> Any:
    # Users' code may need all of numba, and so may a closure, which can hold some.
    return _dispatcher(marked, not stock and is_built_in(marked.function) and not marked.function.__closure__)


@cache
def _dispatcher(marked: Compiled, is_plain: bool) -> Any:
    # Python never calls one, so its wrappers would be compiled for nothing.
    options: Any = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    if is_plain:
        from engine.jit.pipeline import FragmentCompiler

        options |= {"pipeline_class": FragmentCompiler, "_nrt": False}
    elif not stock:
        options["_nrt"] = True  # Or it would inherit its caller's lack of a runtime, and could make no array.
    return numba.njit(forceinline=marked.inline, **options)(marked.function)


@cache
def _primitive_type(primitive: Primitive) -> Any:
    class Template(AbstractTemplate):
        key = primitive

        def generic(self, arguments: Any, keywords: Any) -> Any:
            widened = [types.int64 if isinstance(a, types.Integer | types.Boolean) else a for a in arguments]
            return (primitive.returns(arguments[0]) if primitive.returns else types.int64)(*widened)

    @extending.lower_builtin(primitive, types.VarArg(types.Any))
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return primitive.emit(builder, *values)

    return types.Function(Template)


def _define_for_lanes(functions: list[Any], emit: Any) -> None:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, values[0], spread_like(builder, *values))

    for function in functions:
        extending.type_callable(function)(lambda _: lambda a, b: a if isinstance(a, _LanesType) else None)
        extending.lower_builtin(function, _LanesType, types.Any)(generate)


_define_for_lanes([operator.add, operator.iadd], ir.IRBuilder.add)
_define_for_lanes([operator.sub, operator.isub], ir.IRBuilder.sub)
_define_for_lanes([operator.mul], ir.IRBuilder.mul)
_define_for_lanes([operator.and_], ir.IRBuilder.and_)
_define_for_lanes([operator.or_], ir.IRBuilder.or_)
_define_for_lanes([operator.xor], ir.IRBuilder.xor)
_define_for_lanes([operator.eq], lambda builder, a, b: builder.sext(builder.icmp_signed("==", a, b), a.type))
_define_for_lanes([min], lambda builder, a, b: builder.select(builder.icmp_signed("<", a, b), a, b))
_define_for_lanes([max], lambda builder, a, b: builder.select(builder.icmp_signed(">", a, b), a, b))
typeof_impl.register(Compiled)(lambda marked, context: numba.typeof(dispatcher(marked)))
typeof_impl.register(Primitive)(lambda primitive, context: _primitive_type(primitive))
