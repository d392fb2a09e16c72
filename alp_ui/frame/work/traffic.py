"""Traffic as the dashboard holds it: the flights, their file, and what the reader said."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal
from uuid import uuid4

from alp_core.formats.cells.sheets import Row
from alp_core.formats.traffic.options import BUSIEST, ReadOptions, Understood
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Finding, Remedy
from alp_core.problem.instance import Instance
from alp_core.problem.separation import SeparationMatrix, SeparationTable

EDITED = " (edited)"
OTHER_COSTS = Remedy("Choose other costs", "costs")  # a rule, and no option of the reader
ANOTHER_SEPARATION = Remedy("Choose another", "separation")
_MOST_EDITS_NOTED = 20


@dataclass(frozen=True)
class SeparationFile:
    name: str
    table: SeparationTable | SeparationMatrix
    findings: tuple[Finding, ...]  # a note of how it was read, and then any warnings


@dataclass(frozen=True)
class Source:
    """A file, and how to read it."""

    name: str
    data: bytes = field(repr=False)
    options: ReadOptions = field(default_factory=lambda: ReadOptions(day=BUSIEST))
    key: str = field(default_factory=lambda: uuid4().hex)  # stays when it is read another way
    separation: SeparationFile | None = None  # stays on offer when another table is chosen

    @property
    def uses_uploaded_separation(self) -> bool:
        return self.separation is not None and self.options.separation is self.separation.table


@dataclass(frozen=True)
class Table:
    """What the controls need to know of a flight list, so that no page has to parse it."""

    headers: tuple[str, ...]
    roles: Mapping[str, str]  # headers by role
    values: Mapping[str, tuple[str, ...]]  # by header, for columns that have few
    first_rows: tuple[Row, ...]  # cut short, for a look at what each column holds
    rows: tuple[Row, ...] = ()  # of a refused file, if it is small enough to mend in the page
    delimiter: str | None = None
    mark: str = field(default_factory=lambda: uuid4().hex)  # tells two readings apart


@dataclass(frozen=True)
class Unread:
    """A file that waits to be corrected."""

    source: Source
    error: InputError
    table: Table | None = None
    separation: SeparationFile | None = None  # if that is what it holds


@dataclass(frozen=True)
class Traffic:
    name: str
    instance: Instance
    origin: Literal["sample", "upload", "generator", "scenario"] = "generator"
    source: Source | None = None
    table: Table | None = None
    findings: tuple[Finding, ...] = ()
    understood: Understood | None = None
    edits: tuple[str, ...] = ()
    teaches: str = ""
    has_costs: bool = True
    key: str = field(default_factory=lambda: uuid4().hex)  # stays through edits

    @property
    def notes(self) -> tuple[str, ...]:
        return (*(each.text for each in self.findings if not each.warning), *self.edits)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(each.text for each in self.findings if each.warning)

    def edited(self, instance: Instance, note: str) -> "Traffic":
        name = f"{self.name.removesuffix(EDITED)}{EDITED}"
        edits = (*self.edits[-_MOST_EDITS_NOTED:], note)
        return replace(self, name=name, instance=instance, edits=edits, teaches="")

    def with_separation_warnings(self, warnings: Iterable[Finding]) -> "Traffic":
        """They replace all that was said of the separation before."""
        kept = (
            each
            for each in self.findings
            if not any(remedy.option == ANOTHER_SEPARATION.option for remedy in each.remedies)
        )
        new = (replace(each, remedies=(ANOTHER_SEPARATION,)) for each in warnings)
        return replace(self, findings=(*kept, *new))
