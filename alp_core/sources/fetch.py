"""Download the OR-Library files. This is the only code that makes an outside request."""

import hashlib
import os
import urllib.error
import urllib.request
from collections.abc import Iterator
from http.client import HTTPException
from pathlib import Path

from alp_core.formats.cells.text import decode
from alp_core.formats.files import write_bytes
from alp_core.formats.traffic.orlib import orlib_numbers
from alp_core.problem.errors import InputError
from alp_core.sources.catalog import orlib_folder

ORLIB_URL = "https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files"
_TIMEOUT_SECONDS = 20
_MOST_BYTES = 4 * 2**20

# Of the parsed numbers, so that a copy with other line ends or spacing passes too.
DIGESTS = {
    1: "fa83e9bd4518f53ff19d77bdcb96d0bfa14cab2db51d895a45ed5e5e64d50b06",
    2: "ee2138eca97f84710b290077b48760d4850784926cea779f333eeba772e7bb99",
    3: "dc0d7cfff111037cbdbefe01f9a5fdaad1f775057cdc5f6cdd8f026ef102767d",
    4: "edb21e9eab1b442d7d3c5eebf4d54d4ac9f7eb20d83330f4fb2b50974e4df2f1",
    5: "b527a1f53721ad4d32f5f1aebc0f99c602a5972880d73c59fbc4f7fabc2b394a",
    6: "d0531bda5a249cd74d7cc5177ab584eb85d3a1eaf34d9ab34a421b22b0372b38",
    7: "2259bb01dd5f8468a5720cfe9720e3a1df520c39d3f110817b2e3b2c65727942",
    8: "37dfe66428a2d78c49bb186ea1b3f6c117f9cd11849d80b04747d903fd421ccc",
    9: "ed8be8ee712c640ae3b130ca177ad8be40025d2748c18c5d8fd151401a4418a8",
    10: "7aef7a37aa5d5becbff29353a5f7da8eddcf0c46b6ea22baba74dcfc27ed9b0f",
    11: "4c9d3eef9b71f2deeb60a7197b8cfedfbc2bef5f3b5651aef6d7f25e39757050",
    12: "f86ef5a1db87af96be14e48b70ec82daa3f0416482b8fa2171c147785eeb97bf",
    13: "876159ac2b65b30c813a1bf9514a39e6034f21b6d0652aa40bb91769a973cdda",
}


class FetchError(RuntimeError):
    """The files could not be had. The message says why."""


def digest(data: bytes) -> str | None:
    try:
        numbers = orlib_numbers(decode(data)[0])
    except InputError:
        return None
    return hashlib.sha256(numbers.astype("<f8").tobytes()).hexdigest()


def fetch_orlib(folder: Path | None = None, url: str | None = None) -> Iterator[Path]:
    """Yield each file once it is there and verified. One that is already there is kept."""
    folder = folder or orlib_folder()
    url = (url or os.environ.get("ALP_ORLIB_URL") or ORLIB_URL).rstrip("/")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FetchError(f"Cannot make the folder {folder}: {error.strerror}.") from error
    for number, expected in DIGESTS.items():
        path = folder / f"airland{number}.txt"
        if not (path.is_file() and digest(path.read_bytes()) == expected):
            data = _download(f"{url}/{path.name}", folder)
            if digest(data) != expected:
                raise FetchError(
                    f"What came as {path.name} does not hold the published numbers, "
                    "so it was not saved."
                )
            write_bytes(path, data)
        yield path


def _download(url: str, folder: Path) -> bytes:
    try:
        with urllib.request.urlopen(url, timeout=_TIMEOUT_SECONDS) as response:
            return bytes(response.read(_MOST_BYTES))
    except urllib.error.HTTPError as error:
        raise FetchError(f"The server answered {error.code} {error.reason} for {url}.") from error
    except (OSError, HTTPException, ValueError) as error:
        raise FetchError(
            f"Could not reach {url} ({getattr(error, 'reason', error)}). You may be offline. "
            f"Try again later, or copy the files into {folder}."
        ) from error
