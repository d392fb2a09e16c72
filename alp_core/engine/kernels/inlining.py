"""Teach numba to give a helper no machine code of its own. Imported only to compile.

Otherwise its code is optimised and assembled once more for each caller above it.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from numba import types
from numba.core import compiler
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate
from numba.extending import lower_builtin

from alp_core.engine.kernels.references import passed, passed_as


class _ForLinkingOnly(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        """Left to the kernel that it ends up in."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


def inlined(function: Callable[..., Any]) -> Any:
    """The numba type of `function` as a helper."""

    def compiled(kinds: tuple[Any, ...]) -> Any:
        return _compile(function, tuple(map(passed_as, kinds)))

    class Typing(AbstractTemplate):
        key = staticmethod(function)

        def generic(self, arguments: tuple[Any, ...], named: dict[str, Any]) -> Any:
            kinds = tuple(map(types.unliteral, arguments))
            return None if named else compiled(kinds).signature.return_type(*kinds)

    @lower_builtin(function, types.VarArg(types.Any))
    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        helper, given = compiled(signature.args), zip(signature.args, arguments, strict=True)
        values = [passed(context, builder, kind, value) for kind, value in given]
        context.add_linking_libs([helper.library])
        return context.call_internal(builder, helper.fndesc, helper.signature, values)

    return types.Function(Typing)


@cache
def _compile(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    flags: Any = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.forceinline = True
    flags.nrt, flags.error_model = False, "numpy"
    target = cpu_target.target_context
    library = _ForLinkingOnly(target.codegen(), function.__qualname__)
    return compiler.compile_extra(
        cpu_target.typing_context, target, function, arguments, None, flags, {}, library
    )
