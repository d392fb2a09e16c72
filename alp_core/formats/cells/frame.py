"""A pandas DataFrame as a Sheet, so that it is read just as a file of the same cells is."""

from datetime import datetime, time, timedelta
from numbers import Real

import pandas as pd

from alp_core.formats.cells.sheets import Row, Sheet
from alp_core.formats.cells.workbook import number_text
from alp_core.problem.clock import format_time
from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_FLIGHTS


def frame_sheet(frame: pd.DataFrame) -> Sheet:
    """An index with a name is a column. Rows count from 1."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"Traffic is read from a path or a DataFrame, not {type(frame).__name__}.")
    if len(frame) > MAX_FLIGHTS:
        raise InputError(f"The DataFrame has {len(frame):,} rows; the limit is {MAX_FLIGHTS:,}.")
    if named := [name for name in frame.index.names if name is not None and name not in frame]:
        frame = frame.reset_index(named)
    # A column at a time: whole rows would turn a float32's 0.1 into 0.100000001.
    columns = [list(map(_as_text, frame.iloc[:, place].array)) for place in range(frame.shape[1])]
    rows = tuple(
        Row(number, cells)
        for number, cells in enumerate(zip(*columns, strict=True), 1)
        if any(cells)
    )
    if not rows:
        raise InputError("The DataFrame is empty.")
    return Sheet(tuple(" ".join(str(name).split()) for name in frame.columns), rows, None)


def _as_text(value: object) -> str:
    if isinstance(value, list | tuple | set):  # permitted runways
        return " ".join(map(_as_text, value))
    if value is None or value is pd.NA or value != value:  # the last is NaN or NaT
        return ""
    if isinstance(value, timedelta):
        return format_time(value.total_seconds(), clock=True)
    if isinstance(value, datetime | time):
        return value.isoformat()
    if isinstance(value, Real) and not isinstance(value, int):
        return number_text(float(str(value)))
    return " ".join(str(value).split())
