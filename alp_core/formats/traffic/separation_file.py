"""A separation file as seconds, with leaders by row, whatever unit and direction it states."""

import re
from itertools import islice
from pathlib import Path

import numpy as np

from alp_core.formats.cells.containers import Content, unpacked
from alp_core.formats.cells.numbers import parse_numbers_in
from alp_core.formats.cells.sheets import Sheet, read_sheet
from alp_core.formats.cells.text import find_encoding, lines, some, tidy
from alp_core.formats.cells.workbook import is_workbook, worksheets
from alp_core.formats.files import read_bytes
from alp_core.formats.traffic.separation_layout import Layout, header_score, layout_of
from alp_core.formats.traffic.separation_sanity import check_separation, heaviness, reversed_pairs
from alp_core.formats.traffic.separation_words import (
    FOLLOWER,
    LEADER,
    SECONDS,
    Unit,
    other_role,
    role_by_row,
    roles_in,
    split_value,
    units_in,
)
from alp_core.formats.traffic.wake_words import table_letters
from alp_core.problem.arrays import Floats
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings, Remedy
from alp_core.problem.separation import (
    APPROACH_KNOTS,
    RADAR_MINIMUM_NM,
    SCHEMES,
    SeparationMatrix,
    SeparationTable,
    standard_table,
)

__all__ = ["check_separation", "find_separation", "parse_separation"]

_MOST_PROBLEMS = 100
_REMARKS_WITHIN_ROWS = 200
_MOST_MILES_OR_MINUTES = 30
_NO_WAKE_MINIMUM = re.compile(r"[-–—*()]*|mrs|radar|n/?a", re.I)
_KNOTS = {**APPROACH_KNOTS["icao"], **APPROACH_KNOTS["recat-eu"]}
_OTHER_TABLE = Remedy("Choose another table", "separation")


def find_separation(
    choice: str, findings: Findings | None = None
) -> SeparationTable | SeparationMatrix:
    if choice.lower() in SCHEMES:
        return standard_table(choice.lower())
    if not Path(choice).exists():
        raise InputError(f"The separation '{choice}' is not {', '.join(SCHEMES)} or a file.")
    try:
        return parse_separation(read_bytes(choice), findings)
    except InputError as error:
        raise InputError(*(f"Separation file: {problem}" for problem in error.problems)) from error


def parse_separation(
    data: bytes, findings: Findings | None = None
) -> SeparationTable | SeparationMatrix:
    """Labels are wake classes or flight ids. A bare square of numbers is in flight order."""
    findings = Findings() if findings is None else findings
    sheet = read_sheet(data, header_score)
    layout = layout_of(sheet)
    remarks = _remarks(data, sheet)
    values, is_distance = _values(layout, _unit(layout, remarks, findings), findings)
    if _role_by_row(layout, remarks, values) == FOLLOWER:
        findings.note("The separation file has followers by row, and leaders by column.")
        values, is_distance = values.T, is_distance.T
    if is_distance.any():
        seconds = np.ceil(np.round(values * 3_600 / _knots(layout, findings), 6))
        values = np.where(is_distance, seconds, values)
    if layout.classes is None:
        return SeparationMatrix(values)
    return SeparationTable("custom", tuple(layout.classes), tuple(map(tuple, values.tolist())))


def _remarks(data: bytes, sheet: Sheet) -> list[list[str]]:
    """The cells of the titles, comments and footers round the table."""
    content = unpacked(Content.of(data), None, Findings())
    taken = {row.number for row in sheet.rows if sum(map(bool, row.cells)) > 1}
    header = list(filter(None, sheet.headers))
    if is_workbook(content.head):
        tops = [
            list(islice(rows, _REMARKS_WITHIN_ROWS)) for rows in worksheets(content, None).values()
        ]
    elif sheet.delimiter:
        text = islice(lines(content, find_encoding(content, Findings())), _REMARKS_WITHIN_ROWS)
        tops = [[(number, line.split(sheet.delimiter)) for number, line in enumerate(text, 1)]]
    else:
        return []
    for top in tops:
        rest = [[tidy(c).strip('"') for c in cells] for number, cells in top if number not in taken]
        remarks = [cells for cells in rest if list(filter(None, cells)) != header]
        if len(remarks) < len(rest) or len(tops) == 1:
            return [cells for cells in remarks if any(cells) and sum(map(len, cells)) < 500]
    return []


