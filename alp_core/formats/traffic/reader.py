"""Read traffic from any format. The content decides which, not the file's name."""

import os
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from alp_core.formats.cells.text import decode, guess_notes
from alp_core.formats.cells.workbook import is_workbook
from alp_core.formats.files import read_bytes, require_size
from alp_core.formats.stored.scenario_file import parse_scenario
from alp_core.formats.traffic.flight_list import flight_sheet, parse_flight_list
from alp_core.formats.traffic.options import Reading, ReadOptions
from alp_core.formats.traffic.orlib import is_orlib, parse_orlib
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Finding
from alp_core.problem.instance import Instance
from alp_core.problem.separation import SeparationTable

if TYPE_CHECKING:
    import pandas

_AIRPORT = re.compile(rb"^\[\[runway\]\]", re.MULTILINE)


def read(
    path: "str | os.PathLike[str] | pandas.DataFrame",
    *,
    separation: str | os.PathLike[str] | SeparationTable | None = None,
    columns: Mapping[str, str] | None = None,
    max_early: float = ReadOptions.max_early,
    max_late: float = ReadOptions.max_late,
    times: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Instance:
    """The traffic in a flight list, an OR-Library file, a saved scenario or a pandas DataFrame.

    A file's content decides its format, not its name. A DataFrame is read as a flight list.

    Args:
        path: The file, or the DataFrame.
        separation: "icao", "recat-eu", "classic", a file with a table or a matrix, or a
            `SeparationTable`. None chooses by the list's wake categories.
        columns: Headers by role, such as {"target": "ETA"}, in place of those guessed.
        max_early: Seconds before its target that a flight may land, where no column says.
        max_late: Seconds after it.
        times: How to read bare numbers such as 0930: "seconds", "hhmm" or "excel".
        date_order: How to read 03/04: "dmy" or "mdy".
        decimal: The decimal mark: "." or ",".
        encoding: Of a text file, such as "cp1250".
        sheet: The worksheet of a workbook.

    Raises:
        InputError: With each problem's row, column and cause.
    """
    options = ReadOptions(
        separation=os.fspath(separation) if isinstance(separation, os.PathLike) else separation,
        columns=columns or {},
        max_early=max_early,
        max_late=max_late,
        times=times,
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    if isinstance(path, str | os.PathLike):
        return parse_traffic(read_bytes(path), options).instance
    from alp_core.formats.cells.frame import frame_sheet  # pandas is slow to import

    return parse_flight_list(frame_sheet(path), options).instance


def is_flight_list(data: bytes, options: ReadOptions) -> bool:
    if is_workbook(data):
        return True
    text = decode(data, options.encoding)[0]
    return not (is_orlib(text) or _is_json(text))


def parse_traffic(data: bytes, options: ReadOptions | None = None) -> Reading:
    options = options or ReadOptions()
    require_size(len(data))
    if _AIRPORT.search(data[:10_000]):
        raise InputError("This is an airport file, and holds no traffic. Give it as --airport.")
    if is_flight_list(data, options):
        return parse_flight_list(flight_sheet(data, options), options)
    text, guessed = decode(data, options.encoding)
    unused = options.separation is not None or bool(options.columns)
    notes = (
        "The file brings its own separation and columns; those options were not used.",
    ) * unused
    if _is_json(text):
        scenario = parse_scenario(text)
        said = map(Finding, (*scenario.notes, *notes, *guess_notes(guessed)))
        warned = (Finding(text, warning=True) for text in scenario.warnings)
        return Reading(scenario.instance, (*said, *warned), scenario)
    return Reading(parse_orlib(text), tuple(map(Finding, notes)))


def _is_json(text: str) -> bool:
    return text.lstrip().startswith("{")
