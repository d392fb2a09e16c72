"""A temporary folder for a solver's files."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from shutil import rmtree
from tempfile import mkdtemp


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Removed afterwards as far as it can be: Windows keeps a file that a killed solver held.

    Enter it before borrowing the worker, so that the worker has ended when it is removed.
    """
    folder = Path(mkdtemp(prefix="alp-"))
    try:
        yield folder
    finally:
        rmtree(folder, ignore_errors=True)