def _unit(layout: Layout, remarks: list[list[str]], findings: Findings) -> Unit:
    """The labels come before the corner, and that before a title, which may be about anything."""
    if len(set(layout.units)) > 1:
        names = sorted({unit.name for unit in layout.units})
        raise InputError(f"The labels name {' and '.join(names)}. Write the unit in each cell.")
    titled = [unit for cells in remarks for unit in units_in(", ".join(filter(None, cells)))]
    stated = [*layout.units, *units_in(layout.corner)] or titled
    if set(stated) <= {SECONDS}:
        return SECONDS
    numbers = parse_numbers_in({cell for line in layout.cells for cell in line})[0].values()
    if not numbers or min(filter(None, numbers), default=0) <= _MOST_MILES_OR_MINUTES:
        return next(unit for unit in stated if unit != SECONDS)
    if SECONDS in stated:  # such as "NM converted to seconds"
        return SECONDS
    unit = SECONDS if stated is titled else stated[0]
    findings.warn(
        f"The separation file names {stated[0].name}, but every value is over "
        f"{_MOST_MILES_OR_MINUTES}. They were read as {unit.name}.",
        _OTHER_TABLE,
    )
    return unit


def _values(layout: Layout, usual: Unit, findings: Findings) -> tuple[Floats, np.ndarray]:
    """In seconds or nautical miles, and which are miles."""
    cells = [list(line) for line in layout.cells]
    if not any(table_letters(layout.classes or [])):  # a flight never follows itself
        for place, line in enumerate(cells):
            if line[place] in ("", "-", "–"):
                line[place] = "0"
    split = {cell: split_value(cell) for cell in {cell for line in cells for cell in line}}
    if usual.is_distance or {unit.is_distance for _, unit in split.values() if unit} == {True}:
        radar = (str(RADAR_MINIMUM_NM), Unit("nautical miles", 1, True))
        if open_cells := list(filter(_NO_WAKE_MINIMUM.fullmatch, split)):
            findings.note(f"Pairs with no distance keep the radar minimum, {radar[0]} NM.")
            split |= dict.fromkeys(open_cells, radar)
    numbers, faults = parse_numbers_in({number for number, _ in split.values()})
    if faults:
        problems = (
            f"{layout.where(row, column)}: {faults[split[cell][0]]}."
            for row, line in enumerate(cells)
            for column, cell in enumerate(line)
            if split[cell][0] in faults
        )
        raise InputError(*islice(problems, _MOST_PROBLEMS))
    units = {cell: unit or usual for cell, (_, unit) in split.items()}
    if converted := sorted({unit.name for unit in units.values()} - {SECONDS.name}):
        findings.note(f"The separation file's {' and '.join(converted)} became seconds.")
    value_of = {cell: numbers[split[cell][0]] * unit.size for cell, unit in units.items()}
    value_of |= {c: round(value_of[c], 6) for c, unit in units.items() if unit.name == "minutes"}
    values = np.array([[value_of[cell] for cell in line] for line in cells])
    if not any(unit.is_distance for unit in units.values()):
        return values, np.zeros(values.shape, dtype=bool)
    return values, np.array([[units[cell].is_distance for cell in line] for line in cells])


def _role_by_row(layout: Layout, remarks: list[list[str]], values: Floats) -> str:
    texts = [layout.corner, *(" ".join(cells) for cells in remarks)]
    if role := layout.by_row or next(filter(None, map(role_by_row, texts)), None):
        return role
    in_corner = roles_in(layout.corner)
    if len(in_corner) == 2:
        return in_corner[0]
    for first, *others in remarks:  # a word over the columns, as from a merged cell
        if len(over := roles_in(" ".join(others))) == 1 and len(first.split()) < 3:
            return other_role(over[0])
    if in_corner == [FOLLOWER]:  # it may head the first column or the first row
        ranks = np.array(heaviness(layout.classes or []))
        as_read, turned = (reversed_pairs(each, ranks).sum() for each in (values, values.T))
        return FOLLOWER if as_read >= turned else LEADER
    return LEADER


def _knots(layout: Layout, findings: Findings) -> Floats:
    """Each follower's approach speed."""
    letters = table_letters(layout.classes) if layout.classes else [None] * len(layout.cells)
    speeds = [_KNOTS[letter or "M"] for letter in letters]
    if None in letters:
        unknown = [
            name for name, each in zip(layout.classes or (), letters, strict=False) if not each
        ]
        findings.warn(
            f"The separation is in distances, but no approach speed is known for "
            f"{some(unknown) if unknown else 'its flights'}. {_KNOTS['M']:g} kt is assumed.",
            Remedy("Choose a table in seconds", "separation"),
        )
    else:
        used = dict(zip(letters, speeds, strict=True))
        listing = ", ".join(f"{letter} {speed:g} kt" for letter, speed in used.items())
        findings.note(f"Distances are flown at the follower's approach speed: {listing}.")
    return np.array(speeds, dtype=np.float64)
