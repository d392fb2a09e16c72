"""A list's cells by role, in batches, so that a table of any length takes bounded memory."""

import pickle
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import compress, islice
from operator import itemgetter
from typing import IO, Any, TypeVar

from alp_core.formats.cells.sheets import Sheet
from alp_core.formats.cells.text import is_blank, some, tidy
from alp_core.formats.cells.workbook import UNCOMPUTED
from alp_core.formats.files import scratch_file
from alp_core.formats.traffic.options import ReadOptions
from alp_core.formats.traffic.roles.finder import Roles
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings, Remedy
from alp_core.problem.limits import MAX_FLIGHTS, MAX_TABLE_ROWS

Value = TypeVar("Value")

_BATCH_ROWS = MAX_FLIGHTS + 1
_TIMES = ("target", "departure_time", "second target", "second departure_time", "date")
_CODES = ("origin", "destination", "airport", "registration", "gate")


class Rows(dict[str, list[Any]]):
    """Columns by role. "row" has each row's number in the file, and "place" counts them from 0."""

    @property
    def count(self) -> int:
        return len(self["row"])

    def __missing__(self, role: str) -> list[str]:
        return [""] * self.count

    def kept(self, keep: Sequence[object]) -> "Rows":
        if all(keep):
            return self
        return Rows({role: list(compress(cells, keep)) for role, cells in self.items()})

    @classmethod
    def joined(cls, batches: Iterable["Rows"]) -> "Rows":
        whole = cls(row=[])
        for batch in batches:
            for role, cells in batch.items():
                whole.setdefault(role, []).extend(cells)
        return whole


class Batches:
    """Batches to go through any number of times. All but the last one wait on disk."""

    def __init__(self, batches: Iterable[Rows]) -> None:
        self._file: IO[bytes] | None = None
        self._last: Rows | None = None
        self.count = self._stored = 0
        for batch in batches:
            if not batch.count:
                continue
            self.count += batch.count
            if self._last is not None and self._last.count + batch.count <= _BATCH_ROWS:
                batch = Rows.joined([self._last, batch])
            elif self._last is not None:
                self._file = self._file or scratch_file()
                pickle.dump(self._last, self._file)
                self._stored += 1
            self._last = batch

    def __iter__(self) -> Iterator[Rows]:
        if self._file is not None:
            self._file.seek(0)
            for _ in range(self._stored):
                yield pickle.load(self._file)
        if self._last is not None:
            yield self._last


class Job:
    """What the stages share: the table, the user's options, and all that they have to report."""

    def __init__(
        self, sheet: Sheet, options: ReadOptions, roles: Roles, findings: Findings
    ) -> None:
        self.sheet, self.options, self.roles, self.findings = sheet, options, roles, findings
        self.left_out: Counter[str] = Counter()
        self._examples: dict[str, list[str]] = {}
        self._problems: list[tuple[int, str]] = []
        self._remedies: list[Remedy] = []

    def header(self, role: str) -> str:
        return self.sheet.headers[self.roles.all[role]] if role in self.roles else ""

    def leave_out(self, rows: Rows, cause: str, gone: Sequence[object]) -> Rows:
        """The rows that remain. Those that the user wants kept all do."""
        if cause in self.options.keep or not any(gone):
            return rows
        self.left_out[cause] += sum(map(bool, gone))
        named = compress(zip(rows["id"], rows["row"], strict=True), gone)
        examples = self._examples.setdefault(cause, [])
        examples += [name or f"row {row}" for name, row in islice(named, 4 - len(examples))]
        return rows.kept([not each for each in gone])

    def examples(self, cause: str) -> str:
        return some(self._examples[cause], 3)

    def problem(self, row: int, role: str | None, cause: str | ValueError) -> None:
        """Gathered, so that a file's faults can all be mended at once."""
        column = f", column {self.header(role)}" if role and role in self.roles else ""
        if len(self._problems) < 5 * MAX_FLIGHTS:
            self._problems.append((row, f"Row {row}{column}: {cause}."))
            self._remedies += getattr(cause, "remedies", ())

    def offer(self, *remedies: Remedy) -> None:
        """For the refusal, if it comes to one."""
        self._remedies += remedies

    def refuse_if_faulty(self) -> None:
        if self._problems:
            problems = (text for _, text in sorted(self._problems, key=itemgetter(0)))
            raise InputError(*problems, remedies=self._remedies)

    def parsed(self, rows: Rows, role: str, parse: Callable[[str], Value]) -> list[Value | None]:
        """None for a cell that is empty or faulty."""
        values: dict[str, Value] = {}
        faults: dict[str, ValueError] = {}
        for cell in set(rows[role]) - {""}:
            try:
                values[cell] = parse(cell)
            except ValueError as error:
                faults[cell] = error
        for row, cell in zip(rows["row"], rows[role], strict=True) if faults else ():
            if cell in faults:
                self.problem(row, role, faults[cell])
        return list(map(values.get, rows[role]))


def each(cells: list[str], function: Callable[[str], Value]) -> list[Value]:
    """`map`, for a column in which few values come many times."""
    values = {cell: function(cell) for cell in set(cells)}
    return list(map(values.__getitem__, cells))


def read_batches(job: Job, places: Mapping[str, int], needed: int) -> Iterator[Rows]:
    """The cells of these columns. The last row must have the `needed` first ones."""
    pick = itemgetter(*places.values(), 0)
    padding, start = ("",) * (max(places.values()) + 1), 0
    rows = (
        (number, *pick(cells if len(cells) >= len(padding) else (*cells, *padding)))
        for number, cells in job.sheet.checked_rows(needed)
    )
    while batch := list(islice(rows, _BATCH_ROWS)):
        if start + len(batch) > MAX_TABLE_ROWS:
            raise InputError(
                f"The table has more than {MAX_TABLE_ROWS:,} rows, which is the limit."
            )
        numbers, *columns, _ = map(list, zip(*batch, strict=True))
        found = Rows(row=numbers, place=list(range(start, start := start + len(batch))))
        for role, cells in zip(places, columns, strict=True):
            found[role] = each(cells, _cleaner(role))
            if UNCOMPUTED in found[role]:
                raise InputError(
                    f"Row {numbers[found[role].index(UNCOMPUTED)]}, column "
                    f"{job.sheet.headers[places[role]]}: the formulas have no saved values. Open "
                    "the workbook in a spreadsheet program and save it, so that they are computed."
                )
        yield found


def _cleaner(role: str) -> Callable[[str], str]:
    """Under the other roles, "NA" may be a flight's name, or a fault that must be named."""

    def or_nothing(cell: str) -> str:
        return "" if is_blank(cell := tidy(cell)) else cell

    def code(cell: str) -> str:
        return unicodedata.normalize("NFKC", or_nothing(cell)).upper().rstrip(".")

    return code if role in _CODES else or_nothing if role in _TIMES else tidy
