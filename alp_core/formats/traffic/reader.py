"""Read traffic from any format. The content decides which, not the file's name."""

import os
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import fields
from typing import TYPE_CHECKING, Literal

from alp_core.formats.cells.containers import Content, unpacked
from alp_core.formats.cells.foreign import refuse_foreign
from alp_core.formats.cells.text import find_encoding, pieces
from alp_core.formats.cells.workbook import is_workbook
from alp_core.formats.files import require_size
from alp_core.formats.stored.scenario_file import parse_scenario
from alp_core.formats.traffic.flight_list import open_flights, parse_flight_list
from alp_core.formats.traffic.options import BUSIEST, Reading, ReadOptions
from alp_core.formats.traffic.orlib import is_orlib, parse_orlib
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Finding, Findings, Remedy
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_FILE_BYTES
from alp_core.problem.separation import SeparationTable

if TYPE_CHECKING:
    import pandas

_AIRPORT = re.compile(rb"^\[\[runway\]\]", re.MULTILINE)
_STORED = re.compile(r'"format"\s*:\s*"alp-(scenario|study)"')
_CHOOSE_FLIGHTS = ("assume_wake", "at", "only", "where", "day", "from_", "to", "keep")
_CHOOSE_NOTATION = (
    "separation",
    "columns",
    "max_early",
    "max_late",
    "times",
    "date_order",
    "decimal",
)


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
    assume_wake: str | None = None,
    at: str | None = None,
    only: str | None = None,
    where: Mapping[str, str | Collection[str]] | None = None,
    day: str | None = None,
    from_: str | None = None,
    to: str | None = None,
    keep: Collection[str] = (),
    report: Callable[[Finding], object] | None = None,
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
        times: How to read bare numbers such as 0930: "seconds", "minutes", "hhmm", "excel" or
            "epoch".
        date_order: How to read 03/04: "dmy", "mdy" or "ymd".
        decimal: The decimal mark: "." or ",".
        encoding: Of a text file, such as "cp1250".
        sheet: The worksheet of a workbook, the file in a zip, or the list in JSON.
        assume_wake: The category of flights with no known category or type. None is Medium.
        at: The airport, in a list of many. None is the one that most rows name.
        only: "arrivals" or "departures".
        where: Keeps the rows with a value, or one of several, by header: {"Terminal": "2"}.
        day: A date, or "busiest".
        from_: Keeps the targets from this time, date or both.
        to: Keeps those before this one. A date alone counts whole.
        keep: Rows not to leave out: "cancelled", "diverted", "codeshares", "duplicates",
            "other-airports" and "outbound".
        report: Is given each `Finding`: a note of what was guessed, or a warning that the
            traffic may not be what you mean.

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
        assume_wake=assume_wake,
        at=at,
        only=only,
        where=where or {},
        day=day,
        from_=from_,
        to=to,
        keep=keep,
    )
    try:
        if isinstance(path, str | os.PathLike):
            reading = parse_traffic(Content.of(path), options)
        else:
            from alp_core.formats.cells.frame import frame_sheet  # pandas is slow to import

            reading = parse_flight_list(frame_sheet(path), options)
    except InputError as error:
        for does, option, value in error.remedies:
            error.add_note(f"{does}: {option}={'…' if value is None else repr(value or None)}")
        raise
    for finding in reading.findings if report else ():
        report(finding)  # type: ignore[misc]
    return reading.instance


def is_flight_list(data: bytes, options: ReadOptions) -> bool:
    content = unpacked(Content.of(data), options.sheet, Findings())
    return _kind_of(content, options) == "list"


def parse_traffic(data: bytes | Content, options: ReadOptions | None = None) -> Reading:
    options, findings = options or ReadOptions(), Findings()
    content = unpacked(Content.of(data), options.sheet, findings)
    if (kind := _kind_of(content, options)) == "list":
        return parse_flight_list(open_flights(content, options, findings), options)
    _check_options(options, kind, content, findings)
    require_size(sum(map(len, content.blocks())))
    text = "".join(pieces(content, options.encoding or find_encoding(content, findings)))
    if kind == "an OR-Library file":
        return Reading(parse_orlib(text), tuple(findings))
    scenario = parse_scenario(text)
    saved = [*map(Finding, scenario.notes), *(Finding(each, True) for each in scenario.warnings)]
    return Reading(scenario.instance, tuple(dict.fromkeys(saved + findings)), scenario)


def _kind_of(
    content: Content, options: ReadOptions
) -> Literal["list", "an OR-Library file", "a scenario"]:
    if _AIRPORT.search(content.head):
        raise InputError("This is an airport file, and holds no traffic. Give it as the airport.")
    refuse_foreign(content.head)
    if is_workbook(content.head):
        return "list"
    text = pieces(content, options.encoding or find_encoding(content, Findings()))
    start = next(text)
    if not start.lstrip().startswith("{"):
        return "an OR-Library file" if is_orlib(start) else "list"
    for _ in range(MAX_FILE_BYTES >> 20):  # another program may have sorted a scenario's keys
        if stored := _STORED.search(start):
            if stored[1] == "study":
                raise InputError(
                    "This is a study, and holds no traffic. The Methods page opens it."
                )
            return "a scenario"
        start = start[-100:] + next(text, "")
    return "list"


def _check_options(options: ReadOptions, kind: str, content: Content, findings: Findings) -> None:
    """Such a file is read whole, and leaves nothing open."""
    usual = ReadOptions(
        day=BUSIEST if options.day == BUSIEST else None, sheet=content.part and options.sheet
    )
    given = [
        f.name
        for f in fields(options)
        if (getattr(options, f.name) or None) != (getattr(usual, f.name) or None)
    ]
    if refused := [name for name in given if name in (*_CHOOSE_FLIGHTS, "sheet")]:
        raise InputError(
            f"This is {kind}, which is read whole. Only in a flight list can rows be chosen or "
            "categories assumed.",
            remedies=[Remedy("Read it whole", name, "") for name in refused],
        )
    if unused := [name for name in given if name in _CHOOSE_NOTATION]:
        findings.warn(
            f"This is {kind}, with its own separation and columns; those options were not used.",
            *(Remedy("Read it as it is", name, "") for name in unused),
        )
