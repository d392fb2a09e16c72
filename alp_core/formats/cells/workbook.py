"""The cells of an .xlsx workbook as text, and tables as a workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime, time, timedelta
from typing import Any

from alp_core.problem.clock import format_time
from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_UNPACKED_BYTES

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_MOST_EMPTY_ROWS = 5_000  # sheets often claim a million formatted rows
_DAMAGED = "The file is not a readable .xlsx workbook. Open it and save it again as .xlsx or CSV."


def is_workbook(data: bytes) -> bool:
    if data.startswith(_OLD_EXCEL):
        raise InputError("This is an old .xls or a protected workbook. Save it as .xlsx or CSV.")
    return data.startswith(b"PK\x03\x04")


def worksheets(data: bytes, only: str | None) -> dict[str, Iterator[tuple[int, list[str]]]]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(entry.file_size for entry in archive.infolist())
        if unpacked <= MAX_UNPACKED_BYTES:
            with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
                book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    except Exception as error:  # openpyxl raises whatever its parsers meet
        raise InputError(_DAMAGED) from error
    if unpacked > MAX_UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to {unpacked // 2**20:,} MB; "
            f"the limit is {MAX_UNPACKED_BYTES // 2**20} MB."
        )
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if only is not None and only not in sheets:
        raise InputError(f"There is no worksheet '{only}'. There are: {', '.join(sheets)}.")
    shown = [name for name, sheet in sheets.items() if sheet.sheet_state == "visible"]
    return {name: _rows(sheets[name]) for name in ([only] if only else shown)}


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    last_filled = 0
    try:
        sheet.reset_dimensions()  # some writers state them wrongly
        for number, row in enumerate(sheet.iter_rows(), start=1):
            cells = [_as_text(cell) for cell in row]
            last_filled = number if any(cells) else last_filled
            if number - last_filled > _MOST_EMPTY_ROWS:
                return
            yield number, cells
    except Exception as error:
        raise InputError(_DAMAGED) from error


def _as_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, time):
        value = datetime.combine(datetime.min, value) - datetime.min
    elif isinstance(value, datetime) and value.year <= 1900:  # a time of 24 hours or more
        value -= datetime(1899, 12, 31)
    if isinstance(value, timedelta):
        return format_time(_tidy(value.total_seconds()), clock=True)
    if isinstance(value, datetime):
        midnight = datetime.combine(value, time())
        return (midnight + timedelta(seconds=_tidy((value - midnight).total_seconds()))).isoformat()
    if isinstance(value, int | float) and value == int(value):
        padded = re.fullmatch("0+", cell.number_format or "")
        return f"{int(value):0{len(padded[0]) if padded else 0}}"
    if isinstance(value, float):
        return number_text(value)
    return "" if value is None else str(value)


def number_text(value: float) -> str:
    if value.is_integer():
        return str(int(value))
    # The extra zero keeps 1.234 from ever being read as 1,234.
    return f"{value:.15g}" + "0" * (round(value, 3) == value != round(value, 2))


def _tidy(seconds: float) -> float:
    """Excel keeps times as fractions of a day, so whole seconds come back a hair off."""
    return round(seconds) if abs(seconds - round(seconds)) < 0.006 else round(seconds, 3)


def to_workbook(tables: Mapping[str, Iterable[Sequence[object]]]) -> bytes:
    """One worksheet a table, its first row the header. Text is always stored as text."""
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for title, rows in tables.items():
        sheet = book.create_sheet(title)
        widths: dict[int, int] = {}
        for number, row in enumerate(rows, start=1):
            for place, value in enumerate(row, start=1):
                cell = sheet.cell(number, place)
                if isinstance(value, str):
                    cell.value, cell.data_type = ILLEGAL_CHARACTERS_RE.sub(" ", value), "s"
                else:
                    cell.value = value
                widths[place] = max(widths.get(place, 6), len(str(value)))
        for cell in sheet[1]:
            cell.font = Font(bold=True)
        for place, width in widths.items():
            sheet.column_dimensions[get_column_letter(place)].width = min(width, 60) + 2
        sheet.freeze_panes = "A2"
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
