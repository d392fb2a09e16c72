"""Compile the kernels once, in child processes, so that no solve has to wait for it."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable

from alp_core.engine.cache import kernel_folder
from alp_core.engine.loading import load
from alp_core.system.workers import start_python

_PARTS = {"search": ("search", "annealing"), "others": ("bound", "branching")}  # half each
_HEARTBEAT_SECONDS = 1.0
_ABANDONED_SECONDS = 15.0
_children: dict[str, subprocess.Popen[bytes]] = {}
_starting = threading.Lock()


def is_compiled() -> bool:
    return not _missing()


def start_compiling(outlive: bool = False) -> bool:
    """Start on whatever nobody is compiling yet. False if that has been tried and failed.

    With `outlive` the work goes on after this process ends, or short solves would never finish it.
    """
    with _starting:
        for part in _missing():
            if part in _children:
                if _children[part].poll() is not None and part in _missing():
                    return False
            elif not _claimed(part):
                (kernel_folder() / f"{part}.busy").touch()
                child = _children[part] = start_python(
                    __name__,
                    env={**os.environ, "ALP_KERNEL_PART": part, "ALP_OUTLIVE": "yes" * outlive},
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL if outlive else None,
                )
                (kernel_folder() / f"{part}.busy").write_text(str(child.pid))
    return True


def compile_now(give_up: Callable[[], bool] = lambda: False) -> None:
    while not is_compiled() and not give_up():
        if not start_compiling():
            raise RuntimeError("The engine's kernels could not be compiled.")
        time.sleep(0.1)


def _missing() -> list[str]:
    return [part for part in _PARTS if not (kernel_folder() / f"{part}.done").exists()]


def _claimed(part: str) -> bool:
    try:
        return time.time() - (kernel_folder() / f"{part}.busy").stat().st_mtime < _ABANDONED_SECONDS
    except FileNotFoundError:
        return False


def main() -> None:
    """The child's side: call one part's kernels on a tiny task."""
    part = os.environ["ALP_KERNEL_PART"]
    busy = kernel_folder() / f"{part}.busy"

    def beat() -> None:
        while True:
            busy.touch()
            time.sleep(_HEARTBEAT_SECONDS)

    def end_with_parent() -> None:
        os.read(sys.stdin.fileno(), 1)
        busy.unlink(missing_ok=True)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for watcher in (beat,) if os.environ["ALP_OUTLIVE"] else (beat, end_with_parent):
        threading.Thread(target=watcher, daemon=True).start()
    for kernel in _PARTS[part]:
        load(kernel)
    (kernel_folder() / f"{part}.done").touch()
