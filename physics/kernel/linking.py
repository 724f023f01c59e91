"""Optimise an entry point and all that it calls once, as a whole.

Left alone, Numba optimises each function together with everything below it, and makes machine code for each. With
hundreds of functions that makes the compile far longer, and every call keeps Numba's slow convention.
"""

import os
from types import SimpleNamespace
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

KNOWN_NUMBA = (0, 68)  # this leans on its private names, so any other compiles in its own way
PLAIN_NUMBA = "ASHWATCH_PLAIN_NUMBA"
LLVM_OPTIONS = (  # they hold for the whole process; llvmlite's own `inlining_threshold` has no effect
    "-inline-threshold=1400",  # about six times the usual limit; more gains little, and takes longer
    "-unroll-runtime=false",  # a loop over wheels or faces is too short to repay this, or being vectorised
)


def links_whole() -> bool:
    return numba.version_info.short == KNOWN_NUMBA and not os.environ.get(PLAIN_NUMBA)


class _Part(JITCodeLibrary):  # type: ignore[misc]
    """A function that is only translated. It never runs by itself, so it has no address and no environment."""

    codegen: Any = SimpleNamespace(set_env=lambda *_: None)

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        self._finalized = True

    def own_module(self) -> Any:
        return super()._get_module_for_linking()

    def _get_module_for_linking(self) -> Any:
        """For a caller that Numba compiles in its own way, such as a user's control law."""
        _link_callees(module := self.own_module().clone(), self)
        return module


def _link_callees(module: Any, caller: Any) -> None:
    """A function is linked only if something already calls it, so each must come after a caller."""
    callees = list(dict.fromkeys(caller._linking_libraries))
    for callee in callees:
        if isinstance(callee, _Part):
            module.link_in(callee.own_module(), preserve=True)
            callees += [each for each in dict.fromkeys(callee._linking_libraries) if each not in callees]
        else:
            module.link_in(callee._get_module_for_linking(), preserve=True)


class _SeldomPart(_Part):
    def finalize(self) -> None:
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.add_function_attribute("noinline")
                function.add_function_attribute("cold")
        super().finalize()


class _Whole(JITCodeLibrary):  # type: ignore[misc]
    def finalize(self) -> None:
        self._own_names = {each.name for each in self._final_module.functions if not each.is_declaration}
        _link_callees(self._final_module, self)
        self._linking_libraries.clear()
        super().finalize()

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if not function.is_declaration and function.name not in self._own_names:
                function.linkage = "internal"
        tuning = llvm.create_pipeline_tuning_options(speed_level=3)
        tuning.loop_vectorization = False
        builder = llvm.create_pass_builder(self._codegen._tm, tuning)
        builder.getModulePassManager().run(self._final_module, builder)


class _PartCompiler(Compiler):  # type: ignore[misc]
    library: type = _Part

    def compile_extra(self, function: Any) -> Any:
        self.state.library = self.library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class _SeldomCompiler(_PartCompiler):
    library = _SeldomPart


class _WholeCompiler(_PartCompiler):
    library = _Whole


for _option in LLVM_OPTIONS if links_whole() else ():  # now, so that no result depends on what was compiled first
    llvm.set_option("", _option)

AS_A_PART: dict[str, Any] = {"pipeline_class": _PartCompiler, "no_cfunc_wrapper": True} if links_whole() else {}
AS_A_SELDOM_PART: dict[str, Any] = {"pipeline_class": _SeldomCompiler} if links_whole() else {}
AS_A_WHOLE: dict[str, Any] = {"pipeline_class": _WholeCompiler} if links_whole() else {}
