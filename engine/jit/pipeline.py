"""A short way through numba for the engine's own code, which holds only numbers, pointers and ranges.

numba optimizes each function with all that it calls, and makes machine code of each. Here a function is only
tidied, and the rest is done once, for a whole kernel.
"""

import operator
from types import SimpleNamespace
from typing import Any, ClassVar

from numba.core import typed_passes as typed
from numba.core import untyped_passes as untyped
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import CompilerBase
from numba.core.compiler_machinery import PassManager, register_pass
from numba.core.lowering import Lower


class _Fragment(JITCodeLibrary):
    """A function that is only ever linked into others."""

    @property
    def codegen(self) -> Any:
        return SimpleNamespace(set_env=lambda name, environment: None)

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Remembering:
    """A typing context that answers each question once, since numba tries dozens of templates for a `+`."""

    _answers: ClassVar[dict[Any, Any]] = {}

    def __init__(self, context: Any) -> None:
        self._context = context

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def resolve_function_type(self, function: Any, arguments: Any, keywords: Any) -> Any:
        question = (function, tuple(arguments), tuple(dict(keywords).items()))
        if question not in self._answers:
            self._answers[question] = self._context.resolve_function_type(function, arguments, keywords)
        return self._answers[question]


class _Lower(Lower):
    def lower_binop(self, result: Any, expression: Any, function: Any) -> Any:
        """numba would type each operation all over again, in case a constant allows a shortcut."""
        signature, operands = self.fndesc.calltypes[expression], (expression.lhs.name, expression.rhs.name)
        if function in (operator.pow, operator.ipow):
            return super().lower_binop(result, expression, function)
        values = [
            self.context.cast(self.builder, self.loadvar(name), self.typeof(name), wanted)
            for name, wanted in zip(operands, signature.args, strict=True)
        ]
        typing = _Remembering(self.context.typing_context)
        kind = typing.resolve_value_type(function)
        emit = self.context.get_function(kind, typing.resolve_function_type(kind, signature.args, {}))
        return self.context.cast(self.builder, emit(self.builder, values), signature.return_type, result)


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed.NativeLowering):
    _name = "matchscope_lowering"
    lowering_class = _Lower


class FragmentCompiler(CompilerBase):
    def define_pipelines(self) -> list[Any]:
        state, passes = self.state, PassManager("nopython")
        state.typingctx = _Remembering(state.typingctx)
        state.library = _Fragment(state.targetctx.codegen(), state.func_id.func_qualname)
        for step in (
            untyped.TranslateByteCode,
            untyped.FixupArgs,
            untyped.IRProcessing,
            untyped.ReconstructSSA,
            typed.NopythonTypeInference,
            typed.PreLowerStripPhis,
            _Lowering,
            typed.NoPythonBackend,
        ):
            passes.add_pass(step)
        passes.finalize()
        return [passes]
