"""The cells of a workbook as text, and tables as a workbook."""

import io
import json
import re
import subprocess
import sys
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime, time, timedelta
from functools import partial
from pathlib import Path
from typing import IO, Any

from alp_core.formats.cells.containers import ZIP, Content
from alp_core.formats.files import scratch_file
from alp_core.problem.clock import format_time
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Remedy
from alp_core.problem.limits import MAX_UNPACKED_BYTES

RawRows = Iterator[tuple[int, list[str]]]  # each with its number, and not yet trimmed

UNCOMPUTED = "#FORMULA"  # stands for a formula that was saved without its value
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_MOST_EMPTY_ROWS = 5_000  # sheets often claim a million formatted rows
_DAMAGED = (
    "The file is not a readable .xlsx, .xls or .ods workbook. It may be damaged or locked by a "
    "password. Open it and save it again as .xlsx or CSV."
)
_NO_VALUE = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^<>]*/>)\s*(?!\s|<(?:\w+:)?v>[^<])")
_STRICT = b"http://purl.oclc.org/ooxml/"
_TRANSITIONAL = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
}


def is_workbook(head: bytes) -> bool:
    """For content that has been through `unpacked`, so that a zip is no mere archive."""
    return head.startswith((ZIP, _OLD_EXCEL))


def worksheets(content: Content, only: str | None) -> dict[str, RawRows]:
    data = content.whole(MAX_UNPACKED_BYTES)
    try:
        parts = zipfile.ZipFile(io.BytesIO(data)).namelist() if data.startswith(ZIP) else []
        for folder, kind in (("word/", "a Word document"), ("ppt/", "a PowerPoint file")):
            if any(part.startswith(folder) for part in parts):
                raise InputError(f"This is {kind}. Copy its table into a spreadsheet.")
        is_xlsx = any(re.fullmatch(r"xl/workbook\w*\.xml", part) for part in parts)
        sheets = _xlsx_sheets(data) if is_xlsx else _other_sheets(data)
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers meet
        raise InputError(_DAMAGED) from error
    if only is not None and only not in sheets:
        raise InputError(
            f"There is no worksheet '{only}'. There are: {', '.join(sheets)}.",
            remedies=[Remedy(f"Read {name}", "sheet", name) for name in list(sheets)[:5]],
        )
    shown = [name for name, (visible, _) in sheets.items() if visible]
    return {name: sheets[name][1] for name in ([only] if only else shown)}


def _xlsx_sheets(data: bytes) -> dict[str, tuple[bool, RawRows]]:
    import openpyxl

    def load(values: bool) -> Any:
        with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
            return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)

    archive = zipfile.ZipFile(io.BytesIO(data))
    if _STRICT in next(_tags(archive, "_rels/.rels"), b""):
        data = _transitional(archive)
    lacks_values = any(
        _NO_VALUE.search(tags)
        for part in archive.namelist()
        if part.startswith("xl/worksheets/")
        for tags in _tags(archive, part)
    )
    formulas = load(values=False) if lacks_values else None
    return {
        sheet.title: (
            sheet.sheet_state == "visible",
            _rows(sheet, formulas and formulas[sheet.title]),
        )
        for sheet in load(values=True).worksheets
    }


def _tags(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """A part's XML in blocks that end with a row, or failing that with a tag."""
    held = b""
    with archive.open(part) as file:
        for block in iter(partial(file.read, 2**20), b""):
            block = held + block
            end = block.rfind(b"row>") + 1 or block.rfind(b">") + 1 or len(block)
            held = block[end:]
            yield block[:end]
    yield held


def _transitional(strict: zipfile.ZipFile) -> bytes:
    """Strict xlsx differs from the usual kind by its namespaces, and openpyxl knows only those."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as usual:
        for part in strict.namelist():
            with usual.open(part, "w") as file:
                for tags in _tags(strict, part):
                    for old, new in _TRANSITIONAL.items():
                        tags = tags.replace(
                            _STRICT + old, b"http://schemas.openxmlformats.org/" + new
                        )
                    file.write(tags)
    return buffer.getvalue()


def _rows(sheet: Any, formulas: Any) -> RawRows:
    last_filled = 0
    try:
        for each in filter(None, (sheet, formulas)):
            each.reset_dimensions()  # some writers state them wrongly
        written = formulas.iter_rows() if formulas else iter(())
        for number, row in enumerate(sheet.iter_rows(), start=1):
            cells = [_as_text(cell.value, cell) for cell in row]
            for place, cell in enumerate(next(written, ())):
                if cell.data_type == "f" and not cells[place] and row[place].data_type != "str":
                    cells[place] = UNCOMPUTED
            last_filled = number if any(cells) else last_filled
            if number - last_filled > _MOST_EMPTY_ROWS:
                return
            yield number, cells
    except Exception as error:
        raise InputError(_DAMAGED) from error


def _other_sheets(data: bytes) -> dict[str, tuple[bool, RawRows]]:
    """xls, xlsb and ods, by way of `workbook_dump.py`."""
    dump = scratch_file()
    script = Path(__file__).with_name("workbook_dump.py")
    command = [sys.executable, "-P", str(script)]
    subprocess.run(
        command, input=data, stdout=dump, stderr=subprocess.DEVNULL, check=True, timeout=120
    )
    dump.seek(0)
    sheets = {}
    for line in iter(dump.readline, b""):
        if line.startswith(b"{"):
            sheet = json.loads(line)
            sheets[sheet["name"]] = (sheet["visible"], _dumped_rows(dump, dump.tell()))
    return sheets


def _dumped_rows(dump: IO[bytes], offset: int) -> RawRows:
    while True:
        dump.seek(offset)  # the worksheets take turns at one file
        if not (line := dump.readline()).startswith(b"["):
            return
        offset += len(line)
        number, *cells = json.loads(line, object_hook=_typed)
        yield number, [_as_text(cell) for cell in cells]


def _typed(cell: dict[str, Any]) -> object:
    if cell["kind"] == "timedelta":
        return timedelta(seconds=cell["value"])
    return (time if cell["kind"] == "time" else datetime).fromisoformat(cell["value"])


def _as_text(value: object, cell: Any = None) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, time):
        value = datetime.combine(datetime.min, value) - datetime.min
    elif isinstance(value, datetime) and value.year in (1899, 1900, 1904):
        # A time of day, or of 24 hours or more, counted from day 0 of Windows or of the Mac.
        value -= datetime(1904, 1, 1) if value.year == 1904 else datetime(1899, 12, 31)
        value += timedelta(days=value.days < 0)
    if isinstance(value, timedelta):
        return format_time(_tidy(value.total_seconds()), clock=True)
    if isinstance(value, datetime):
        midnight = datetime.combine(value, time())
        return (midnight + timedelta(seconds=_tidy((value - midnight).total_seconds()))).isoformat()
    if isinstance(value, int | float) and value % 1 == 0:
        padded = cell and re.fullmatch("0+", cell.number_format or "")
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
