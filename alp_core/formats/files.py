"""Reading and writing whole files safely."""

import os
import secrets
import tempfile
import weakref
from pathlib import Path
from typing import IO

from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_FILE_BYTES


def require_size(size: int, most: int = MAX_FILE_BYTES) -> None:
    if size > most:
        raise InputError(f"The file is larger than the limit of {most // 2**20} MB.")


def require_version(what: str, version: object, newest: int) -> int:
    """A stored format's version, if it is one that this release reads."""
    if isinstance(version, int | float) and version in range(1, newest + 1):
        return int(version)
    known = "version 1" if newest == 1 else f"versions 1 to {newest}"
    raise InputError(
        f"The {what} has format version {version!r:.40}, and this release reads {known}."
        + " A newer release may open it." * (isinstance(version, int | float) and version > newest)
    )


def read_bytes(path: str | os.PathLike[str], most: int = MAX_FILE_BYTES) -> bytes:
    try:
        with Path(path).open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    require_size(len(data), most)
    return data


def scratch_file() -> IO[bytes]:
    """A file with no name, which is gone once nothing refers to it."""
    raw = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
    file = open(raw.fileno(), "r+b", closefd=False)  # noqa: SIM115
    weakref.finalize(file, raw.close)
    return file


def write_bytes(path: str | os.PathLike[str], data: bytes) -> None:
    """Write beside the file, then rename: it is either the old one or the new one, never half."""
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name}.{secrets.token_hex(4)}.tmp")
    try:
        if target.exists() and not target.is_file():  # a device or a pipe must not be replaced
            target.write_bytes(data)
            return
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        if draft.exists():
            draft.unlink()
