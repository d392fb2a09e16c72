"""Read traffic from any format. The content decides which, not the file's name."""

import os
from collections.abc import Mapping

from alp_core.formats.cells.text import decode
from alp_core.formats.cells.workbook import is_workbook
from alp_core.formats.files import read_bytes, require_size
from alp_core.formats.stored.scenario_file import parse_scenario
from alp_core.formats.traffic.flight_list import flight_sheet, parse_flight_list
from alp_core.formats.traffic.options import Reading, ReadOptions
from alp_core.formats.traffic.orlib import is_orlib, parse_orlib
from alp_core.problem.instance import Instance
from alp_core.problem.separation import SeparationTable


def read(
    path: str | os.PathLike[str],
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
    """The traffic in an OR-Library file, a flight list or a saved scenario.

    The keywords are the command line's options of the same names. Bad input raises InputError.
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
    return parse_traffic(read_bytes(path), options).instance


def is_flight_list(data: bytes, options: ReadOptions) -> bool:
    if is_workbook(data):
        return True
    text = decode(data, options.encoding)[0]
    return not (is_orlib(text) or _is_json(text))


def parse_traffic(data: bytes, options: ReadOptions | None = None) -> Reading:
    options = options or ReadOptions()
    require_size(len(data))
    if is_flight_list(data, options):
        return parse_flight_list(flight_sheet(data, options), options)
    text = decode(data, options.encoding)[0]
    unused = options.separation is not None or bool(options.columns)
    notes = (
        "The file brings its own separation and columns; those options were not used.",
    ) * unused
    if _is_json(text):
        scenario = parse_scenario(text)
        return Reading(scenario.instance, notes, scenario)
    return Reading(parse_orlib(text), notes)


def _is_json(text: str) -> bool:
    return text.lstrip().startswith("{")
