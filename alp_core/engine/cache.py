"""Where compiled kernels are kept, and for how long."""

import contextlib
import hashlib
import os
import shutil
import sys
import tempfile
import time
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from alp_core.system.paths import user_cache_folder

_SOURCE = Path(__file__).resolve().parent / "kernels"
_CONSTANTS = (_SOURCE.parent / "tuning.py", _SOURCE.parents[1] / "solver_model" / "precision.py")
_STORED_FORM = _SOURCE.parent / "machine_code.py"
_NUMBA_VARIABLES = ("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "DISABLE_JIT", "BOUNDSCHECK")
_NUMBA_SETTINGS_FILE = Path(".numba_config.yaml")  # numba looks in the current folder
_FOLDER_PATTERN = "kernels-" + "[0-9a-f]" * 16
_USE_STAMP = "used"
_DAY_SECONDS = 86_400
_UNUSED_DAYS = 30


def kernel_folder() -> Path:
    """A writable folder for these kernels on this processor. If it was removed it is made anew."""
    try:
        _note_use(_chosen_folder())
    except OSError:
        _chosen_folder.cache_clear()
    return _chosen_folder()


@cache
def _chosen_folder() -> Path:
    chosen = os.environ.get("ALP_CACHE")
    for parent in (Path(chosen) if chosen else user_cache_folder(), _SOURCE / "__pycache__"):
        folder = parent / _folder_name()
        with contextlib.suppress(OSError):
            _note_use(folder)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    # Child processes inherit the choice, so that they compile only once between them.
    os.environ["ALP_CACHE"] = tempfile.mkdtemp(prefix="alp-cache-")
    return _chosen_folder()


@cache
def _folder_name() -> str:
    """numba notices a change only in a kernel's own file, not in what it inlines from others."""
    digest = hashlib.sha256(f"{_SOURCE} {sys.version} {_target()}".encode() + _numba_version())
    for source in sorted([*_SOURCE.glob("*.py"), *_CONSTANTS, _STORED_FORM]):
        digest.update(f"{source.stat().st_mtime_ns}".encode() + source.read_bytes())
    return f"kernels-{digest.hexdigest()[:16]}"


def numba_folder() -> Path:
    spec = find_spec("numba")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("The engine needs numba, which is not installed.")
    return Path(spec.origin).parent


def _numba_version() -> bytes:
    with contextlib.suppress(OSError):
        return (numba_folder() / "_version.py").read_bytes()
    from importlib.metadata import version  # slow to import

    return version("numba").encode()


def _target() -> list[object]:
    """All that decides which processor numba compiles for, and so keys its own cache."""
    from llvmlite import binding as llvm  # only a solve needs it

    settings = {name: os.environ.get(f"NUMBA_{name}") for name in _NUMBA_VARIABLES}
    target: list[object] = [llvm.get_process_triple(), settings]
    with contextlib.suppress(OSError):
        target.append(_NUMBA_SETTINGS_FILE.read_bytes())
    if settings["CPU_NAME"] != "generic":  # which is the same code on every processor
        target.append(llvm.get_host_cpu_name())
        with contextlib.suppress(RuntimeError):  # LLVM cannot tell on every system
            target.append(llvm.get_host_cpu_features().flatten())
    return target


def _note_use(folder: Path) -> None:
    """Once a day, tell other installs that this folder is wanted, and remove those that are not."""
    stamp = folder / _USE_STAMP
    with contextlib.suppress(FileNotFoundError):
        if time.time() - stamp.stat().st_mtime < _DAY_SECONDS:
            return
    folder.mkdir(parents=True, exist_ok=True)
    stamp.touch()
    for other in folder.parent.glob(_FOLDER_PATTERN):
        with contextlib.suppress(OSError):
            # Both times are the file server's, whatever this computer's clock says.
            if stamp.stat().st_mtime - _last_use(other) > _UNUSED_DAYS * _DAY_SECONDS:
                shutil.rmtree(other)


def _last_use(folder: Path) -> float:
    with contextlib.suppress(FileNotFoundError):
        return (folder / _USE_STAMP).stat().st_mtime
    # Release 0.1 leaves no stamp, but it reads its kernels.
    return max([folder.stat().st_mtime, *(path.stat().st_atime for path in folder.glob("*/*.nbi"))])
