"""Compile the kernels once, in child processes, so that no solve has to wait for it."""

import gc
import os
import signal
import subprocess
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable

from alp_core.engine import markers
from alp_core.engine.cache import kernel_folder
from alp_core.engine.loading import load
from alp_core.system.workers import start_python, take_stdin

_PARTS = {"search": ("search",), "others": ("bound", "branching", "annealing")}  # half each
_MOST_FAILURES = 3  # in a row: a compiler also fails when it is killed, or its cache is cleared
_children: dict[str, subprocess.Popen[bytes]] = {}
_failures: Counter[str] = Counter()
_starting = threading.Lock()


def is_compiled() -> bool:
    return all(map(markers.is_done, _PARTS))


def start_compiling(outlive: bool = False) -> bool:
    """Start on whatever nobody is compiling yet. False if that has been tried and failed.

    With `outlive` the work goes on after this process ends, or short solves would never finish it.
    """
    with _starting:
        _collect_ended()
        for part in _PARTS:
            if part in _children or markers.is_claimed(part) or markers.is_done(part):
                continue
            if _failures[part] >= _MOST_FAILURES:
                return False
            _children[part] = _start_compiler(part, outlive)
    return True


def compile_now(give_up: Callable[[], bool] = lambda: False) -> None:
    while not is_compiled() and not give_up():
        if not start_compiling():
            raise RuntimeError("The engine's kernels could not be compiled.")
        time.sleep(0.1)


def _start_compiler(part: str, outlive: bool) -> subprocess.Popen[bytes]:
    orders = {
        "ALP_KERNEL_PART": part,
        "ALP_KERNEL_FOLDER": str(kernel_folder()),
        "ALP_OUTLIVE": "yes" * outlive,
    }
    markers.claim(part, os.getpid())
    child = start_python(
        __name__,
        env={**os.environ, **orders},
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL if outlive else None,
    )
    markers.claim(part, child.pid)
    return child


def _collect_ended() -> None:
    for part, child in list(_children.items()):
        if child.poll() is not None:
            _children.pop(part).communicate()  # closes its pipe
            markers.release(part, child.pid)
            _failures[part] = _failures[part] + 1 if child.returncode else 0


def _begin_part() -> str:
    part, parent = os.environ["ALP_KERNEL_PART"], take_stdin()

    def end_with_parent() -> None:
        os.read(parent, 1)
        markers.release(part, os.getpid())
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if str(kernel_folder()) != os.environ["ALP_KERNEL_FOLDER"]:
        sys.exit("The engine or its settings have changed since this program started. Restart it.")
    markers.keep_claim(part)
    if not os.environ["ALP_OUTLIVE"]:
        threading.Thread(target=end_with_parent, daemon=True).start()
    return part


def _end_part(part: str) -> None:
    from alp_core.engine.kernels.jit import cached_files

    try:
        markers.mark_done(part, cached_files())
    except FileNotFoundError:
        sys.exit("The engine's cache was cleared while it was being compiled.")


def main() -> None:
    """The child's side: call one part's kernels on a tiny task."""
    part = _begin_part()
    gc.disable()  # numba keeps nearly all that it makes
    for kernel in _PARTS[part]:
        load(kernel)
    _end_part(part)
