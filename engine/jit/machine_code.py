"""A kernel of the engine as bytes, which any process on this machine can run."""

import pickle
from typing import Any, NamedTuple

import numba
from llvmlite import ir
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

from engine.jit.primitives import WORD
from engine.jit.structs import Compiled


class Loaded(NamedTuple):
    address: int
    library: Any  # Owns the machine code.


@global_compiler_lock
def build(kernel: Any) -> tuple[Loaded, bytes]:
    from engine.jit.lowering import StructType, dispatcher

    context, arguments = cpu_target.target_context, (StructType(kernel), numba.int64)
    body = dispatcher(Compiled(kernel.kernel, inline=False))
    body.compile(numba.int64(*arguments))
    result, name = body.overloads[arguments], f"{kernel.__module__}.{kernel.__name__}"

    # numba's own C wrapper needs its runtime, to report exceptions, which the engine's kernels can't raise.
    module = context.create_module(name)
    entry = ir.Function(module, ir.FunctionType(WORD, [*map(context.get_value_type, arguments)]), name)
    builder, callee = (
        ir.IRBuilder(entry.append_basic_block()),
        context.declare_function(module, result.fndesc),
    )
    # Inlined, the body would lose what `keep_loops_plain` says of it.
    _, done = context.call_conv.call_function(
        builder, callee, numba.int64, arguments, entry.args, attrs=("noinline",)
    )
    builder.ret(done)

    library = context.codegen().create_library(name)
    library.enable_object_caching()
    library.add_ir_module(module)
    library.add_linking_library(result.library)
    return _entered(library), pickle.dumps(library.serialize_using_object_code())


@global_compiler_lock
def load(code: bytes) -> Loaded:
    return _entered(cpu_target.target_context.codegen().unserialize_library(pickle.loads(code)))


def _entered(library: Any) -> Loaded:
    return Loaded(library.get_pointer_to_function(library.name), library)
