"""What compiled code needs that numba lacks, as LLVM instructions."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from llvmlite import ir

WORD = ir.IntType(64)


@dataclass(frozen=True, eq=False)
class Primitive:
    """`emit` takes LLVM's builder, then the arguments, with whole numbers and booleans as words.

    `returns` gives the result's numba type from the first argument's. Without it, the result is a word.
    """

    emit: Callable[..., Any]
    returns: Callable[[Any], Any] | None = None

    def __call__(self, *arguments: Any) -> Any:
        raise TypeError("Only compiled code can call a primitive.")


def call_llvm(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    shape = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(builder.module.declare_intrinsic(name, fnty=shape), arguments)


@Primitive
def call(builder: Any, kernel: Any, count: Any) -> Any:
    """Run another `Kernel`, whose first field is the address of its code."""
    entry = ir.FunctionType(WORD, [kernel.type, WORD]).as_pointer()
    return builder.call(builder.load(builder.bitcast(kernel, entry.as_pointer())), [kernel, count])


@Primitive
def as_one(builder: Any, condition: Any) -> Any:
    """A condition of several parts, hidden from LLVM, which would give each part a branch of its own."""
    return builder.asm(ir.FunctionType(WORD, [WORD]), "", "=r,0", [condition], False)


@Primitive
def pick(builder: Any, condition: Any, yes: Any, no: Any) -> Any:
    """`yes if condition else no` with no branch, since random conditions defeat the branch predictor."""
    choice = builder.select(builder.icmp_signed("!=", condition, WORD(0)), yes, no)
    choice.set_metadata("unpredictable", builder.module.add_metadata([]))
    return choice


@Primitive
def rarely(builder: Any, bits: Any) -> Any:
    """`bits`, with the hint that they are mostly 0, so that the usual path runs on without a jump."""
    return call_llvm(builder, "llvm.expect.i64", WORD, bits, WORD(0))


@Primitive
def keep_branch(builder: Any) -> Any:
    """Keeps a predictable `if` a real branch, so that the processor can run ahead of its condition."""
    builder.asm(ir.FunctionType(ir.VoidType(), []), "", "", [], side_effect=True)
    return WORD(0)


@Primitive
def keep_apart(builder: Any) -> Any:
    """Stops LLVM from inlining the calling function, which would crowd the registers of a hot loop."""
    builder.function.attributes.add("noinline")
    return WORD(0)


@Primitive
def keep_loops_plain(builder: Any) -> Any:
    """Stops LLVM from unrolling or vectorizing the calling function's loops, which are too short to gain."""
    builder.function.attributes.add("optsize")
    builder.function.attributes.add("noimplicitfloat")
    return WORD(0)


@Primitive
def bits_of(builder: Any, real: Any) -> Any:
    """A float's 64 bits. For one of 0 or more they rise with it, about as its logarithm does."""
    return builder.bitcast(real, WORD)
