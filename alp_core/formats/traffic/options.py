"""What a user can say about a file, and what a reader says back."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from alp_core.formats.cells.times import DATE_ORDERS, TIME_STYLES
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_TIME
from alp_core.problem.scenario import Scenario
from alp_core.problem.separation import SeparationMatrix, SeparationTable

DECIMAL_MARKS = (".", ",")


@dataclass(frozen=True)
class ReadOptions:
    """None leaves the choice to the reader."""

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

    def __post_init__(self) -> None:
        if not (0 <= self.max_early <= MAX_TIME and 0 <= self.max_late <= MAX_TIME):
            raise InputError("--max-early and --max-late must be finite and not negative.")
        for name, value, choices in (
            ("times", self.times, TIME_STYLES),
            ("date-order", self.date_order, DATE_ORDERS),
            ("decimal", self.decimal, DECIMAL_MARKS),
        ):
            if value is not None and value not in choices:
                raise InputError(f"--{name} is one of {' '.join(choices)}, not '{value}'.")


@dataclass(frozen=True)
class Reading:
    """`notes` say what was guessed, defaulted and ignored."""

    instance: Instance
    notes: tuple[str, ...] = ()
    scenario: Scenario | None = None  # if the file was one
    has_costs: bool = True  # False if every cost is the default
