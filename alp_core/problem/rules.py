"""The airport's side of a problem: runways, closures, pins, limits and the choice of costs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from typing import TypeVar

import numpy as np

from alp_core.problem.airport import Airport, like_runways
from alp_core.problem.arrays import Bools
from alp_core.problem.clock import format_time
from alp_core.problem.errors import InputError
from alp_core.problem.gaps import Gaps, gaps_at
from alp_core.problem.instance import Flight, Instance
from alp_core.problem.limits import MAX_RUNWAYS, MAX_TIME, TIME_NOISE
from alp_core.problem.operation import operation_named
from alp_core.problem.pricing import COSTS


@dataclass(frozen=True)
class Closure:
    """No movement on a runway at start ≤ time < end.

    Attributes:
        runway: Its number from 1, or its name.
        start: The first closed moment, in the instance's unit of time.
        end: When it is open again.
        operation: "arrivals" or "departures", to close it to those alone.
    """

    runway: int | str
    start: float
    end: float
    operation: str | None = None

    def __post_init__(self) -> None:
        whose = f"The closure of runway {self.runway}"
        if not -MAX_TIME <= self.start < self.end <= MAX_TIME:
            raise InputError(f"{whose} needs finite times, the start before the end.")
        if self.operation is not None:
            object.__setattr__(self, "operation", operation_named(self.operation, whose))

    def bars(self, operation: str) -> bool:
        return self.operation in (None, operation)


@dataclass(frozen=True)
class Pin:
    """A flight's runway, its landing time, or both, decided by hand.

    Attributes:
        flight: Its id.
        runway: A number from 1, a name, or None to leave it free.
        time: Within the flight's window, or None to leave it free.
    """

    flight: str
    runway: int | str | None = None
    time: float | None = None

    def __post_init__(self) -> None:
        if self.runway is None and self.time is None:
            raise InputError(f"The pin of flight {self.flight} needs a runway, a time or both.")
        if self.time is not None and not abs(self.time) <= MAX_TIME:
            raise InputError(f"The pin of flight {self.flight} needs a finite time.")


OnRunway = TypeVar("OnRunway", Closure, Pin)


@dataclass(frozen=True)
class Rules:
    """Runways count from 1, and closures and pins that name theirs are given its number.

    With an `airport`, `runways` is its count; `buffer` and `rate` replace its own, and
    `cross_separation` is a floor under its dependencies. `max_shift` limits how many places a
    flight may move from target order, counted over all runways together. Flights that land at the
    same instant count in target order.
    """

    runways: int = 1
    cross_separation: float = 0.0
    max_shift: int | None = None
    closures: tuple[Closure, ...] = ()
    pins: tuple[Pin, ...] = ()
    airport: Airport | None = None
    buffer: float | None = None
    rate: float | None = None
    max_delay: float | None = None
    costs: str = "file"

    def __post_init__(self) -> None:
        if self.airport is not None:
            object.__setattr__(self, "runways", len(self.airport.runways))
        _require_count(self.runways)
        if not 0 <= self.cross_separation <= MAX_TIME:
            raise InputError("The cross-runway separation must be finite and not negative.")
        if self.max_shift is not None and not (
            isinstance(self.max_shift, Integral) and self.max_shift >= 0
        ):
            raise InputError("The limit on position shifts must be a whole number, 0 or more.")
        if self.max_delay is not None and not 0 <= self.max_delay <= MAX_TIME:
            raise InputError("The cap on delay must be finite and not negative.")
        if self.costs not in COSTS:
            raise InputError(f"The costs are file, euro or delay, not '{self.costs}'.")
        layout = self.layout  # which refuses a bad buffer or rate
        object.__setattr__(self, "closures", tuple(_numbered(c, layout) for c in self.closures))
        object.__setattr__(self, "pins", tuple(_numbered(pin, layout) for pin in self.pins))

    @cached_property
    def layout(self) -> Airport:
        """The airport in force: the one given, or so many like runways."""
        airport = self.airport or like_runways(self.runways)
        buffer = airport.buffer if self.buffer is None else self.buffer
        return replace(
            airport, buffer=buffer, rate=airport.rate if self.rate is None else self.rate
        )

    def runway_name(self, runway: int | str) -> str:
        """A runway that is not there goes by its number."""
        return dict(enumerate(self.layout.names, start=1)).get(runway, str(runway))  # type: ignore[arg-type]

    def gaps(self, instance: Instance) -> Gaps[float]:
        """What `instance`'s flights must keep between them under these rules."""
        classes = instance.separation_classes
        return gaps_at(self.layout, self.cross_separation, classes, instance.departs)

    def latest(self, flight: Flight) -> float:
        """Its own latest time, or sooner under the cap on delay."""
        if self.max_delay is None:
            return flight.latest
        return min(flight.latest, flight.target + self.max_delay)

    def runways_for(self, flight: Flight) -> tuple[int, ...]:
        """The numbers of those that it may use and that take it. Pins are not counted."""
        layout = self.layout
        listed = flight.runways and _numbers_of(flight.runways, layout)
        return tuple(
            number
            for number, runway in enumerate(layout.runways, start=1)
            if runway.takes(flight.operation, flight.wake) and (not listed or number in listed)
        )

    def permitted(self, instance: Instance) -> Bools:
        """`runways_for`, as flight × runway."""
        numbers, known = np.arange(1, self.runways + 1), {}
        keys = [(each.operation, each.wake, tuple(each.runways or ())) for each in instance.flights]
        for key, flight in dict(zip(keys, instance.flights, strict=True)).items():
            known[key] = np.isin(numbers, self.runways_for(flight))
        return np.array([known[key] for key in keys])

    def with_runways(self, runways: int) -> "Rules":
        """Another number of runways: an airport keeps its first ones, or gains independent ones.

        A closure of one that is gone goes with it.
        """
        _require_count(runways)
        closures = tuple(closure for closure in self.closures if int(closure.runway) <= runways)
        airport = self.airport and self.airport.with_runways(runways)
        return replace(self, runways=runways, closures=closures, airport=airport)

    def with_airport(self, airport: Airport | None) -> "Rules":
        """Another layout, or as many like runways. Closures and pins follow a runway's name.

        Where that is gone they keep its number, and a closure goes if the number is gone too.
        """
        names = (airport or like_runways(self.runways)).names

        def moved(rule: OnRunway) -> OnRunway:
            name = rule.runway and self.airport and self.runway_name(rule.runway)
            return replace(rule, runway=names.index(name) + 1) if name in names else rule

        closures, pins = tuple(map(moved, self.closures)), tuple(map(moved, self.pins))
        return replace(self, airport=airport, closures=closures, pins=pins).with_runways(len(names))

    def check_against(self, instance: Instance) -> None:
        """Raise InputError for a rule that names a runway, flight or time that is not there."""
        problems = [*self._problems(instance), *self._runway_problems(instance)]
        if problems:
            raise InputError(*problems)

    def _problems(self, instance: Instance) -> Iterator[str]:
        present, only = range(1, self.runways + 1), _those_present(self.layout)
        for closure in self.closures:
            if closure.runway not in present:
                yield f"A closure names runway {closure.runway}, but {only}."
        pinned: set[str] = set()
        for pin in self.pins:
            if pin.flight not in instance.index_of:
                yield f"A pin names flight {pin.flight}, which is not in the traffic."
                continue
            if pin.flight in pinned:
                yield f"Flight {pin.flight} is pinned twice."
            pinned.add(pin.flight)
            flight = instance.flights[instance.index_of[pin.flight]]
            if pin.runway is not None and pin.runway not in present:
                yield f"Flight {flight.id} is pinned to runway {pin.runway}, but {only}."
            elif pin.runway is not None and pin.runway not in self.runways_for(flight):
                name = self.runway_name(pin.runway)
                yield f"Flight {flight.id} is pinned to runway {name}, which it may not use."
            if pin.time is None:
                continue
            at, first, last, cap = (
                format_time(time, instance.clock)
                for time in (pin.time, flight.earliest, flight.latest, self.latest(flight))
            )
            if not flight.earliest <= pin.time <= flight.latest:
                yield f"Flight {flight.id} is pinned at {at}, outside its window {first} to {last}."
            elif pin.time > self.latest(flight) + TIME_NOISE:
                yield f"Flight {flight.id} is pinned at {at}, but the cap on delay ends at {cap}."

    def _runway_problems(self, instance: Instance) -> Iterator[str]:
        """A flight whose own runways are merely not in use is no bad input: nothing fits."""
        layout, flights = self.layout, instance.flights
        named = {name: each for each in flights for name in each.runways or ()}
        for name, flight in named.items():
            if not _numbers_of([name], layout) <= set(range(1, MAX_RUNWAYS + 1)):
                yield f"Flight {flight.id} names runway {name}, but {_those_present(layout)}."
        if self.airport is None:
            return
        yield from _foreign_categories(layout, {each.wake for each in flights if each.wake})
        for flight in (
            flights[index] for index in np.flatnonzero(~self.permitted(instance).any(1))
        ):
            numbers = _numbers_of(flight.runways or layout.names, layout)
            reasons = [
                f"{runway.name} is not for {flight.wake}"
                if runway.serves(flight.operation)
                else f"{runway.name} is for {runway.use} only"
                for number, runway in enumerate(layout.runways, start=1)
                if number in numbers
            ]
            if reasons:
                kind = f"{flight.wake or ''} {flight.operation}".strip()
                yield f"No runway takes flight {flight.id} ({kind}): {', '.join(reasons)}."


