"""The flights as a table of text to edit, and that table as flights again."""

from collections.abc import Collection

import pandas as pd

from alp_core.formats.cells.sheets import Row, Sheet
from alp_core.formats.cells.text import inert
from alp_core.formats.tables import flight_rows
from alp_core.formats.traffic.columns import step_delay, step_role
from alp_core.formats.traffic.flight_list import parse_flight_list
from alp_core.formats.traffic.options import ReadOptions
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.operation import DEPARTURE, known_operation
from alp_core.problem.separation import SeparationTable

IN_FORCE = "in force: "  # begins the name of a column that is only to be read

_TAKE_OFFS_ADDED = "The separation table gained the usual gaps for take-offs."


def is_cost(column: str) -> bool:
    return column.startswith(("early_cost", "late_cost"))


def to_frame(
    instance: Instance, costs: str, also: Collection[str] = (), step: float | None = None
) -> pd.DataFrame:
    """Other `costs` than the file's get columns beside its own. `step` adds an empty one."""
    frame = _as_text(instance, also)
    if step and (role := step_role(step)) not in frame:
        before = [
            name for name in frame if is_cost(str(name)) and (step_delay(str(name)) or 0) < step
        ]
        frame.insert(list(frame).index(before[-1]) + 1, role, "")
    if costs != "file":
        priced, place = _as_text(instance.priced(costs), ()), list(frame).index("early_cost")
        for offset, name in enumerate(filter(is_cost, priced.columns)):
            frame.insert(place + offset, f"{IN_FORCE}{name}", priced[name].astype(float))
    return frame


def _as_text(instance: Instance, also: Collection[str]) -> pd.DataFrame:
    header, *rows = flight_rows(instance, also)
    cells = [["" if cell is None else str(cell) for cell in row] for row in rows]
    return pd.DataFrame(cells, columns=[str(name) for name in header])


def from_frame(frame: pd.DataFrame, before: Instance) -> tuple[Instance, str]:
    """The traffic that an edited `to_frame` holds, and a note of the edit."""
    frame = frame[[name for name in frame.columns if not name.startswith(IN_FORCE)]].fillna("")
    rows = (
        Row(number, (inert(row[0].strip()), *map(str.strip, row[1:])))
        for number, row in enumerate(frame.to_numpy().tolist(), start=1)
        if any(row)
    )
    if not (sheet := Sheet(tuple(frame.columns), tuple(rows), None)).rows:
        raise InputError("There are no flights.")
    separation, note = before.separation, "Flights were edited."
    departing = DEPARTURE in map(known_operation, frame.get("operation", ()))
    if departing and isinstance(separation, SeparationTable) and not separation.has_departures:
        separation, note = separation.with_usual_departures(), f"{note} {_TAKE_OFFS_ADDED}"
    options = ReadOptions(separation, times="hhmm" if before.clock else "seconds")
    return parse_flight_list(sheet, options).instance, note
