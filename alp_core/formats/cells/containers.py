"""A file's bytes as a stream, unpacked if they are packed, and never longer than the limit."""

import bz2
import gzip
import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import IO, Any

from alp_core.formats.files import read_bytes, require_size
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings, Remedy
from alp_core.problem.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES

ZIP = b"PK\x03\x04"
_BLOCK_BYTES = 2**20
_HEAD_BYTES = 2**16
_MOST_LAYERS = 3
_COMPRESSORS: dict[tuple[bytes, ...], Callable[[IO[bytes]], Any]] = {
    (b"\x1f\x8b",): gzip.open,
    tuple(b"BZh%d1AY" % level for level in range(1, 10)): bz2.open,
    (b"\xfd7zXZ\0",): lzma.open,
}
_DOCUMENT_PARTS = {"[Content_Types].xml", "content.xml"}
_TABLE_ENDINGS = ".csv .tsv .json .jsonl .ndjson .xlsx .xlsm .xlsb .xls .ods .gz"
# zipfile raises RuntimeError for a password, and for a method that it lacks.
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError)


@dataclass(frozen=True)
class Content:
    """Bytes that can be read from their start any number of times."""

    opened: Callable[[], Any]  # a context manager of a binary file
    part: str | None = None  # which file of an archive this is

    @classmethod
    def of(cls, source: "Content | bytes | str | os.PathLike[str]") -> "Content":
        if isinstance(source, Content):
            return source
        if isinstance(source, bytes):
            require_size(len(source), MAX_UNPACKED_BYTES)
            return cls(lambda: io.BytesIO(source))
        if not (os.path.isfile(source) and os.access(source, os.R_OK)):  # noqa: PTH113
            return cls.of(read_bytes(source, MAX_UNPACKED_BYTES))  # a pipe, or else an error
        require_size(Path(source).stat().st_size, MAX_UNPACKED_BYTES)
        return cls(lambda: Path(source).open("rb"))

    def blocks(self, size: int = _BLOCK_BYTES) -> Iterator[bytes]:
        total = 0
        with _undamaged(), self.opened() as file:
            while block := file.read(size):
                require_unpacked_size(total := total + len(block))
                yield block

    @cached_property
    def head(self) -> bytes:
        return next(self.blocks(_HEAD_BYTES), b"")

    def whole(self, most: int = MAX_FILE_BYTES) -> bytes:
        buffer = io.BytesIO()
        for block in self.blocks():
            require_size(buffer.tell() + len(block), most)
            buffer.write(block)
        return buffer.getvalue()


def require_unpacked_size(size: int, exact: bool = False) -> None:
    if size > MAX_UNPACKED_BYTES:
        limit = f"{MAX_UNPACKED_BYTES // 2**20} MB"
        to = f"{size // 2**20:,} MB; the limit is" if exact else "more than the limit of"
        raise InputError(f"The file unpacks to {to} {limit}.")


def unpacked(content: Content, wanted: str | None, findings: Findings) -> Content:
    """What gzip, bzip2, xz or zip holds. `wanted` may name a file in a zip. A workbook stays."""
    for _ in range(_MOST_LAYERS + 1):
        inner = _decompressed(content) or _unzipped(content, wanted, findings)
        if inner is None:
            return content
        content = inner
    raise InputError("The file is packed too many times over. Unpack it first.")


def _decompressed(content: Content) -> Content | None:
    for marks, decompressor in _COMPRESSORS.items():
        if content.head.startswith(marks):
            return _inside(content, decompressor, content.part)
    return None


def _unzipped(content: Content, wanted: str | None, findings: Findings) -> Content | None:
    if not content.head.startswith(ZIP):
        return None
    for _ in content.blocks():  # zipfile seeks to the end, which in a packed stream has no bound
        pass
    with _undamaged(), content.opened() as file, zipfile.ZipFile(file) as archive:
        sizes = {entry.filename: entry.file_size for entry in archive.infolist()}
    if _DOCUMENT_PARTS & sizes.keys():
        require_unpacked_size(sum(sizes.values()), exact=True)
        return None
    name = _choose_file(sizes, wanted, findings)
    require_unpacked_size(sizes[name], exact=True)
    return _inside(content, lambda file: zipfile.ZipFile(file).open(name), name)


def _choose_file(sizes: dict[str, int], wanted: str | None, findings: Findings) -> str:
    """The largest table. Read-me files and the ones that macOS adds do not count."""
    paths = {name: PurePosixPath(name) for name in sorted(sizes, key=lambda name: -sizes[name])}
    files = [name for name, path in paths.items() if sizes[name] and path.name[:1] != "."]
    if named := [name for name in files if wanted in (name, paths[name].name)]:
        return named[0]
    tables = [name for name in files if paths[name].suffix.lower() in _TABLE_ENDINGS.split()]
    tables = tables or [name for name in files if "readme" not in name.lower()]
    if not tables:
        raise InputError("The zip archive holds no table.")
    first, *others = tables
    if others:
        findings.warn(
            f"The archive holds {len(tables):,} tables, and only the largest was read: {first}.",
            *(Remedy(f"Read {name}", "sheet", name) for name in others[:5]),
        )
    else:
        findings.note(f"Read {first} from the archive.")
    return first


def _inside(outer: Content, unpack: Callable[[IO[bytes]], Any], part: str | None) -> Content:
    @contextmanager
    def opened() -> Iterator[IO[bytes]]:
        with outer.opened() as packed, unpack(packed) as file:
            yield file

    return Content(opened, part)


@contextmanager
def _undamaged() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, zipfile.BadZipFile) as error:
        raise InputError(
            "The file is not a readable .xlsx workbook or archive: it is damaged, cut short or "
            "locked by a password."
        ) from error
