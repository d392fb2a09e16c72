"""An airport as a TOML file under a format version, and the layouts that ship as such files."""

import os
import tomllib
from collections.abc import Iterable
from dataclasses import fields
from difflib import get_close_matches
from importlib.resources import files
from typing import Any

from alp_core.formats.cells.text import decode
from alp_core.formats.files import read_bytes
from alp_core.problem.airport import Airport, Dependency, Runway
from alp_core.problem.errors import InputError

FORMAT = "alp-airport"
VERSION = 1
LAYOUTS = ("single", "segregated", "independent", "staggered", "close")


def read_airport(path: str | os.PathLike[str]) -> Airport:
    """The airport in a TOML file, or a shipped layout.

    Args:
        path: The file; or "single", "segregated", "independent", "staggered" or "close".

    Raises:
        InputError: With the key or the runway at fault.
    """
    if path in LAYOUTS:
        return parse_airport((files(__package__) / "layouts" / f"{path}.toml").read_bytes())
    return parse_airport(read_bytes(path))


def parse_airport(data: bytes) -> Airport:
    try:
        document = tomllib.loads(decode(data, None)[0])
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"The airport file is not valid TOML: {error}.") from error
    _require_known(
        document, ("format", "version", "name", "buffer", "rate", "runway", "dependency")
    )
    for kind, key in ((Runway, "runway"), (Dependency, "dependency")):
        for table in document.get(key, ()):
            _require_known(table, (field.name for field in fields(kind)))
    return Airport(
        tuple(Runway(**table) for table in document.get("runway", ())),
        tuple(Dependency(**table) for table in document.get("dependency", ())),
        **{key: document[key] for key in ("name", "buffer", "rate") if key in document},
    )


def _require_known(table: dict[str, Any], keys: Iterable[str]) -> None:
    known = list(keys)
    for key in table.keys() - known:
        guess = "".join(f" Did you mean {each}?" for each in get_close_matches(key, known, 1))
        raise InputError(f"The airport file has an unknown key, {key}.{guess}")
