"""A separation table as CSV or xlsx: leaders down the first column, followers along the top."""

from itertools import islice
from pathlib import Path

import numpy as np

from alp_core.formats.cells.numbers import parse_numbers_in
from alp_core.formats.cells.sheets import Row, read_sheet
from alp_core.formats.files import read_bytes
from alp_core.problem.arrays import Floats
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings, Remedy
from alp_core.problem.instance import Instance
from alp_core.problem.separation import SCHEMES, SeparationMatrix, SeparationTable, standard_table

_MOST_PROBLEMS = 100
_FEW_SECONDS = 15


def check_separation(instance: Instance, findings: Findings) -> None:
    """Warn of a flight list's separation that would make its plan absurd."""
    if instance.clock and instance.separation_classes[1].max() < _FEW_SECONDS and len(instance) > 1:
        findings.warn(
            "Every separation is a few seconds. They may be minutes or miles.",
            Remedy("Choose another table", "separation"),
        )


def find_separation(
    choice: str, findings: Findings | None = None
) -> SeparationTable | SeparationMatrix:
    if choice.lower() in SCHEMES:
        return standard_table(choice.lower())
    if not Path(choice).exists():
        raise InputError(f"The separation '{choice}' is not {', '.join(SCHEMES)} or a file.")
    try:
        return parse_separation(read_bytes(choice))
    except InputError as error:
        raise InputError(*(f"Separation file: {problem}" for problem in error.problems)) from error


def parse_separation(data: bytes) -> SeparationTable | SeparationMatrix:
    """Labels are wake classes or flight ids. A bare square of numbers is in flight order."""
    sheet = read_sheet(data, lambda _: 0)
    rows = [Row(1, sheet.headers), *sheet.rows]
    SeparationMatrix.require_size(len(sheet.rows))
    margin = min(next(place for place, cell in enumerate(row.cells) if cell) for row in sheet.rows)
    column_of = {name.casefold(): place for place, name in enumerate(sheet.headers) if name}
    for labels in (margin, len(sheet.headers) - 1):
        leaders = sheet.column(labels)
        columns = [column_of.get(name.casefold(), labels) for name in leaders]
        corner_is_a_value = "".join(sheet.headers[labels : labels + 1])[:1].isdigit()
        if not corner_is_a_value and labels not in columns and len(set(columns)) == len(leaders):
            minima = _numbers(list(sheet.rows), columns)
            return SeparationTable("custom", tuple(leaders), tuple(map(tuple, minima.tolist())))
    leaders, followers = (
        sheet.column(margin),
        [name for name in sheet.headers[margin + 1 :] if name],
    )
    if not all(cell[:1].isdigit() for cell in leaders):
        raise InputError(
            f"The rows are for {', '.join(leaders[:10])} but the columns for "
            f"{', '.join(followers[:10])}. They must name the same classes."
        )
    if uneven := [row for row in rows if sum(map(bool, row.cells)) > len(rows)]:
        raise InputError(
            f"Row {uneven[0].number} has more values than there are rows ({len(rows)})."
        )
    return SeparationMatrix(_numbers(rows, list(range(margin, margin + len(rows)))))


def _numbers(rows: list[Row], columns: list[int]) -> Floats:
    padding = ("",) * (max(columns) + 1)
    cells = [
        [padded[place] for place in columns] for padded in (row.cells + padding for row in rows)
    ]
    values, faults = parse_numbers_in({cell for line in cells for cell in line})
    if faults:
        problems = (
            f"Row {row.number}, column {place + 1}: {faults[cell]}."
            for row, line in zip(rows, cells, strict=True)
            for place, cell in zip(columns, line, strict=True)
            if cell in faults
        )
        raise InputError(*islice(problems, _MOST_PROBLEMS))
    return np.array([[values[cell] for cell in line] for line in cells])
