"""Wake separation, by class or as a full matrix, and the three tables that ship."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_MATRIX_FLIGHTS, MAX_TIME
from alp_core.problem.operation import ARRIVAL, DEPARTURE, OPERATIONS, known_operation

SCHEMES = ("icao", "recat-eu", "classic")
RADAR_MINIMUM_NM = 3

# Leader by row; 0 stands for the radar minimum.
_DISTANCES_NM: dict[str, dict[str, tuple[int, ...]]] = {
    "icao": {"J": (0, 5, 7, 8), "H": (0, 4, 5, 6), "M": (0, 0, 0, 5), "L": (0, 0, 0, 0)},
    "recat-eu": {
        "A": (3, 4, 5, 5, 6, 8),
        "B": (0, 3, 4, 4, 5, 7),
        "C": (0, 0, 3, 3, 4, 6),
        "D": (0, 0, 0, 0, 0, 5),
        "E": (0, 0, 0, 0, 0, 4),
        "F": (0, 0, 0, 0, 0, 3),
    },
}
APPROACH_KNOTS: Mapping[str, Mapping[str, float]] = {
    "icao": {"J": 150, "H": 150, "M": 140, "L": 120},
    "recat-eu": {"A": 150, "B": 150, "C": 145, "D": 140, "E": 135, "F": 120},
}
_CLASSIC = {"H": (96, 157, 196), "M": (60, 69, 131), "L": (60, 69, 82)}

# In seconds. Any pair with a take-off that is not listed keeps _USUAL_WITH_TAKE_OFF.
_USUAL_WITH_TAKE_OFF = 60
_LANDING_TO_TAKE_OFF = {"classic": 75}
_BETWEEN_TAKE_OFFS: dict[str, dict[str, dict[str, int]]] = {
    "classic": {"H": {"H": 90, "M": 120, "L": 120}},
    "icao": {"J": {"H": 120, "M": 180, "L": 180}, "H": {"M": 120, "L": 120}, "M": {"L": 120}},
    "recat-eu": {
        "A": {"B": 100, "C": 120, "D": 140, "E": 160, "F": 180},
        "B": {"D": 100, "E": 120, "F": 140},
        "C": {"D": 80, "E": 100, "F": 120},
        "D": {"F": 120},
        "E": {"F": 100},
        "F": {"F": 80},
    },
}


def class_label(operation: str, category: str) -> str:
    """Such as "arr H" or "dep H"."""
    return f"{operation[:3]} {category}"


def split_label(label: str) -> tuple[str, str]:
    """A class's operation and wake category. A bare category is an arrival's."""
    word, _, category = str(label).strip().partition(" ")
    operation = known_operation(word) if category and len(word) >= len("arr") else None
    return (ARRIVAL, label) if operation is None else (operation, category.strip())


@dataclass(frozen=True)
class SeparationTable:
    """The least time between two movements on one runway, by their classes.

    Attributes:
        name: For messages.
        classes: The values that `Flight.wake` may have. With departures, each is an operation and
            such a value, as in "arr H" and "dep H".
        minima: A row for each leader's class and a column for each follower's, in that order.
    """

    name: str
    classes: tuple[str, ...]
    minima: tuple[tuple[float, ...], ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "classes", tuple(self.classes))
        object.__setattr__(self, "minima", tuple(tuple(map(float, row)) for row in self.minima))
        size = len(self.classes)
        if size == 0 or len(self._places) != size:
            raise InputError("A separation table needs at least one class, each named once.")
        if len(self.minima) != size or any(len(row) != size for row in self.minima):
            raise InputError(f"A separation table of {size} classes needs {size} × {size} values.")
        _check_minima(np.array(self.minima), self.classes, "class")

    @cached_property
    def _places(self) -> dict[tuple[str, str | None], int]:
        return {split_label(label): place for place, label in enumerate(self.classes)}

    def place_of(self, operation: str, category: str | None) -> int | None:
        """The row and column of such a flight."""
        labelled = operation == ARRIVAL and category in self.classes  # such as "arr H" itself
        return self.classes.index(category) if labelled else self._places.get((operation, category))

    @property
    def categories(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(split_label(label)[1] for label in self.classes))

    @property
    def has_departures(self) -> bool:
        return any(operation == DEPARTURE for operation, _ in self._places)

    def with_usual_departures(self) -> "SeparationTable":
        """A user's own table takes them from the shipped one that has its categories, if any."""
        extended = (replace(self, name=name).with_departures() for name in (self.name, *SCHEMES))
        found = next((each for each in extended if each.has_departures), self)
        return replace(found, name=self.name)

    def with_departures(self) -> "SeparationTable":
        """A table with a shipped one's name and categories gets its take-offs. Others stay."""
        scheme = self.name
        if scheme not in SCHEMES or self.classes != tuple(_DISTANCES_NM.get(scheme, _CLASSIC)):
            return self
        after_landing = _LANDING_TO_TAKE_OFF.get(scheme, _USUAL_WITH_TAKE_OFF)
        usual = [_USUAL_WITH_TAKE_OFF] * len(self.classes)
        rows = [(*row, *[after_landing] * len(row)) for row in self.minima]
        for leader in self.classes:
            longer = _BETWEEN_TAKE_OFFS[scheme].get(leader, {})
            rows.append((*usual, *map(longer.get, self.classes, usual)))
        labels = (class_label(each, category) for each in OPERATIONS for category in self.classes)
        return SeparationTable(scheme, tuple(labels), tuple(rows))


