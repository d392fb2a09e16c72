"""The two ways in which functions here are compiled."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from alp_core.engine.cache import kernel_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_kernels: list[Any] = []


def kernel(function: Function) -> Function:
    """An entry point: cached on disk, and run without the GIL."""
    config: Any = numba.config
    usual = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
    config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = str(kernel_folder()), ""
    try:
        compiled = numba.njit(nogil=True, cache=True, error_model="numpy")(function)
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = usual
    if compiled is not function:  # as it is under NUMBA_DISABLE_JIT
        _kernels.append(compiled)
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Inlined into kernels. It may not allocate, so its arrays need no reference counts."""
    options: Any = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", forceinline=True, **options)(function))


def cached_files() -> Iterator[Path]:
    """numba's index and code files for the kernels called so far. Raises if one has gone."""
    for called in (each for each in _kernels if each.signatures):
        folder = Path(called.stats.cache_path)
        name = f"{called.__module__.rpartition('.')[2]}.{called.__qualname__}"
        index, code = (sorted(folder.glob(f"{name}-*.{kind}")) for kind in ("nbi", "nbc"))
        if not index or len(code) < len(called.signatures):
            raise FileNotFoundError(folder / name)
        yield from index + code