def _require_count(runways: int) -> None:
    if not (isinstance(runways, Integral) and 1 <= runways <= MAX_RUNWAYS):
        raise InputError(
            f"The number of runways must be a whole number from 1 to {MAX_RUNWAYS}, not {runways}."
        )


def _numbered(rule: OnRunway, layout: Airport) -> OnRunway:
    if not isinstance(rule.runway, str):
        return rule
    if (number := layout.number_of(rule.runway)) is None:
        kind = type(rule).__name__.lower()
        raise InputError(f"A {kind} names runway {rule.runway}, but {_those_present(layout)}.")
    return replace(rule, runway=number)


def _numbers_of(runways: Iterable[int | str], layout: Airport) -> set[int | None]:
    """A flight list cannot tell the number 9 from the name, so a flight's are names first."""
    return {layout.number_of(each if isinstance(each, str) else f"{each:g}") for each in runways}


def _those_present(layout: Airport) -> str:
    count = len(layout.runways)
    if count == 1:
        return f"there is only runway {layout.names[0]}"
    return f"there are {count}" if layout.numbered else f"the airport has {', '.join(layout.names)}"


def _foreign_categories(layout: Airport, categories: set[str]) -> Iterator[str]:
    """A bar in one scheme's letters would silently let the other scheme's heavies through."""
    known = categories.union(*(each for each in ("JHML", "ABCDEF") if categories & set(each)))
    for runway in layout.runways if categories else ():
        if runway.not_for and known.isdisjoint(runway.not_for):
            yield (
                f"Runway {runway.name} is not for {', '.join(runway.not_for)}, but this traffic's "
                f"wake categories are {', '.join(sorted(categories))}. Name those in not_for."
            )
