"""The traffic: flights with their windows and costs, and the separation between them."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from alp_core.problem.clock import format_time
from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_COST, MAX_FLIGHTS, MAX_LATE_STEPS, MAX_RUNWAYS, MAX_TIME
from alp_core.problem.operation import ARRIVAL, DEPARTURE, operation_named
from alp_core.problem.pricing import COSTS, rates_under
from alp_core.problem.separation import SeparationMatrix, SeparationTable


@dataclass(frozen=True)
class Flight:
    """One arrival or departure. Times are in any one unit, the same as that of the separation.

    Attributes:
        id: Its name, which no other flight has.
        earliest: It cannot land before this. For a departure, it is raised to the target.
        target: When it costs nothing to land; from `earliest` to `latest`.
        latest: It cannot land after this.
        early_cost: For each unit of time before the target.
        late_cost: For each unit of time after it.
        wake: Its class in a `SeparationTable`. A `SeparationMatrix` needs none.
        aircraft_type: Such as "A320". It decides costs in euros, and fuel.
        appearance: When it becomes known, for FCFS in appearance order. None is its target.
        runways: The names, or else the numbers, of those that it may use. None is all.
        operation: "arrival" or "departure"; "A", "D" and their usual words become those.
        airline: Only to group results by.
        late_steps: Pairs of a delay and the rate from that delay on, such as ((300, 1.25),).
            Rates never fall.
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
    runways: tuple[int | str, ...] | None = None
    operation: str = ARRIVAL
    airline: str | None = None
    late_steps: tuple[tuple[float, float], ...] = ()

    def __post_init__(self) -> None:
        if self.operation != ARRIVAL:
            operation = operation_named(self.operation, f"Flight {self.id}")
            object.__setattr__(self, "operation", operation)
        if self.departs and -math.inf < self.earliest < self.target:
            object.__setattr__(self, "earliest", self.target)
        try:
            steps = sorted((float(delay), float(rate)) for delay, rate in self.late_steps)
        except (TypeError, ValueError) as error:
            raise InputError(
                f"Flight {self.id}: late_steps must be pairs of a delay and a rate."
            ) from error
        object.__setattr__(self, "late_steps", tuple(steps))

    @property
    def departs(self) -> bool:
        return self.operation == DEPARTURE

    @property
    def verb(self) -> str:
        return "takes off" if self.departs else "lands"

    @property
    def steepest_rate(self) -> float:
        return max(self.early_cost, self.late_steps[-1][1] if self.late_steps else self.late_cost)

    def cost_at(self, time: float) -> float:
        late = time - self.target
        if late < 0:
            return self.early_cost * -late
        paid, since, rate = 0.0, 0.0, self.late_cost
        for delay, next_rate in self.late_steps:
            if delay >= late:
                break
            paid, since, rate = paid + rate * (delay - since), delay, next_rate
        return paid + rate * (late - since)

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
        yield from self._step_faults()
        numbers = {each for each in self.runways or () if not isinstance(each, str)}
        if self.runways is not None and not (
            self.runways and numbers <= set(range(1, MAX_RUNWAYS + 1))
        ):
            yield f"the permitted runways must be numbers from 1 to {MAX_RUNWAYS}, or names"

    def _step_faults(self) -> Iterator[str]:
        if len(self.late_steps) > MAX_LATE_STEPS:
            yield f"the late cost has {len(self.late_steps):,} steps; the limit is {MAX_LATE_STEPS}"
            return
        for (since, before), (delay, rate) in pairwise(((0.0, self.late_cost), *self.late_steps)):
            if not 0 < delay <= MAX_TIME:
                yield f"a step of the late cost is at {delay:g} late, not at a finite delay above 0"
            elif delay == since:
                yield f"the late cost has two steps at {delay:g} late"
            elif not rate <= MAX_COST:
                yield (
                    f"the late cost from {delay:g} late is {rate:g}, "
                    f"not a finite number up to {MAX_COST:g}"
                )
            elif rate < before:
                yield (
                    f"the late cost falls from {before:g} to {rate:g} at {delay:g} late, "
                    "but a rate may never fall"
                )


def _with_costs(flight: Flight, costs: str) -> Flight:
    rates = rates_under(costs, flight.operation, flight.aircraft_type, flight.wake)
    return replace(flight, **rates._asdict())


@dataclass(frozen=True)
class Instance:
    """Validated traffic. It carries no file name, so that no solver can see one.

    Attributes:
        flights: In any order; ties between equal targets go by it.
        separation: What a follower keeps behind every earlier flight on its runway. A shipped
            table is extended to departures if there are any.
        clock: Whether times are seconds since midnight of the first day, and shown as such.
        freeze: The second number of an OR-Library file, which only `replay` uses. It plays no
            part in comparing instances.

    Raises:
        InputError: With every fault of every flight.
    """

    flights: tuple[Flight, ...]
    separation: SeparationTable | SeparationMatrix
    clock: bool = False
    freeze: float | None = field(default=None, kw_only=True, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "flights", tuple(self.flights))
        if not self.flights:
            raise InputError("There are no flights.")
        if len(self) > MAX_FLIGHTS:
            raise InputError(f"There are {len(self):,} flights; the limit is {MAX_FLIGHTS:,}.")
        if isinstance(self.separation, SeparationTable) and self.has_departures:
            object.__setattr__(self, "separation", self.separation.with_departures())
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
        if not isinstance(table, SeparationTable):
            return
        listed = f"the {table.name} separation table ({', '.join(table.classes)})"
        if lacking := self.has_departures and not table.has_departures:
            yield (
                f"There are departures, but {listed} has no rows for them. "
                f"Label its rows and columns as 'arr {table.categories[0]}' and "
                f"'dep {table.categories[0]}'."
            )
        for flight in self.flights:
            if table.place_of(flight.operation, flight.wake) is None and not (
                lacking and flight.departs
            ):
                kind = f" for {flight.operation}s" * table.has_departures
                yield f"Flight {flight.id}: wake category {flight.wake}{kind} is not in {listed}."

    def column(self, name: str) -> NDArray[np.float64]:
        """A numeric field of every flight, such as "target", in file order."""
        return np.array([getattr(flight, name) for flight in self.flights], dtype=np.float64)

    @cached_property
    def departs(self) -> NDArray[np.bool_]:
        return np.array([flight.departs for flight in self.flights])

    @property
    def has_departures(self) -> bool:
        return bool(self.departs.any())

    def priced(self, costs: str) -> "Instance":
        """The same traffic with "file", "euro" or "delay" costs; see `solve`."""
        if costs not in COSTS:
            raise InputError(f"The costs are file, euro or delay, not '{costs}'.")
        if costs == "file":
            return self
        if costs not in self._priced:
            flights = tuple(_with_costs(flight, costs) for flight in self.flights)
            priced = self._priced[costs] = replace(self, flights=flights)
            priced._priced[costs] = None
        return self._priced[costs] or self

    @cached_property
    def _priced(self) -> "dict[str, Instance | None]":
        """None where this one has those costs already."""
        return {}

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
        places = [self.separation.place_of(each.operation, each.wake) for each in self.flights]
        used, class_of = np.unique(np.array(places, dtype=np.int64), return_inverse=True)
        return class_of, np.array(self.separation.minima)[np.ix_(used, used)]

    def gap_needed(self, leader: int, follower: int) -> float:
        """The table's separation between two flights, by index. `Rules.gaps` adds the airport's."""
        class_of, minima = self.separation_classes
        return float(minima[class_of[leader], class_of[follower]])
