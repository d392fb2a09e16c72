"""Text, workbooks and JSON as one thing: numbered rows of trimmed text under a header."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import NamedTuple

from alp_core.formats.cells.containers import Content, unpacked
from alp_core.formats.cells.foreign import refuse_foreign
from alp_core.formats.cells.records import is_json, record_table
from alp_core.formats.cells.text import find_encoding, lines, pieces, some, tidy
from alp_core.formats.cells.workbook import RawRows, is_workbook, worksheets
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings, Remedy
from alp_core.problem.limits import MAX_FLIGHTS, MAX_MATRIX_FLIGHTS

KnownHeaders = Callable[[tuple[str, ...]], int]  # how many of these cells are usual headers

_DELIMITERS = ",;\t|"
_HEADER_WITHIN_ROWS = 40
_MOST_COLUMNS = MAX_MATRIX_FLIGHTS + 100  # a full separation matrix and its labels
_MOST_FOOTERS = 10
_FOOTER = re.compile(
    r"(#|(grand )?total|sum\b|count\b|end of|generated|exported|printed|source|note)", re.I
)
_SUM = re.compile(r"(grand )?totals?:?|sum:?", re.I)
_RULE = re.compile(r"[-=:+| ]*[-=]{3}[-=:+| ]*|```\w*")  # as in Markdown


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Sheet:
    """A long table holds only its first rows. The `rest` can be read once."""

    headers: tuple[str, ...]
    rows: tuple[Row, ...]
    delimiter: str | None  # None in a workbook
    notes: Findings = field(default_factory=Findings)
    rest: RawRows | None = None
    named: bool = True  # False if the file has no header, and the columns are numbered

    @property
    def whole(self) -> bool:
        return self.rest is None

    def column(self, index: int) -> list[str]:
        return [row.cells[index] if index < len(row.cells) else "" for row in self.rows]

    def extended(self, most: int = MAX_FLIGHTS) -> "Sheet":
        """With up to so many of its rows at hand."""
        more = sheet_of(
            self.headers, self.rest or iter(()), None, self.notes, most - len(self.rows)
        )
        return replace(self, rows=self.rows + more.rows, rest=more.rest)

    def checked_rows(self, needed: int) -> Iterator[tuple[int, Sequence[str]]]:
        """Every row, with at least `needed` cells.

        Refuses rows with more cells than headers, and a last row that stops before those needed.
        """
        width, problems, short, padding = len(self.headers), [], 0, ("",) * needed
        number, length = 0, needed
        cells: Sequence[str]
        for number, cells in chain(self.rows, self.rest or ()):
            if (length := len(cells)) < needed:
                short += 1
                cells = (*cells, *padding)
            elif length > width and self.delimiter and "".join(cells[width:]).strip():
                problems.append(
                    f"Row {number} has {length} cells under {width} headers. "
                    f"Put quotes round a value that holds '{self.delimiter}'."
                )
                if len(problems) >= 100:
                    break
            yield number, cells
        if self.delimiter and length < needed and short == 1:
            problems.append(
                f"Row {number} stops after {length} of {width} cells. The file may be cut short."
            )
        if problems:
            raise InputError(*problems)


def sheet_of(
    headers: tuple[str, ...],
    rows: RawRows,
    delimiter: str | None,
    findings: Findings,
    most: int = MAX_MATRIX_FLIGHTS,
) -> Sheet:
    first = tuple(Row(number, tuple(map(tidy, cells))) for number, cells in islice(rows, most))
    following = next(rows, None)
    return Sheet(headers, first, delimiter, findings, following and chain([following], rows))


def read_sheet(data: bytes, known_headers: KnownHeaders) -> Sheet:
    """The whole of a table that may not be long, such as a plan."""
    findings = Findings()
    content = unpacked(Content.of(data), None, findings)
    sheet = open_sheet(content, known_headers, None, None, findings).extended()
    if not sheet.whole:
        raise InputError(f"The file has more than {MAX_FLIGHTS:,} rows, which is the limit.")
    return sheet


def open_sheet(
    content: Content,
    known_headers: KnownHeaders,
    encoding: str | None,
    part: str | None,
    findings: Findings,
) -> Sheet:
    """The delimiter or `part`, and the header row, are those that `known_headers` likes best."""
    refuse_foreign(content.head)
    if content.part and part and content.part.endswith(part):
        part = None  # it named the file in the archive
    if is_workbook(content.head):
        return _best_table(worksheets(content, part), known_headers, False, findings)
    code = encoding or find_encoding(content, findings)
    start = next(pieces(content, code))
    if is_json(start):
        headers, rows = record_table(lambda: pieces(content, code), known_headers, part, findings)
        return sheet_of(headers, rows, None, findings)
    if part is not None:
        raise InputError(
            f"The file has no worksheet or part '{part}': it is one table of text.",
            remedies=[Remedy("Read it as it is", "sheet", "")],
        )
    declared = re.match(r'"?sep=(.)"?.*', start, re.I)
    if declared and declared[1] in '"\n ':
        raise InputError(f"The file names {declared[1]!r} as its separator, which cannot be one.")
    marks = declared[1] if declared else [mark for mark in _DELIMITERS if mark in start]
    candidates = {mark: _text_rows(lines(content, code), mark, bool(declared)) for mark in marks}
    if not candidates:  # one column, or columns set apart by spaces
        candidates = {mark: _text_rows(lines(content, code), mark, False) for mark in ", "}
    return _best_table(candidates, known_headers, True, findings)


def _best_table(
    candidates: dict[str, RawRows], known_headers: KnownHeaders, is_text: bool, findings: Findings
) -> Sheet:
    tops, failures = {}, []
    for name, rows in candidates.items():
        try:
            tops[name] = list(islice(filter(None, map(_filled, rows)), _HEADER_WITHIN_ROWS))
        except InputError as error:
            failures.append(error)
    found = {name: _header(top, known_headers) for name, top in tops.items() if top}
    if not found:
        raise failures[0] if failures else InputError("The file is empty.")
    name = max(found, key=lambda each: found[each][0])
    (known, _), place = found[name]
    if failures and found[name][0] <= (0, 1):
        raise failures[0]
    header = tops[name][place]
    if not is_text and len(found) > 1:
        others = [each for each in found if each != name]
        alike = [each for each in others if found[each][0][0] >= max(2, known - 1)]
        offers = [Remedy(f"Read {each}", "sheet", each) for each in (alike or others)[:5]]
        report = findings.warn if alike else findings.note
        report(f"Read the worksheet '{name}', and not {some(alike or others)}.", *offers)
    if place:
        findings.note(f"Skipped what stands above the header in row {header.number}.")
    below = chain(
        ((row.number, list(row.cells)) for row in tops[name][place + 1 :]), candidates[name]
    )
    sheet = sheet_of(
        header.cells, _body(below, header, findings), name if is_text else None, findings
    )
    if not sheet.rows:
        raise InputError(f"There are no rows under the header in row {header.number}.")
    return sheet


def _text_rows(text: Iterator[str], delimiter: str, declared: bool) -> RawRows:
    ended = False

    def watched() -> Iterator[str]:
        nonlocal ended
        yield from islice(text, declared, None)
        ended = True

    reader = csv.reader(watched(), delimiter=delimiter, skipinitialspace=True)
    begins = 1 + declared
    try:
        for cells in reader:
            if ended and len(cells) > 1 and "\n" in cells[-1]:
                raise csv.Error("a quote is never closed")
            yield begins, cells
            begins = reader.line_num + 1 + declared
    except csv.Error as error:
        raise InputError(f"Row {begins} cannot be read: {error}.") from error


def _filled(row: tuple[int, list[str]]) -> Row | None:
    number, cells = row
    if not any(cells):
        return None
    if any(cells[_MOST_COLUMNS:]):
        raise InputError(f"Row {number} has more than {_MOST_COLUMNS:,} cells.")
    trimmed = tuple(map(tidy, cells[:_MOST_COLUMNS]))
    is_comment = trimmed[0].startswith("# ") and not any(trimmed[2:])
    is_rule = all(_RULE.fullmatch(cell) for cell in trimmed if cell)
    return None if is_comment or is_rule else Row(number, trimmed)


def _body(rows: Iterable[tuple[int, list[str]]], header: Row, findings: Findings) -> RawRows:
    """Without empty rows, comments, repeats of the header, and footers."""
    repeats = any(cell[:1].isalpha() for cell in header.cells)  # a matrix may have equal rows
    footers: list[Row] = []
    for raw in rows:
        first = raw[1][0].rstrip() if raw[1] else ""
        # Most rows show by their first cell that they are none of those.
        plain = first[:1].isalnum() and first != header.cells[0] and not _FOOTER.match(first)
        if not plain or len(raw[1]) > _MOST_COLUMNS:
            if (row := _filled(raw)) is None or (repeats and row.cells == header.cells):
                continue
            is_sum = bool(_SUM.fullmatch(next(filter(None, row.cells))))
            sparse = _width(row) == 1 or _width(row) < _width(header) - 1 + is_sum
            if (
                sparse
                and _FOOTER.match(next(filter(None, row.cells)))
                and len(footers) < _MOST_FOOTERS
            ):
                footers.append(row)
                continue
            raw = (row.number, list(row.cells))
        if footers:  # they were not at the end after all
            yield from ((row.number, list(row.cells)) for row in footers)
            footers.clear()
        yield raw
    for row in footers:
        findings.note(f"Skipped row {row.number}, which reads as a footer.")


def _header(top: list[Row], known_headers: KnownHeaders) -> tuple[tuple[int, int], int]:
    """How good the best header row is, and its place. Failing names, it is the first full row."""
    usual = Counter(map(_width, top)).most_common(1)[0][0]
    full = [place for place, row in enumerate(top) if 2 * _width(row) > usual]
    known = {place: known_headers(top[place].cells) for place in range(len(top))}
    # Beside a matrix with no headers of its own, the header is the shortest row.
    full += [place for place in known if known[place] >= 5]
    place = max(full, key=lambda each: (known[each], -each))
    if not known[place]:
        place = next(each for each in full if _width(top[each]) >= max(usual - 1, min(usual, 2)))
    return (known[place], usual), place


def _width(row: Row) -> int:
    return sum(map(bool, row.cells))
