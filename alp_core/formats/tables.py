"""Traffic and separation as rows, and rows as CSV."""

import csv
import io
from collections.abc import Collection, Iterable, Sequence
from itertools import compress

from alp_core.formats.airlines import airline_of
from alp_core.formats.cells.text import inert
from alp_core.formats.cells.workbook import to_workbook
from alp_core.formats.traffic.columns import step_role
from alp_core.formats.traffic.orlib import to_orlib
from alp_core.formats.traffic.runways import runways_cell
from alp_core.problem.clock import format_time, plain_number
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_LATE_STEPS
from alp_core.problem.separation import SeparationTable

Rows = list[list[object]]


def shown(time: float | None, clock: bool) -> object:
    """A clock time as text, any other as a number."""
    if time is None:
        return None
    return format_time(time, clock) if clock else plain_number(time)


def flight_rows(instance: Instance, also: Collection[str] = ()) -> Rows:
    """A header and the flights, in columns that the flight-list reader knows.

    `operation` and `airline` are there with departures, or if `also` names them; and
    `airline` if the callsigns do not tell it.
    """
    flights, clock = instance.flights, instance.clock
    delays = sorted({delay for flight in flights for delay, _ in flight.late_steps})
    if len(delays) > MAX_LATE_STEPS:
        raise InputError(
            f"The late costs have steps at {len(delays):,} delays, and a flight list has "
            f"columns for {MAX_LATE_STEPS}. Save a scenario instead."
        )
    header = ["id", "operation", "airline", "type", "wake", "earliest", "target", "latest"]
    header += ["early_cost", "late_cost", *map(step_role, delays), "appearance", "runways"]
    rows: Rows = [list(header)]
    for flight in flights:
        window = (flight.earliest, flight.target, flight.latest)
        rows.append(
            [
                *(flight.id, flight.operation, flight.airline, flight.aircraft_type, flight.wake),
                *(shown(time, clock) for time in window),
                *(flight.early_cost, flight.late_cost, *map(dict(flight.late_steps).get, delays)),
                *(shown(flight.appearance, clock), runways_cell(flight.runways or ()) or None),
            ]
        )
    own_airlines = any(flight.airline not in (None, airline_of(flight.id)) for flight in flights)
    mixed = instance.has_departures
    needed = {"operation": mixed, "airline": mixed or own_airlines}
    kept = [needed.get(name, True) or name in also for name in header]
    return [list(compress(row, kept)) for row in rows]


def without_empty_columns(rows: Rows) -> Rows:
    filled = [any(cell is not None for cell in column[1:]) for column in zip(*rows, strict=True)]
    return [list(compress(row, filled)) for row in rows]


def to_csv(rows: Iterable[Sequence[object]], delimiter: str = ",") -> bytes:
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=delimiter, lineterminator="\n")
    writer.writerows(
        [inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    text = buffer.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def to_traffic_file(instance: Instance, suffix: str) -> bytes:
    rows = without_empty_columns(flight_rows(instance))
    match suffix.lower():
        case ".csv":
            return to_csv(rows)
        case ".tsv":
            return to_csv(rows, "\t")
        case ".xlsx":
            return to_workbook({"Flights": rows})
        case ".txt":
            return to_orlib(instance).encode()
    raise InputError("Traffic is written as .csv, .tsv, .xlsx, or .txt for OR-Library's format.")


def separation_rows(table: SeparationTable) -> Rows:
    """Leaders down the side and followers along the top, as `--separation FILE` reads them."""
    labelled = zip(table.classes, table.minima, strict=True)
    return [
        ["leader/follower", *table.classes],
        *([leader, *map(plain_number, gaps)] for leader, gaps in labelled),
    ]
