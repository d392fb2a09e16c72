"""CSV, TSV and xlsx as one thing: numbered rows of trimmed text under a header."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from alp_core.formats.cells.text import decode, guess_notes
from alp_core.formats.cells.workbook import is_workbook, worksheets
from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_FLIGHTS

_DELIMITERS = ",;\t|"
_HEADER_WITHIN_ROWS = 40
_MOST_COLUMNS = 2_100  # a full separation matrix and its labels
_FOOTER = re.compile(
    r"(#|(grand )?total|sum\b|count\b|end of|generated|exported|printed|source|note)", re.I
)


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Sheet:
    headers: tuple[str, ...]
    rows: tuple[Row, ...]
    delimiter: str | None  # None in a workbook
    notes: tuple[str, ...] = ()

    def column(self, index: int) -> list[str]:
        return [row.cells[index] if index < len(row.cells) else "" for row in self.rows]

    def misshapen(self, used: Iterable[int]) -> Iterator[str]:
        """Rows with more cells than headers, and a last row that stops before a column in use."""
        for row in self.rows:
            if any(row.cells[len(self.headers) :]) and self.delimiter is not None:
                yield (
                    f"Row {row.number} has {len(row.cells)} cells under {len(self.headers)} "
                    f"headers. Put quotes round a value that holds '{self.delimiter}'."
                )
        needed = max(used) + 1
        *others, last = self.rows
        trimmed_rows_are_usual = any(len(row.cells) < needed for row in others)
        if self.delimiter is not None and len(last.cells) < needed and not trimmed_rows_are_usual:
            yield (
                f"Row {last.number} stops after {len(last.cells)} of {len(self.headers)} cells. "
                "The file may be cut short."
            )


def read_sheet(
    data: bytes,
    known_headers: Callable[[tuple[str, ...]], int],
    encoding: str | None = None,
    worksheet: str | None = None,
) -> Sheet:
    """The delimiter or worksheet, and the header row, are those that `known_headers` likes best."""
    notes = []
    candidates: dict[str, Iterator[Row]]
    if in_workbook := is_workbook(data):
        candidates = {name: _filled(rows) for name, rows in worksheets(data, worksheet).items()}
    else:
        text, guessed = decode(data, encoding)
        notes += guess_notes(guessed)
        declared = re.match(r'"?sep=(.)"?.*', text, re.I)
        body = text[declared.end() :] if declared else text
        delimiters = declared[1] if declared else _DELIMITERS
        candidates = {mark: _filled(_csv_rows(body, mark)) for mark in delimiters}

    tops, failures = {}, []
    for name, rows in candidates.items():
        try:
            tops[name] = list(islice(rows, _HEADER_WITHIN_ROWS))
        except InputError as error:
            failures.append(error)
    found = {name: _header(top, known_headers) for name, top in tops.items() if top}
    if not found:
        raise failures[0] if failures else InputError("The file is empty.")
    name = max(found, key=lambda each: found[each][0])
    if failures and found[name][0] <= (0, 1):
        raise failures[0]
    place = found[name][1]
    header = tops[name][place]
    if in_workbook and len(found) > 1:
        notes.append(f"Read the worksheet '{name}' (see --sheet).")
    if place:
        notes.append(f"Skipped what stands above the header in row {header.number}.")
    below: Iterator[Row] = chain(tops[name][place + 1 :], candidates[name])
    if any(cell[:1].isalpha() for cell in header.cells):  # a matrix's equal rows are no headers
        below = (row for row in below if row.cells != header.cells)
    kept = list(islice(below, MAX_FLIGHTS + 10))
    while kept and _FOOTER.match(next(filter(None, kept[-1].cells))) and _sparse(kept[-1], header):
        notes.append(f"Skipped row {kept.pop().number}, which reads as a footer.")
    if len(kept) > MAX_FLIGHTS:
        raise InputError(f"The file has more than {MAX_FLIGHTS:,} rows, which is the limit.")
    if not kept:
        raise InputError(f"There are no rows under the header in row {header.number}.")
    return Sheet(header.cells, tuple(kept), None if in_workbook else name, tuple(notes))


def _csv_rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    if delimiter in '"\n ':
        raise InputError(f"The file names {delimiter!r} as its separator, which cannot be one.")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    begins = 1
    try:
        for cells in reader:
            if len(cells) > 1 and cells[-1].endswith("\n") and text.count('"') % 2:
                raise csv.Error("a quote is never closed")
            yield begins, cells
            begins = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"Row {begins} cannot be read: {error}.") from error


def _filled(rows: Iterable[tuple[int, list[str]]]) -> Iterator[Row]:
    for number, cells in rows:
        if any(cells[_MOST_COLUMNS:]):
            raise InputError(f"Row {number} has more than {_MOST_COLUMNS:,} cells.")
        trimmed = tuple(" ".join(cell.split()) for cell in cells[:_MOST_COLUMNS])
        is_comment = trimmed and trimmed[0].startswith("# ") and not any(trimmed[2:])
        if any(trimmed) and not is_comment:
            yield Row(number, trimmed)


def _header(
    top: list[Row], known_headers: Callable[[tuple[str, ...]], int]
) -> tuple[tuple[int, int], int]:
    """How good the best header row is, and its place. Failing names, it is the first full row."""
    usual = Counter(map(_width, top)).most_common(1)[0][0]
    full = [place for place, row in enumerate(top) if 2 * _width(row) > usual]
    place = max(full, key=lambda each: (known_headers(top[each].cells), -each))
    if not known_headers(top[place].cells):
        place = next(each for each in full if _width(top[each]) >= max(usual - 1, min(usual, 2)))
    return (known_headers(top[place].cells), usual), place


def _width(row: Row) -> int:
    return sum(map(bool, row.cells))


def _sparse(row: Row, header: Row) -> bool:
    return _width(row) == 1 or _width(row) < _width(header) - 1
