"""The two ways in which functions here are compiled. numba is imported only to compile.

Neither may allocate, so arrays need no reference counts. Scratch space comes from the caller.
"""

import hashlib
import threading
from collections.abc import Callable, Hashable, Iterator
from functools import cached_property, update_wrapper
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

from alp_core.engine import machine_code
from alp_core.engine.cache import kernel_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_NUMBERS = {int: np.int64, float: np.float64, bool: np.bool_}
_OPTIONS = {
    "error_model": "numpy",
    "nogil": True,
    "cache": True,
    "_nrt": False,
    "no_cfunc_wrapper": True,
}
_kernels: list["_Kernel"] = []
_preparing = threading.RLock()
_wrapping = threading.Lock()  # numba takes this one while it holds its own, so nothing waits in it


def kernel(function: Function) -> Function:
    """An entry point: cached on disk, and run without the GIL. Give it every argument, in order."""
    _kernels.append(_Kernel(function))
    return cast(Function, _kernels[-1])


def helper(function: Function) -> Function:
    """Inlined into kernels. Give it every argument, in order."""
    return cast(Function, _Helper(function))


def cached_files() -> Iterator[Path]:
    """The files of the kernels called so far. Raises if one has gone."""
    for called in _kernels:
        yield from called.files()


class _Helper:
    """Plain Python, until a kernel that calls it is compiled."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        update_wrapper(self, function)

    def __call__(self, *arguments: Any) -> Any:
        return self._function(*arguments)

    @cached_property
    def _numba_type_(self) -> Any:
        from alp_core.engine.kernels.inlining import inlined

        return inlined(self._function)


class _Kernel:
    """Picks the machine code for its arguments' types, as numba's dispatcher would."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._name = f"{function.__module__.rpartition('.')[2]}.{function.__qualname__}"
        self._dispatcher: Any = None
        self._ready: dict[Hashable, Callable[..., Any]] = {}
        update_wrapper(self, function)

    @property
    def _numba_type_(self) -> Any:
        """Through this, a kernel that calls this one is compiled with the real thing."""
        return self.dispatcher._numba_type_

    @property
    def dispatcher(self) -> Any:
        import numba

        with _wrapping:
            if self._dispatcher is None:
                config: Any = numba.config
                usual = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
                config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = str(kernel_folder()), ""
                try:
                    jit: Any = numba.njit
                    self._dispatcher = jit(**_OPTIONS)(self._function)
                finally:
                    config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = usual
        return self._dispatcher

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if named or len(arguments) != self._function.__code__.co_argcount:
            return self.dispatcher(*arguments, **named)
        types = _type_of(arguments)
        if (ready := self._ready.get(types)) is None:
            with _preparing:
                ready = self._ready[types] = self._ready.get(types) or self._prepare(arguments)
        return ready(*arguments)

    def _prepare(self, arguments: tuple[Any, ...]) -> Callable[..., Any]:
        path = self._path(types := _type_of(arguments))
        if linked := machine_code.load(path):
            return linked
        dispatcher: Any = self.dispatcher
        if dispatcher is not self._function:  # as it is under NUMBA_DISABLE_JIT
            signature = tuple(map(dispatcher.typeof_pyval, arguments))
            dispatcher.compile(signature)
            if _is_exact(types):
                machine_code.store(dispatcher, signature, path)
        return cast(Callable[..., Any], dispatcher)

    def _path(self, types: Hashable) -> Path:
        digest = hashlib.sha256(repr(types).encode()).hexdigest()[:16]
        return kernel_folder() / f"{self._name}-{digest}.code"

    def files(self) -> Iterator[Path]:
        """Those that a new process will load: the machine code, or else numba's index and code."""
        for types, ready in self._ready.items():
            if (path := self._path(types)).exists():
                yield path
            elif ready is not self._dispatcher:
                raise FileNotFoundError(path)
            elif ready is not self._function:
                yield from self._numbas_files()

    def _numbas_files(self) -> list[Path]:
        folder = Path(self.dispatcher.stats.cache_path)
        index, code = (sorted(folder.glob(f"{self._name}-*.{kind}")) for kind in ("nbi", "nbc"))
        if not index or len(code) < len(self.dispatcher.signatures):
            raise FileNotFoundError(folder / self._name)
        return index + code


def _type_of(value: Any) -> Hashable:
    """All that numba's type of an array, a number or a tuple of such depends on."""
    kind = type(value)
    if kind is np.ndarray:
        flags = value.flags
        layout = "C" if flags.c_contiguous else "F" if flags.f_contiguous else "A"
        return value.dtype, value.ndim, layout, flags.writeable
    if isinstance(value, tuple):
        return kind, *map(_type_of, value)
    return _NUMBERS.get(kind, kind)


def _is_exact(types: Any) -> bool:
    """False if it holds anything else, such as a list, of which the class does not tell all."""
    if isinstance(types, tuple):
        return isinstance(types[0], np.dtype) or all(map(_is_exact, types[1:]))
    return issubclass(types, np.number | np.bool_ | None)
