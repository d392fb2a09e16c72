"""What a user can say about a file, and what a reader says back."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from alp_core.formats.cells.dates import DATE_ORDERS
from alp_core.formats.cells.times import TIME_STYLES
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Finding, Remedy
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_TIME
from alp_core.problem.scenario import Scenario
from alp_core.problem.separation import SeparationMatrix, SeparationTable

DECIMAL_MARKS = (".", ",")
ONLY = ("arrivals", "departures")
KEEP = ("cancelled", "diverted", "codeshares", "duplicates", "other-airports", "outbound")
BUSIEST = "busiest"


@dataclass(frozen=True)
class ReadOptions:
    """The keywords of `read`, which describes them. None leaves the choice to the reader."""

    # As text: a shipped table's name, or a CSV's path.
    separation: str | SeparationTable | SeparationMatrix | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    max_early: float = 60.0
    max_late: float = 1800.0
    times: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    assume_wake: str | None = None
    at: str | None = None
    only: str | None = None
    where: Mapping[str, str | Collection[str]] = field(default_factory=dict)
    day: str | None = None  # a date, or BUSIEST, which leaves a file of one day and night whole
    from_: str | None = None
    to: str | None = None
    keep: Collection[str] = ()

    def __post_init__(self) -> None:
        if not (0 <= self.max_early <= MAX_TIME and 0 <= self.max_late <= MAX_TIME):
            raise InputError("The most time early and late must be finite and not negative.")
        if isinstance(self.keep, str):
            object.__setattr__(self, "keep", (self.keep,))
        for name, value, choices in (
            ("times", self.times, TIME_STYLES),
            ("date_order", self.date_order, DATE_ORDERS),
            ("decimal", self.decimal, DECIMAL_MARKS),
            ("only", self.only, ONLY),
            *(("keep", kind, KEEP) for kind in self.keep),
        ):
            if value is not None and value not in choices:
                raise InputError(f"{name} is one of {' '.join(choices)}, not '{value}'.")

        if self.day is not None and not isinstance(self.day, str):  # a date
            object.__setattr__(self, "day", str(self.day))

    def remedied(self, remedy: Remedy) -> "ReadOptions":
        """These options and the remedy, which must have a value. An empty one undoes the option."""
        assert remedy.value is not None
        value: Any = remedy.value or getattr(ReadOptions(), remedy.option)
        if remedy.value and remedy.option == "keep":
            value = (*self.keep, remedy.value)
        elif remedy.value and remedy.option in ("columns", "where"):
            name, _, cell = remedy.value.partition("=")
            value = {**getattr(self, remedy.option), name: cell}
        return replace(self, **{remedy.option: value})


@dataclass(frozen=True)
class Understood:
    """A flight list in a few facts, with the choices that it offers."""

    arrivals: int
    departures: int
    first: str  # the first and the last target, with their dates if the file has any
    last: str
    airport: str | None = None
    airports: Mapping[str, int] = field(default_factory=dict)  # rows for each, the most first
    day: date | None = None  # if one was chosen
    days: Mapping[date, int] = field(default_factory=dict)  # flights on each, before that choice
    day_format: str = "%Y-%m-%d"  # for a list with no years, or weekdays alone, it hides the rest
    # Rows by cause: one of KEEP, "no-time", or the filter "only", "where", "day" or "span".
    left_out: Mapping[str, int] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)  # headers by role
    ignored: tuple[str, ...] = ()
    # Flights that got a default, by role: earliest, latest, early_cost and late_cost.
    defaults: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Reading:
    """Traffic, and what the reader decided on the way to it.

    Attributes:
        instance: The traffic.
        findings: Each note and warning, with the options that would change it.
        scenario: If the file was one.
        has_costs: False if every cost is the default.
        understood: Counts, airports and days, if the file was a flight list.
    """

    instance: Instance
    findings: tuple[Finding, ...] = ()
    scenario: Scenario | None = None
    has_costs: bool = True
    understood: Understood | None = None

    @property
    def notes(self) -> tuple[str, ...]:
        """What was guessed, defaulted and ignored."""
        return tuple(finding.text for finding in self.findings if not finding.warning)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Why the answer may not be the one that is meant."""
        return tuple(finding.text for finding in self.findings if finding.warning)
