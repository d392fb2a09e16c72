"""Traffic and plans as rows, and rows as CSV."""

import csv
import io
from collections.abc import Iterable, Sequence

from alp_core.formats.cells.text import inert
from alp_core.formats.cells.workbook import to_workbook
from alp_core.formats.traffic.orlib import to_orlib
from alp_core.problem.clock import format_time, plain_number
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.schedule import Schedule

Rows = list[list[object]]


def shown(time: float | None, clock: bool) -> object:
    """A clock time as text, any other as a number."""
    if time is None:
        return None
    return format_time(time, clock) if clock else plain_number(time)


def flight_rows(instance: Instance) -> Rows:
    """A header and the flights, in columns that the flight-list reader knows."""
    header = "id type wake earliest target latest early_cost late_cost appearance runways"
    rows: Rows = [list(header.split())]
    for flight in instance.flights:
        window = (flight.earliest, flight.target, flight.latest)
        rows.append(
            [
                *(flight.id, flight.aircraft_type, flight.wake),
                *(shown(time, instance.clock) for time in window),
                *(flight.early_cost, flight.late_cost, shown(flight.appearance, instance.clock)),
                " ".join(map(str, flight.runways or ())) or None,
            ]
        )
    return rows


def plan_rows(schedule: Schedule) -> Rows:
    """A header and the landings in time order. `shift` is in places from target order."""
    instance, clock = schedule.instance, schedule.instance.clock
    header = "place id runway time target deviation cost shift earliest latest wake type"
    rank = instance.target_order.argsort().tolist()
    rows: Rows = [list(header.split())]
    for place, index in enumerate(schedule.landing_order):
        flight, time = instance.flights[index], schedule.times[index]
        rows.append(
            [
                *(place + 1, flight.id, schedule.runways[index]),
                *(shown(time, clock), shown(flight.target, clock)),
                *(plain_number(time - flight.target), plain_number(flight.cost_at(time))),
                *(place - rank[index], shown(flight.earliest, clock), shown(flight.latest, clock)),
                *(flight.wake, flight.aircraft_type),
            ]
        )
    return rows


def without_empty_columns(rows: Rows) -> Rows:
    filled = [any(cell is not None for cell in column[1:]) for column in zip(*rows, strict=True)]
    return [[cell for cell, kept in zip(row, filled, strict=True) if kept] for row in rows]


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
