"""The files by which processes tell each other that a part of the engine is, or is being, compiled.

Any of them, or the whole folder, may be removed at any moment.
"""

import atexit
import contextlib
import os
import threading
import time
from collections.abc import Iterable
from pathlib import Path

from alp_core.engine.cache import kernel_folder

_HEARTBEAT_SECONDS = 1.0
_ABANDONED_SECONDS = 15.0


def is_done(part: str) -> bool:
    """Whether every file that was compiled for it is still there."""
    folder = kernel_folder()
    try:
        *names, last = (folder / f"{part}.done").read_text(encoding="utf-8").split("\n")
    except (OSError, ValueError):
        return False
    return last == part and all((folder / name).exists() for name in names)


def mark_done(part: str, files: Iterable[Path]) -> None:
    """The part's name comes last, so that a list which is half written does not count."""
    folder = kernel_folder()
    names = [path.relative_to(folder).as_posix() for path in files]
    (folder / f"{part}.done").write_text("\n".join([*names, part]), encoding="utf-8")


def is_claimed(part: str) -> bool:
    try:
        return time.time() - _claim_file(part).stat().st_mtime < _ABANDONED_SECONDS
    except OSError:
        return False


def claim(part: str, pid: int) -> None:
    with contextlib.suppress(OSError):  # at worst, two processes compile the same
        _claim_file(part).write_text(str(pid))


def release(part: str, pid: int) -> None:
    with contextlib.suppress(OSError):
        if _claim_file(part).read_text() == str(pid):
            _claim_file(part).unlink()


def keep_claim(part: str) -> None:
    """Renew it for as long as this process lives."""
    ending = threading.Event()

    def beat() -> None:
        while not ending.wait(_HEARTBEAT_SECONDS):
            try:
                os.utime(_claim_file(part))
            except OSError:
                claim(part, os.getpid())

    def end() -> None:
        ending.set()
        heart.join()
        release(part, os.getpid())

    heart = threading.Thread(target=beat, daemon=True)
    heart.start()
    atexit.register(end)


def _claim_file(part: str) -> Path:
    return kernel_folder() / f"{part}.busy"
