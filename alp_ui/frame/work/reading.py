"""From a file to traffic or a refusal, with all that the page will show of either."""

import re
from contextlib import suppress
from dataclasses import replace

from alp_core.formats.cells.sheets import Row, Sheet
from alp_core.formats.files import read_bytes
from alp_core.formats.traffic.columns import FLIGHT_ROLES, flight_roles, guess
from alp_core.formats.traffic.flight_list import flight_sheet
from alp_core.formats.traffic.options import ReadOptions
from alp_core.formats.traffic.reader import is_flight_list, parse_traffic
from alp_core.formats.traffic.separation_file import parse_separation
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Finding, Findings
from alp_core.problem.scenario import Scenario
from alp_core.sources.catalog import Entry
from alp_core.system.workers import Channel
from alp_ui.frame.work.traffic import (
    ANOTHER_SEPARATION,
    OTHER_COSTS,
    SeparationFile,
    Source,
    Table,
    Traffic,
    Unread,
)

Outcome = Traffic | Scenario | Unread

_MOST_COLUMNS_MENDED = 60
_MOST_CELLS_MENDED = 200_000
_MOST_COLUMNS_FILTERED = 200
_MOST_VALUES = 200
_FIRST_ROWS = 4
_LONGEST_CELL_SHOWN = 60
_DEFAULT_COST = re.compile(r"By default, (early|late)_cost ")
_PRICED_IN_EUROS = Finding(
    "The list has no costs, so it opens in euros by aircraft type. Under the file's own costs, "
    "each second early or late costs 1.",
    remedies=(OTHER_COSTS,),
)


def read_source(source: Source) -> Outcome:
    try:
        reading = parse_traffic(source.data, source.options)
    except InputError as error:
        return _refused(source, InputError(*error.problems, remedies=error.remedies))
    if reading.scenario is not None:
        return reading.scenario
    findings = reading.findings
    if source.separation and source.uses_uploaded_separation:
        findings += source.separation.findings
    if not reading.has_costs:
        findings = (*(f for f in findings if not _DEFAULT_COST.match(f.text)), _PRICED_IN_EUROS)
    return Traffic(
        source.name,
        reading.instance,
        "upload",
        source,
        _table(source, to_mend=False) if reading.understood else None,
        findings,
        reading.understood,
        has_costs=reading.has_costs,
    )


def read_separation(name: str, data: bytes) -> SeparationFile:
    findings = Findings()
    table = parse_separation(data, findings)
    notes = [f"The separation is that of {name}.", *(f.text for f in findings if not f.warning)]
    note = Finding(" ".join(notes), remedies=(ANOTHER_SEPARATION,))
    return SeparationFile(name, table, (note, *(each for each in findings if each.warning)))


def read_in_worker(channel: Channel, source: Source) -> None:
    """The file itself is not sent back."""
    outcome = read_source(source)
    channel.send(with_source(outcome, replace(source, data=b"")))


def with_source(outcome: Outcome, source: Source) -> Outcome:
    return outcome if isinstance(outcome, Scenario) else replace(outcome, source=source)


def read_entry(entry: Entry) -> Traffic:
    outcome = read_source(Source(entry.title, read_bytes(entry.path), ReadOptions()))
    if isinstance(outcome, Unread):
        raise outcome.error
    assert isinstance(outcome, Traffic)
    findings = tuple(each for each in outcome.findings if each != _PRICED_IN_EUROS)
    return replace(outcome, origin="sample", findings=findings, teaches=entry.teaches)


def _refused(source: Source, error: InputError) -> Unread:
    table = _table(source, to_mend=True)
    if table is not None and "target" not in table.roles:
        with suppress(InputError):
            separation = read_separation(source.name, source.data)
            what = InputError("This is a separation table, and holds no flights.")
            return Unread(source, what, separation=separation)
    return Unread(source, error, table)


def _table(source: Source, to_mend: bool) -> Table | None:
    try:
        if not is_flight_list(source.data, source.options):
            return None
        sheet = flight_sheet(source.data, source.options)
    except InputError:
        return None
    roles = {role: sheet.headers[place] for role, place in _roles(sheet, source.options).items()}
    values = {
        header: tuple(sorted(cells))
        for place, header in enumerate(sheet.headers[:_MOST_COLUMNS_FILTERED])
        if header and 0 < len(cells := set(sheet.column(place)) - {""}) <= _MOST_VALUES
    }
    width = max([len(sheet.headers), *(len(row.cells) for row in sheet.rows)])
    small = width <= _MOST_COLUMNS_MENDED and width * len(sheet.rows) <= _MOST_CELLS_MENDED
    rows = sheet.rows if to_mend and small and sheet.whole else ()
    first_rows = tuple(
        Row(number, tuple(cell[:_LONGEST_CELL_SHOWN] for cell in cells[:_MOST_COLUMNS_FILTERED]))
        for number, cells in sheet.rows[:_FIRST_ROWS]
    )
    return Table(sheet.headers, roles, values, first_rows, rows, sheet.delimiter)


def _roles(sheet: Sheet, options: ReadOptions) -> dict[str, int]:
    """The choices, or the headers themselves, may be what is wrong with the file."""
    for chosen in (options.columns, {}):
        with suppress(InputError):
            return flight_roles(sheet, chosen)
    return guess(sheet.headers, FLIGHT_ROLES)
