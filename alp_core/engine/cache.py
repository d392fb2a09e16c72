"""Where compiled kernels are kept."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

from alp_core.solver_model import precision
from alp_core.system.paths import user_cache_folder


@cache
def kernel_folder() -> Path:
    """A writable folder named after the kernels' source.

    numba notices a change only in a kernel's own file, not in the helpers that it inlines.
    """
    home = Path(__file__).resolve().parent / "kernels"
    digest = hashlib.sha256(f"{home} {sys.version} {version('numba')}".encode())
    for source in sorted([*home.glob("*.py"), home.parent / "tuning.py", Path(precision.__file__)]):
        digest.update(f"{source.stat().st_mtime_ns}".encode() + source.read_bytes())
    name = f"kernels-{digest.hexdigest()[:16]}"
    chosen = os.environ.get("ALP_CACHE")
    for parent in (Path(chosen) if chosen else user_cache_folder(), home / "__pycache__"):
        try:
            (parent / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=parent / name).close()
        except OSError:
            continue
        return parent / name
    # Child processes inherit the choice, so that they compile only once between them.
    os.environ["ALP_CACHE"] = tempfile.mkdtemp(prefix="alp-cache-")
    return kernel_folder()
