"""A board that gives each date once, on a row of its own above that day's flights."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

from alp_core.formats.cells.dates import WEEK, parse_day
from alp_core.formats.cells.sheets import Row, Sheet
from alp_core.formats.cells.time_styles import shape_of
from alp_core.problem.findings import Findings

_HEADER = "date"


def with_dates_in_a_column(sheet: Sheet, findings: Findings) -> Sheet:
    """Flights above the first such row are on the day before it."""
    width = len(sheet.headers)
    headings = {row.number: text for row in sheet.rows if (text := _heading(row))}
    if not headings or len(headings) == len(sheet.rows) or width < 3 or not sheet.whole:
        return sheet
    day, rows = _day_before(next(iter(headings.values()))), []
    for row in sheet.rows:
        if row.number in headings:
            day = headings[row.number]
        else:
            cells = row.cells + ("",) * (width - len(row.cells))
            rows.append(Row(row.number, (*cells[:width], day, *cells[width:])))
    findings.note("Rows with a date alone give the date of the flights below them.")
    return replace(sheet, headers=(*sheet.headers, _HEADER), rows=tuple(rows))


def _heading(row: Row) -> str:
    """Unquoted in CSV, "Friday, Mar 14" is two cells."""
    if len(row.cells) - row.cells.count("") > 2:
        return ""
    first, *others = [cell for cell in row.cells if cell] or [""]
    with suppress(ValueError):
        if others and parse_day(first, "dmy").cycle == WEEK:
            first = f"{first}, {others.pop()}"
    return first if not others and ":" not in first and shape_of(first) == "date" else ""


def _day_before(text: str) -> str:
    """Empty, and so a fault to be named, where the order of day and month is not known yet."""
    with suppress(ValueError):
        if (day := parse_day(text, "dmy")) == parse_day(text, "mdy"):
            return f"{date.fromordinal(day.ordinal - 1):{'%d %b' if day.cycle else '%Y-%m-%d'}}"
    return ""
