"""A pandas DataFrame as a Sheet, so that it is read just as a file of the same cells is."""

from datetime import datetime, time, timedelta
from numbers import Real

import numpy as np
import pandas as pd

from alp_core.formats.cells.sheets import Sheet, sheet_of
from alp_core.formats.cells.text import tidy
from alp_core.formats.cells.workbook import RawRows, number_text
from alp_core.problem.clock import format_time
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings

_ROWS_AT_ONCE = 5_000


def frame_sheet(frame: pd.DataFrame) -> Sheet:
    """An index with a name is a column. Rows count from 1."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"Traffic is read from a path or a DataFrame, not {type(frame).__name__}.")
    if named := [name for name in frame.index.names if name is not None and name not in frame]:
        frame = frame.reset_index(named)
    if not frame.empty:
        frame = _unnested(frame)
    headers = (
        ".".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name)
        for name in frame.columns
    )
    sheet = sheet_of(tuple(map(tidy, headers)), _rows(frame), None, Findings())
    if not sheet.rows:
        raise InputError("The DataFrame is empty.")
    return sheet


def _unnested(frame: pd.DataFrame) -> pd.DataFrame:
    """A column of dicts becomes a column for each key, as in JSON."""
    kinds = (frame.iloc[:, place] for place in range(frame.shape[1]))
    nested = any(isinstance(cell, dict) for cells in kinds for cell in cells.iloc[:20])
    return pd.json_normalize(pd.Series(frame.to_dict("records"))) if nested else frame


def _rows(frame: pd.DataFrame) -> RawRows:
    for start in range(0, len(frame), _ROWS_AT_ONCE):
        part = frame.iloc[start : start + _ROWS_AT_ONCE]
        # A column at a time: whole rows would turn a float32's 0.1 into 0.100000001.
        columns = [map(_as_text, part.iloc[:, place].array) for place in range(part.shape[1])]
        rows = enumerate(map(list, zip(*columns, strict=True)), start + 1)
        yield from (row for row in rows if any(row[1]))


def _as_text(value: object) -> str:
    if isinstance(value, list | tuple | set | np.ndarray):  # permitted runways
        return " ".join(map(_as_text, value))
    if value is None or value is pd.NA or value != value:  # the last is NaN or NaT
        return ""
    if isinstance(value, timedelta):
        return format_time(value.total_seconds(), clock=True)
    if isinstance(value, datetime | time):
        return value.isoformat()
    if isinstance(value, Real) and not isinstance(value, int):
        return number_text(float(str(value)))
    return tidy(str(value))
