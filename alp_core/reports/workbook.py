"""A plan as an Excel workbook whose times and figures can be sorted, filtered and summed."""

import io
from collections.abc import Sequence
from datetime import timedelta
from typing import Any, NamedTuple

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from alp_core.analysis.fuel import in_seconds
from alp_core.analysis.wording import DISCLAIMER, cost_unit
from alp_core.formats.tables import Rows, shown
from alp_core.problem.clock import SECONDS_PER_DAY
from alp_core.reports.handout import Handout
from alp_core.reports.plan_table import COST_COLUMNS, airline_rows, plan_rows, with_units
from alp_core.reports.summary import summary

_MONEY = "#,##0.00"
_FORMATS = {"cost": _MONEY, "duration": "#,##0.0", "count": "#,##0", "mass": "#,##0"}
_LAST_DAY = 58  # Excel's calendar has a false 29 February 1900
_WIDEST_COLUMN, _FILTER_BUTTON = 40, 4  # in characters
_LABEL_WIDTH, _FIGURE_WIDTH, _TEXT_WIDTH = 32, 26, 100
_LINE_POINTS = 15
_BOLD = Font(name="Calibri", size=11, bold=True)
_TEXT, _OVER_NUMBERS = Alignment("left", indent=1), Alignment("right", indent=2)  # past the filter
_HEADING, _WARNING = (PatternFill("solid", fgColor=colour) for colour in ("E3E9F0", "FFF1C9"))


class _Formatted(NamedTuple):
    value: object
    format: str


def plan_workbook(handout: Handout) -> bytes:
    """Landings stays first, for programs. With warnings, the workbook opens on them."""
    book, schedule = openpyxl.Workbook(), handout.schedule
    book.remove(book.worksheets[0])
    tables = {"Landings": plan_rows(schedule, _time), "Airlines": airline_rows(handout.airlines)}
    for title, rows in tables.items():
        if len(rows) > 1:
            costs = [name in COST_COLUMNS for name in rows[0]]
            _write_table(book.create_sheet(title), with_units(rows, schedule), costs)
    _write_summary(book.create_sheet("Summary", 1), handout)
    _write_lines(book.create_sheet("Assumptions", 2), [("Topic", "Assumed"), *handout.assumed])
    _style_heading(book["Assumptions"][1])
    book["Assumptions"].freeze_panes = "A2"
    book.active = book["Summary" if handout.warnings else "Landings"]
    for sheet in book.worksheets:
        sheet.sheet_view.tabSelected = sheet is book.active
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _time(time: float, clock: bool) -> object:
    """Days from the first midnight, as Excel counts. A time that it cannot hold stays text."""
    day = int(time // SECONDS_PER_DAY)
    if not clock or not 0 <= day <= _LAST_DAY or round(time, 2) != round(time, 6):
        return shown(time, clock)
    shape = "hh:mm:ss" + ".00" * bool(time % 1) + f'" +{day}d"' * bool(day)
    return _Formatted(timedelta(seconds=time), shape)


def _put(sheet: Any, row: int, column: int, value: object) -> Any:
    cell = sheet.cell(row, column)
    if isinstance(value, _Formatted):
        cell.value, cell.number_format = value
    elif isinstance(value, str):  # never a formula
        cell.value, cell.data_type = ILLEGAL_CHARACTERS_RE.sub(" ", value), "s"
    else:
        cell.value = value
    return cell


def _write_table(sheet: Any, rows: Rows, costs: Sequence[bool]) -> None:
    for place, (header, *values) in enumerate(zip(*rows, strict=True), start=1):
        is_text = any(isinstance(value, str) for value in values)
        _put(sheet, 1, place, header).alignment = _TEXT if is_text else _OVER_NUMBERS
        for row, value in enumerate(values, start=2):
            cell = _put(sheet, row, place, _Formatted(value, _MONEY) if costs[place - 1] else value)
            if is_text:
                cell.alignment = _TEXT
        longest = max(_length(value, costs[place - 1]) for value in values)
        width = max(len(header) + _FILTER_BUTTON, min(longest + 3, _WIDEST_COLUMN))
        sheet.column_dimensions[get_column_letter(place)].width = width
    _style_heading(sheet[1])
    sheet.auto_filter.ref, sheet.freeze_panes = sheet.dimensions, "A2"
    sheet.print_title_rows = "1:1"


def _length(value: object, is_cost: bool) -> int:
    if isinstance(value, _Formatted):
        return len(value.format)
    return len(f"{value:,.2f}" if is_cost else str(value))


def _write_summary(sheet: Any, handout: Handout) -> None:
    instance = handout.schedule.instance
    lines = [("Warning", warning) for warning in handout.warnings] + [("Traffic", handout.name)]
    lines += [("Conclusion", paragraph) for paragraph in handout.conclusion]
    _write_lines(sheet, lines)
    for row in range(1, len(handout.warnings) + 1):
        sheet.cell(row, 1).fill = sheet.cell(row, 2).fill = _WARNING
    top = len(lines) + 2
    headers = enumerate(("Figure", *handout.plan_names), start=1)
    _style_heading([_put(sheet, top, column, header) for column, header in headers])
    units = {
        "cost": cost_unit(handout.schedule.rules.costs, instance.clock),
        "duration": " (s)" * in_seconds(instance),
        "mass": " (kg)",
    }
    for row, (label, kind, values) in enumerate(handout.figures, start=top + 1):
        _put(sheet, row, 1, label + units.get(kind, ""))
        for column, value in enumerate(values, start=2):
            cell = _put(sheet, row, column, _Formatted(value, _FORMATS[kind]))
            cell.alignment = Alignment(horizontal="left")
    details = summary(handout.result, handout.baseline, handout.settings)
    _write_lines(sheet, [*details, ("Use", DISCLAIMER)], top=sheet.max_row + 2)


def _write_lines(sheet: Any, lines: Sequence[tuple[str, str]], top: int = 1) -> None:
    """A label, and its words across three columns. Excel fits no merged row's height itself."""
    widths = (_LABEL_WIDTH, _FIGURE_WIDTH, _FIGURE_WIDTH, _TEXT_WIDTH - 2 * _FIGURE_WIDTH)
    for letter, width in zip("ABCD", widths, strict=True):
        sheet.column_dimensions[letter].width = width
    for row, (above, (label, words)) in enumerate(zip([None, *lines], lines, strict=False), top):
        repeats = above is not None and above[0] == label
        cells = _put(sheet, row, 1, None if repeats else label), _put(sheet, row, 2, words)
        cells[0].font = _BOLD
        cells[0].alignment = cells[1].alignment = Alignment(vertical="top", wrap_text=True)
        sheet.merge_cells(f"B{row}:D{row}")
        sheet.row_dimensions[row].height = _LINE_POINTS * (1 + len(words) // _TEXT_WIDTH)


def _style_heading(cells: Sequence[Any]) -> None:
    for cell in cells:
        cell.font, cell.fill = _BOLD, _HEADING
