"""A separation matrix beside the flights, or one that is given for the rows of the file."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from alp_core.formats.cells.numbers import parse_numbers_in
from alp_core.formats.cells.sheets import Sheet
from alp_core.formats.cells.times import UNIT_SECONDS
from alp_core.formats.traffic.roles.headers import time_unit
from alp_core.formats.traffic.stages.rows import Rows
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings
from alp_core.problem.separation import SeparationMatrix, SeparationTable

Separation = SeparationTable | SeparationMatrix

_NUMBERED = re.compile(r"(\D*)(\d{1,4})(\D*)")
_OF_SEPARATION = re.compile(r"(?i)\W*(sep|gap|s(ij?)?(?![a-z])|j(?![a-z])|$)")


def take_matrix(sheet: Sheet, findings: Findings) -> tuple[Sheet, SeparationMatrix | None]:
    """A column for each row, of numbers. The sheet comes back with those columns unnamed."""
    size = len(sheet.rows)
    if not sheet.whole or size < 2:
        return sheet, None
    width = max(len(row.cells) for row in sheet.rows)
    headers = [*sheet.headers, *[""] * (width - len(sheet.headers))]
    for places, is_sure in _candidates(sheet, headers):
        cells = list(zip(*map(sheet.column, places), strict=True))
        cells = [(*line[:row], "0", *line[row + 1 :]) for row, line in enumerate(cells)]
        values, faults = parse_numbers_in({cell for line in cells for cell in line})
        first, last = headers[places[0]], headers[places[-1]]
        named = f"{first} to {last}" if last else "at the end"
        if len(places) != size:
            raise InputError(
                f"The separation columns {named} are {len(places):,}, "
                f"but there are {size:,} flights."
            )
        if not faults:
            findings.note(f"The columns {named} are the separation matrix, with leaders by row.")
            unit = time_unit(headers[places[0]]) if is_sure else None
            minima = np.array([[values[cell] for cell in line] for line in cells])
            rest = tuple("" if place in places else name for place, name in enumerate(headers))
            return replace(sheet, headers=rest), SeparationMatrix(
                minima * UNIT_SECONDS.get(unit or "", 1)
            )
        if is_sure:
            row, place, cell = next(
                (row.number, place, cell)
                for row, line in zip(sheet.rows, cells, strict=True)
                for place, cell in zip(places, line, strict=True)
                if cell in faults
            )
            raise InputError(f"Row {row}, column {headers[place] or place + 1}: {faults[cell]}.")
    return sheet, None


def _candidates(sheet: Sheet, headers: list[str]) -> list[tuple[list[int], bool]]:
    """Columns named as the flights are, numbered from 0 or 1, or under one header or none."""
    size, found = len(sheet.rows), []
    last_place = {name: place for place, name in enumerate(headers) if name}
    for labels in map(sheet.column, range(min(3, len(headers)))):
        if len(set(labels)) == size and set(labels) <= last_place.keys():
            found.append(([last_place[name] for name in labels], False))
    series = defaultdict(list)
    for place, name in enumerate(headers):
        if match := _NUMBERED.fullmatch(name):
            series[match[1], match[3]].append((int(match[2]), place))
    for (prefix, _), members in series.items():
        numbers, places = map(list, zip(*sorted(members), strict=True))
        is_sure = bool(prefix and _OF_SEPARATION.match(prefix)) and len(places) > 2
        is_square = len(places) == size and (size > 3 or _OF_SEPARATION.match(prefix))
        if (
            numbers[0] < 2
            and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
            and (is_sure or is_square)
        ):
            found.append((places, is_sure))
    end = (
        max(place for place in range(len(headers)) if headers[place] or any(sheet.column(place)))
        + 1
    )
    start = end - size
    unnamed = (
        start > 1 and not any(headers[start + 1 : end]) and _OF_SEPARATION.match(headers[start])
    )
    if (
        unnamed
        and (headers[start] or size > 2)
        and (headers[start - 1] or not any(sheet.column(start - 1)))
    ):
        found.append((list(range(start, end)), False))
    return found


def for_rows(
    separation: Separation | None, rows: Rows, ids: list[str], in_file: int
) -> Separation | None:
    """A matrix loses the rows that were left out, and a table of flight ids becomes a matrix."""
    if isinstance(separation, SeparationMatrix) and len(separation.minima) == in_file != rows.count:
        return SeparationMatrix(separation.minima[np.ix_(rows["place"], rows["place"])])
    if isinstance(separation, SeparationTable):
        place = {name: index for index, name in enumerate(separation.classes)}
        if place.keys() >= set(ids) and not place.keys() >= set(rows["wake"]):
            order = [place[name] for name in ids]
            return SeparationMatrix(np.array(separation.minima)[np.ix_(order, order)])
    return separation


def largest_gap(separation: Separation | None) -> float | None:
    """A matrix's diagonal is filler."""
    if separation is None:
        return None
    minima = np.array(separation.minima)
    if len(minima) > 1:
        np.fill_diagonal(minima, 0)
    return float(minima.max())
