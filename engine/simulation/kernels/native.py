"""What lets numba read the blocks and call a rule by its address."""

import inspect
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
)

from engine.simulation.blocks import ELEMENTS, Block, Ledger, Machine, Moving, Sprint, Table

# Untyped, since the function that it makes lacks the first parameter of the one that it decorates.
intrinsic: Any = numba.extending.intrinsic

_KINDS: dict[Any, Any] = {int: types.int64, Moving: types.int64, float: types.float64}
_KINDS |= {array: types.CPointer(numba.from_dtype(element)) for array, element in ELEMENTS.items()}


class BlockType(types.Type):
    """A block's address, whose attributes are the block's fields."""

    def __init__(self, block: type[Block]) -> None:
        self.block = block
        super().__init__(block.__name__)

    @property
    def fields(self) -> dict[str, Any]:
        return inspect.get_annotations(self.block)

    def locate(self, context: Any, builder: Any, address: Any, name: str) -> Any:
        field = builder.gep(address, [ir.IntType(64)(getattr(self.block.Struct, name).offset)])
        return builder.bitcast(field, context.get_value_type(_KINDS[self.fields[name]]).as_pointer())


@register_model(BlockType)
class _BlockModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: BlockType) -> None:
        super().__init__(manager, kind, ir.IntType(8).as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):
    key = BlockType

    def generic_resolve(self, kind: BlockType, name: str) -> Any:  # type: ignore[override]
        return _KINDS.get(kind.fields.get(name))


@lower_getattr_generic(BlockType)
def _read_field(context: Any, builder: Any, kind: BlockType, address: Any, name: str) -> Any:
    value = builder.load(kind.locate(context, builder, address, name))
    if kind.fields[name] is not Moving:
        # Or LLVM would read the field again after every write through any pointer.
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


@lower_setattr_generic(BlockType)
def _write_field(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    kind, given = signature.args
    assert kind.fields[name] is Moving, f"A kernel writes to {name}, which is not declared Moving"
    value = context.cast(builder, values[1], given, types.int64)
    builder.store(value, kind.locate(context, builder, values[0], name))


MACHINE, LEDGER, TABLE, SPRINT = map(BlockType, (Machine, Ledger, Table, Sprint))
RULE = types.int64(MACHINE, types.int64)
DRIVER = types.int64(MACHINE, LEDGER, TABLE, types.int64)
ADVANCE = types.int64(MACHINE, LEDGER, TABLE, SPRINT, types.int64)

# Helpers are only ever called from kernels, so their Python wrappers would be compiled for nothing.
_OPTIONS: Any = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
inlined: Any = numba.njit(forceinline=True, **_OPTIONS)
helper: Any = numba.njit(**_OPTIONS)


def _call_address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    shape = ir.FunctionType(ir.IntType(64), [value.type for value in values[1:]])
    return builder.call(builder.inttoptr(values[0], shape.as_pointer()), values[1:])


@intrinsic
def call_rule(typing: Any, address: Any, machine: Any, count: Any) -> Any:
    """Let the rule at `address` decide `count` inputs. It decides fewer if its lists are full."""
    return types.int64(types.int64, MACHINE, types.int64), _call_address


@intrinsic
def call_sprint(
    typing: Any, address: Any, machine: Any, ledger: Any, sprint: Any, rows: Any, count: Any
) -> Any:
    """Let the sprint at `address` run up to `count` steps. It runs none if the state no longer fits it."""
    return types.int64(types.int64, MACHINE, LEDGER, SPRINT, rows, types.int64), _call_address


@intrinsic
def machine_at(typing: Any, address: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.inttoptr(values[0], context.get_value_type(MACHINE))

    return MACHINE(types.int64), generate


@intrinsic
def _opaque(typing: Any, number: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.asm(ir.FunctionType(values[0].type, [values[0].type]), "", "=r,0", values, False)

    return types.int64(types.int64), generate


@inlined
def mask_of(condition: bool) -> int:
    """All ones or all zeros, hidden from LLVM, which would turn what follows back into a branch."""
    return _opaque(-numba.int64(condition))


@intrinsic
def pick(typing: Any, mask: Any, yes: Any, no: Any) -> Any:
    """`yes if mask else no` with no branch, since random conditions defeat the branch predictor."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        mask, yes, no = values
        return builder.xor(no, builder.and_(mask, builder.xor(yes, no)))

    return types.int64(types.int64, types.int64, types.int64), generate


@intrinsic
def read_only(typing: Any, array: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return values[0]

    return array.copy(readonly=True)(array), generate


@intrinsic
def keep_loops_plain(typing: Any) -> Any:
    """Stops LLVM from unrolling or vectorizing the calling function's loops, which are too short to gain."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.function.attributes.add("optsize")
        return context.get_dummy_value()

    return types.none(), generate


@intrinsic
def keep_branch(typing: Any) -> Any:
    """Keeps a predictable `if` a real branch, so that the processor can run ahead of its condition."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.asm(ir.FunctionType(ir.VoidType(), []), "", "", [], side_effect=True)
        return context.get_dummy_value()

    return types.none(), generate


@intrinsic
def rarely(typing: Any, bits: Any) -> Any:
    """`bits`, with the hint that they are mostly 0, so that the usual path runs on without a jump."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        word = values[0].type
        expect = get_or_insert_function(
            builder.module, ir.FunctionType(word, [word, word]), "llvm.expect.i64"
        )
        return builder.call(expect, [values[0], word(0)])

    return types.int64(types.int64), generate
