"""Run a compiled kernel without numba, whose import and set-up take longer than most solves.

numba's cache holds a kernel as an object file with a Python entry point. That file is kept again
in a form that needs only LLVM and two of numba's C modules to link. Wherever this cannot be
done, nothing is stored or loaded here, and numba loads the kernel from its own cache.
"""

import contextlib
import ctypes
import importlib.util
import pickle
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from llvmlite import binding as llvm

from alp_core.engine.cache import numba_folder

SUPPORTED = sys.platform == "linux"  # elsewhere numba adds symbols of its own before it links
_ENTRY_POINT = ctypes.PYFUNCTYPE(
    ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p
)

_linked: list[object] = []  # what the machine code lives in, and points to


class _Stored(NamedTuple):
    object_file: bytes
    entry_point: str
    environment: str  # the symbol through which it finds `constants`
    constants: list[object]
    needs: list[str]


def store(dispatcher: Any, signature: tuple[Any, ...], path: Path) -> None:
    """Copy a kernel that numba has compiled and cached to `path`."""
    if not SUPPORTED:
        return
    with contextlib.suppress(Exception):  # all of this is numba's own business, and may change
        compiled, files = dispatcher.overloads[signature], dispatcher._cache
        key = files._index_key(signature, compiled.library.codegen)
        (_, _, (object_file, bitcode)), *_ = files._cache_file.load(key)
        module = llvm.parse_bitcode(bitcode)
        symbols = (*module.functions, *module.global_variables)
        needs = [each.name for each in symbols if each.is_declaration]
        stored = _Stored(
            object_file,
            compiled.fndesc.llvm_cpython_wrapper_name,
            compiled.fndesc.env_name,
            list(compiled.environment.consts),
            [name for name in needs if not name.startswith("llvm.")],
        )
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            draft = Path(folder) / path.name
            draft.write_bytes(pickle.dumps(stored))
            draft.replace(path)


def load(path: Path) -> Callable[..., Any] | None:
    """The kernel stored there, if it can be linked. It does not check its arguments' types."""
    try:
        return _link(pickle.loads(path.read_bytes()))
    except Exception:  # it is not there, or is damaged, or numba's C modules have changed
        return None


def _link(stored: _Stored) -> Callable[..., Any]:
    _offer_runtime()
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
    linker = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    if not all(map(llvm.address_of_symbol, stored.needs)):  # LLVM would end the process
        raise LookupError(stored.needs)
    linker.add_object_file(llvm.ObjectFileRef.from_data(stored.object_file))
    linker.finalize_object()
    entry = linker.get_function_address(stored.entry_point)
    slot = linker.get_global_value_address(stored.environment)
    if not (entry and slot):
        raise LookupError(stored.entry_point)
    environment = _c_module("_dynfunc").Environment({})
    environment.consts.extend(stored.constants)
    ctypes.c_void_p.from_address(slot).value = id(environment)
    _linked.extend((linker, environment))
    call = _ENTRY_POINT(entry)
    return lambda *arguments: call(None, arguments, None)


@cache
def _offer_runtime() -> None:
    """Name the C functions that kernels call, to read arrays and to raise, as numba names them."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    for name, address in _c_module("_helperlib").c_helpers.items():
        llvm.add_symbol(f"numba_{name}", address)


@cache
def _c_module(name: str) -> ModuleType:
    """One of numba's extension modules, without the packages around it."""
    whole_name = f"numba.{name}"
    if whole_name in sys.modules:
        return sys.modules[whole_name]
    spec = PathFinder.find_spec(whole_name, [str(numba_folder())])
    if spec is None or spec.loader is None:
        raise ModuleNotFoundError(whole_name)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    sys.modules.pop(whole_name, None)  # or a later `import numba` would not attach it
    return module
