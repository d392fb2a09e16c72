"""An airport's runways: what each takes, and how they hold each other up."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, count, islice, product
from numbers import Real
from typing import Literal

from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_RUNWAYS, MAX_TIME
from alp_core.problem.operation import OPERATIONS

USES = ("mixed", "arrivals", "departures")
WAKE = "wake"
OPERATION_PAIRS = tuple("_".join(pair) for pair in product(OPERATIONS, repeat=2))

Across = float | Literal["wake"]


@dataclass(frozen=True)
class Runway:
    """One runway of an `Airport`.

    Attributes:
        name: Such as "27L". No other runway has it.
        use: "mixed", "arrivals" or "departures".
        not_for: The wake categories that may not use it.
    """

    name: str
    use: str = "mixed"
    not_for: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError(f"A runway's name must be text and not empty, not {self.name!r}.")
        if self.use not in USES:
            raise InputError(
                f"The use of runway {self.name} is mixed, arrivals or departures, not {self.use!r}."
            )
        barred = (self.not_for,) if isinstance(self.not_for, str) else tuple(self.not_for)
        if not all(isinstance(category, str) and category for category in barred):
            raise InputError(f"not_for of runway {self.name} must list wake categories, as text.")
        object.__setattr__(self, "not_for", barred)

    def serves(self, operation: str) -> bool:
        return self.use in ("mixed", f"{operation}s")

    def takes(self, operation: str, wake: str | None) -> bool:
        return self.serves(operation) and wake not in self.not_for


@dataclass(frozen=True)
class Dependency:
    """The least time from a leader on either of two runways to a follower on the other.

    Each gap is a number, or "wake" for the separation that the two would keep on one runway.

    Attributes:
        runways: The names of the two.
        arrival_arrival: From a landing to a landing.
        arrival_departure: From a landing to a take-off.
        departure_arrival: From a take-off to a landing.
        departure_departure: From a take-off to a take-off.
    """

    runways: tuple[str, ...]
    arrival_arrival: Across = 0.0
    arrival_departure: Across = 0.0
    departure_arrival: Across = 0.0
    departure_departure: Across = 0.0

    def __post_init__(self) -> None:
        names = (self.runways,) if isinstance(self.runways, str) else tuple(self.runways)
        object.__setattr__(self, "runways", names)
        if len(names) != 2 or names[0] == names[1]:
            given = ", ".join(map(str, names)) or "none"
            raise InputError(f"A dependency needs two different runways, and one names {given}.")
        for key, gap in zip(OPERATION_PAIRS, self.gaps, strict=True):
            if gap != WAKE and not _is_length(gap):
                raise InputError(
                    f"{key} between runways {names[0]} and {names[1]} must be a finite number "
                    f'that is not negative, or "wake", not {gap!r}.'
                )

    @property
    def gaps(self) -> tuple[Across, ...]:
        """In the order of OPERATION_PAIRS."""
        return tuple(getattr(self, key) for key in OPERATION_PAIRS)


@dataclass(frozen=True)
class Airport:
    """Named runways. Their numbers count from 1, in this order.

    Attributes:
        runways: One to ten `Runway`s.
        dependencies: At most one `Dependency` for each pair. Other pairs are independent.
        name: Only to be shown.
        buffer: Added to every separation on a runway.
        rate: The most landings an hour on each runway. None is no limit.

    Raises:
        InputError: For an unknown or repeated runway, or a value out of range.
    """

    runways: tuple[Runway, ...]
    dependencies: tuple[Dependency, ...] = ()
    name: str = ""
    buffer: float = 0.0
    rate: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "runways", tuple(self.runways))
        object.__setattr__(self, "dependencies", tuple(self.dependencies))
        if not 1 <= len(self.runways) <= MAX_RUNWAYS:
            raise InputError(f"An airport has 1 to {MAX_RUNWAYS} runways, not {len(self.runways)}.")
        if problems := list(self._problems()):
            raise InputError(*problems)

    def _problems(self) -> Iterator[str]:
        if not all(isinstance(runway, Runway) for runway in self.runways):
            yield "An airport's runways must each be a Runway."
            return
        for name, times in Counter(map(_folded, self.names)).items():
            if times > 1:
                repeated = next(each for each in self.names if _folded(each) == name)
                yield f"The runway name {repeated} is repeated: {times} runways have it."
        named = dict.fromkeys(name for each in self.dependencies for name in each.runways)
        for name in (name for name in named if name not in self.names):
            yield f"A dependency names runway {name}, but the airport has {', '.join(self.names)}."
        pairs = Counter(tuple(sorted(map(str, each.runways))) for each in self.dependencies)
        for one, other in (pair for pair, times in pairs.items() if times > 1):
            yield f"The dependency between runways {one} and {other} is repeated."
        if not _is_length(self.buffer):
            yield f"The buffer must be a finite number and not negative, not {self.buffer!r}."
        if self.rate is not None and not (_is_length(self.rate) and self.rate >= 1):
            yield f"The landing rate must be a finite number, 1 an hour or more, not {self.rate!r}."

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(runway.name for runway in self.runways)

    @property
    def numbered(self) -> bool:
        """Whether each runway's name is just its number."""
        return all(name == str(number) for number, name in enumerate(self.names, start=1))

    @property
    def landing_gap(self) -> int:
        """What `rate` keeps between landings: whole seconds, rounded up as the tables are."""
        return 0 if self.rate is None else math.ceil(round(3600 / self.rate, 9))

    def number_of(self, runway: int | str) -> int | None:
        """Text is a name if any runway has it, and else a number. A number may be too high."""
        if not isinstance(runway, str):
            return runway
        wanted, names = _folded(runway), list(map(_folded, self.names))
        if wanted in names:
            return names.index(wanted) + 1
        if not (wanted.isdecimal() and len(wanted) < 9):
            return None
        if int(wanted) > len(names) and wanted.zfill(2) in names:  # a spreadsheet's 9 for 09
            return names.index(wanted.zfill(2)) + 1
        # Among named runways, 02 is a name that none of them has.
        return None if wanted.startswith("0") and not self.numbered else int(wanted)

    def with_runways(self, number: int) -> "Airport":
        """The first so many, or with more that are mixed and independent."""
        unused = (name for name in map(str, count(len(self.runways) + 1)) if name not in self.names)
        added = map(Runway, islice(unused, max(0, number - len(self.runways))))
        runways = (*self.runways[:number], *added)
        kept = {runway.name for runway in runways}
        dependencies = tuple(each for each in self.dependencies if set(each.runways) <= kept)
        return replace(self, runways=runways, dependencies=dependencies)


def like_runways(number: int) -> Airport:
    """Mixed, independent, and named by their numbers."""
    return Airport(tuple(Runway(str(place + 1)) for place in range(number)))


def across_pairs(airport: Airport) -> Iterator[tuple[int, int, tuple[Across, ...]]]:
    """Every two runways by index, with their dependency's gaps or with zeros."""
    given = {frozenset(each.runways): each.gaps for each in airport.dependencies}
    for (one, name), (other, other_name) in combinations(enumerate(airport.names), 2):
        yield one, other, given.get(frozenset((name, other_name)), (0.0,) * len(OPERATION_PAIRS))


def _folded(name: str) -> str:
    return name.strip().casefold()


def _is_length(value: object) -> bool:
    number = isinstance(value, Real) and not isinstance(value, bool)
    return number and 0 <= value <= MAX_TIME  # type: ignore[operator]
