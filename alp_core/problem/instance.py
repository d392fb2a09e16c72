"""The traffic: flights with their windows and costs, and the separation between them."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from alp_core.problem.clock import format_time
from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_COST, MAX_FLIGHTS, MAX_RUNWAYS, MAX_TIME
from alp_core.problem.separation import SeparationMatrix, SeparationTable


@dataclass(frozen=True)
class Flight:
    """One arrival. Times are in any one unit, the same as that of the separation.

    Attributes:
        id: Its name, which no other flight has.
        earliest: It cannot land before this.
        target: When it costs nothing to land; from `earliest` to `latest`.
        latest: It cannot land after this.
        early_cost: For each unit of time before the target.
        late_cost: For each unit of time after it.
        wake: Its class in a `SeparationTable`. A `SeparationMatrix` needs none.
        aircraft_type: Such as "A320", only to be shown.
        appearance: When it becomes known, for FCFS in appearance order. None is its target.
        runways: The numbers of those that it may use. None is all.
    """

    id: str
    earliest: float
    target: float
    latest: float
    early_cost: float = 1.0
    late_cost: float = 1.0
    wake: str | None = None
    aircraft_type: str | None = None
    appearance: float | None = None
    runways: tuple[int, ...] | None = None

    def cost_at(self, time: float) -> float:
        late = time - self.target
        return self.late_cost * late if late >= 0 else self.early_cost * -late

    def faults(self, clock: bool = False) -> Iterator[str]:
        """What is wrong with this flight, each as a clause."""
        times = {"earliest": self.earliest, "target": self.target, "latest": self.latest}
        if self.appearance is not None:
            times["appearance"] = self.appearance
        unusable = [name for name, time in times.items() if not abs(time) <= MAX_TIME]
        for name in unusable:
            yield f"the {name} time is {times[name]:g}, not a finite number within ±{MAX_TIME:g}"
        if not unusable and not self.earliest <= self.target <= self.latest:
            shown = {name: format_time(time, clock) for name, time in times.items()}
            for before, after in (("earliest", "target"), ("target", "latest")):
                if times[before] > times[after]:
                    yield (
                        f"the {before} time ({shown[before]}) is after "
                        f"the {after} time ({shown[after]})"
                    )
        for name, cost in (("early", self.early_cost), ("late", self.late_cost)):
            if not math.isfinite(cost) or cost > MAX_COST:
                yield f"the {name} cost is {cost:g}, not a finite number up to {MAX_COST:g}"
            elif cost < 0:
                yield f"the {name} cost is negative ({cost:g})"
        if self.runways is not None and not (
            self.runways and set(self.runways) <= set(range(1, MAX_RUNWAYS + 1))
        ):
            yield f"the permitted runways must be numbers from 1 to {MAX_RUNWAYS}"


@dataclass(frozen=True)
class Instance:
    """Validated traffic. It carries no file name, so that no solver can see one.

    Attributes:
        flights: In any order; ties between equal targets go by it.
        separation: What a follower keeps behind every earlier flight on its runway.
        clock: Whether times are seconds since midnight of the first day, and shown as such.

    Raises:
        InputError: With every fault of every flight.
    """

    flights: tuple[Flight, ...]
    separation: SeparationTable | SeparationMatrix
    clock: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "flights", tuple(self.flights))
        if not self.flights:
            raise InputError("There are no flights.")
        if len(self) > MAX_FLIGHTS:
            raise InputError(f"There are {len(self):,} flights; the limit is {MAX_FLIGHTS:,}.")
        if problems := list(self._problems()):
            raise InputError(*problems)

    def __len__(self) -> int:
        return len(self.flights)

    def _problems(self) -> Iterator[str]:
        table = self.separation
        if isinstance(table, SeparationMatrix) and len(table.minima) != len(self):
            yield f"The separation matrix has {len(table.minima)} rows for {len(self)} flights."
        for name, count in Counter(flight.id for flight in self.flights).items():
            if not isinstance(name, str) or not name:
                yield f"A flight's id must be text and not empty, not {name!r}."
            elif count > 1:
                yield f"The id {name} is repeated: {count} flights have it."
        for flight in self.flights:
            for fault in flight.faults(self.clock):
                yield f"Flight {flight.id}: {fault}."
            if isinstance(table, SeparationTable) and flight.wake not in table.classes:
                yield (
                    f"Flight {flight.id}: wake category {flight.wake} is not in the "
                    f"{table.name} separation table ({', '.join(table.classes)})."
                )

    def column(self, name: str) -> NDArray[np.float64]:
        """A numeric field of every flight, such as "target", in file order."""
        return np.array([getattr(flight, name) for flight in self.flights], dtype=np.float64)

    @cached_property
    def index_of(self) -> dict[str, int]:
        return {flight.id: index for index, flight in enumerate(self.flights)}

    @cached_property
    def target_order(self) -> NDArray[np.int64]:
        """Flight indices by target time, ties in file order."""
        return np.argsort(self.column("target"), kind="stable")

    @cached_property
    def separation_classes(self) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        """Each flight's class, and the minima between the classes in use (leader by row)."""
        if isinstance(self.separation, SeparationMatrix):
            return self.separation.recover_classes()
        place = {name: index for index, name in enumerate(self.separation.classes)}
        used, class_of = np.unique(
            [place[str(flight.wake)] for flight in self.flights], return_inverse=True
        )
        return class_of, np.array(self.separation.minima)[np.ix_(used, used)]

    def gap_needed(self, leader: int, follower: int) -> float:
        """The separation between two flights on one runway, by index."""
        class_of, minima = self.separation_classes
        return float(minima[class_of[leader], class_of[follower]])