@dataclass(frozen=True, eq=False)
class SeparationMatrix:
    """The least time between two movements on one runway, flight by flight.

    Attributes:
        minima: A row for each leader and a column for each follower, in the order of the
            instance's flights. The diagonal is ignored.
    """

    minima: NDArray[np.float64]

    def __post_init__(self) -> None:
        minima = np.array(self.minima, dtype=np.float64)
        if minima.ndim != 2 or minima.shape[0] != minima.shape[1]:
            raise InputError("A separation matrix needs one row and one column for each flight.")
        self.require_size(len(minima))
        np.fill_diagonal(minima, 0)  # files hold filler there
        _check_minima(minima, tuple(str(place + 1) for place in range(len(minima))), "flight")
        minima += 0.0  # -0.0 and 0.0 must hash alike
        minima.flags.writeable = False
        object.__setattr__(self, "minima", minima)

    @staticmethod
    def require_size(flights: int) -> None:
        if flights > MAX_MATRIX_FLIGHTS:
            raise InputError(
                f"A full separation matrix holds at most {MAX_MATRIX_FLIGHTS:,} flights, "
                f"not {flights:,}. Give wake categories instead."
            )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SeparationMatrix) and np.array_equal(self.minima, other.minima)

    def __hash__(self) -> int:
        return hash(self.minima.tobytes())

    def recover_classes(self) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        """Group flights that the matrix cannot tell apart: each one's class, and the table."""
        minima = self.minima
        likely_twins = _same_but_for_each_other(minima) & _same_but_for_each_other(minima.T)
        class_of = np.full(len(minima), -1, dtype=np.int64)
        firsts: list[int] = []
        within: list[float] = []
        for first in range(len(minima)):
            if class_of[first] >= 0:
                continue
            candidates = np.flatnonzero(likely_twins[first] & (class_of < 0))
            twins = _twins(minima, first, candidates[candidates > first]).tolist()
            class_of[[first, *twins]] = len(firsts)
            firsts.append(first)
            # A class of one never follows itself; its row's largest gap is as good as any.
            within.append(minima[first, twins[0]] if twins else minima[first].max())
        table = minima[np.ix_(firsts, firsts)]
        np.fill_diagonal(table, within)
        return class_of, table


def standard_table(scheme: str, knots: Mapping[str, float] | None = None) -> SeparationTable:
    """A shipped table of landings. Distances become whole seconds, rounded up, at the follower's
    speed.
    """
    if scheme == "classic":
        return SeparationTable(scheme, tuple(_CLASSIC), tuple(_CLASSIC.values()))
    if scheme not in _DISTANCES_NM:
        raise InputError(f"There is no separation table '{scheme}'. Use {', '.join(SCHEMES)}.")
    distances = _DISTANCES_NM[scheme]
    speeds = {**APPROACH_KNOTS[scheme], **(knots or {})}
    if not all(1 <= speed <= 1000 for speed in speeds.values()):
        raise InputError("Approach speeds must be between 1 and 1,000 knots.")
    minima = tuple(
        tuple(
            math.ceil((miles or RADAR_MINIMUM_NM) * 3600 / speeds[follower])
            for follower, miles in zip(distances, row, strict=True)
        )
        for row in distances.values()
    )
    return SeparationTable(scheme, tuple(distances), minima)


def _check_minima(minima: NDArray[np.float64], names: tuple[str, ...], kind: str) -> None:
    faulty = np.argwhere(~((minima >= 0) & (minima <= MAX_TIME)))
    if len(faulty):
        raise InputError(
            *(
                f"The separation of {kind} {names[follower]} behind {kind} {names[leader]} is "
                f"{minima[leader, follower]:g}; it must be a finite number and not negative."
                for leader, follower in faulty[:100]
            )
        )


def _same_but_for_each_other(minima: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Compare all rows at once by a hash that leaves out the pair's own two columns."""
    weights = np.random.default_rng(0).integers(1, 2**63, len(minima), dtype=np.uint64)
    bits = np.ascontiguousarray(minima).view(np.uint64)
    terms = (bits ^ (bits >> np.uint64(32))) * weights
    without_partner = terms.sum(axis=1)[:, None] - terms
    return np.asarray(without_partner == without_partner.T)


def _twins(minima: NDArray[np.float64], first: int, others: NDArray[np.int64]) -> NDArray[np.int64]:
    """Those of `others` that could change places with `first`."""
    alike = (minima[first] == minima[others]) & (minima[:, first] == minima[:, others].T)
    mutual = minima[first, others] == minima[others, first]
    alike[:, first] = alike[np.arange(len(others)), others] = mutual
    return others[alike.all(axis=1)]
