"""The airport's side of a problem: runways, closures, pins and limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from numbers import Integral

from alp_core.problem.clock import format_time
from alp_core.problem.errors import InputError
from alp_core.problem.gaps import Gaps
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_RUNWAYS, MAX_TIME


@dataclass(frozen=True)
class Closure:
    """No landing on a runway at start ≤ time < end.

    Attributes:
        runway: Its number, from 1.
        start: The first closed moment, in the instance's unit of time.
        end: When it is open again.
    """

    runway: int
    start: float
    end: float

    def __post_init__(self) -> None:
        if not -MAX_TIME <= self.start < self.end <= MAX_TIME:
            raise InputError(
                f"The closure of runway {self.runway} needs finite times, the start before the end."
            )


@dataclass(frozen=True)
class Pin:
    """A flight's runway, its landing time, or both, decided by hand.

    Attributes:
        flight: Its id.
        runway: A number from 1, or None to leave it free.
        time: Within the flight's window, or None to leave it free.
    """

    flight: str
    runway: int | None = None
    time: float | None = None

    def __post_init__(self) -> None:
        if self.runway is None and self.time is None:
            raise InputError(f"The pin of flight {self.flight} needs a runway, a time or both.")
        if self.time is not None and not abs(self.time) <= MAX_TIME:
            raise InputError(f"The pin of flight {self.flight} needs a finite time.")


@dataclass(frozen=True)
class Rules:
    """Runways count from 1.

    `max_shift` limits how many places a flight may move from target order, counted over all
    runways together. Flights that land at the same instant count in target order.
    """

    runways: int = 1
    cross_separation: float = 0.0
    max_shift: int | None = None
    closures: tuple[Closure, ...] = ()
    pins: tuple[Pin, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "closures", tuple(self.closures))
        object.__setattr__(self, "pins", tuple(self.pins))
        if not (isinstance(self.runways, Integral) and 1 <= self.runways <= MAX_RUNWAYS):
            raise InputError(
                f"The number of runways must be a whole number from 1 to {MAX_RUNWAYS}, "
                f"not {self.runways}."
            )
        if not 0 <= self.cross_separation <= MAX_TIME:
            raise InputError("The cross-runway separation must be finite and not negative.")
        if self.max_shift is not None and not (
            isinstance(self.max_shift, Integral) and self.max_shift >= 0
        ):
            raise InputError("The limit on position shifts must be a whole number, 0 or more.")

    def gaps(self, instance: Instance) -> Gaps[float]:
        """What `instance`'s flights must keep between them under these rules."""
        return Gaps(*instance.separation_classes, self.cross_separation * (self.runways > 1))

    def with_runways(self, runways: int) -> "Rules":
        """Another number of runways. A closure of one that is gone goes with it."""
        closures = tuple(closure for closure in self.closures if closure.runway <= runways)
        return replace(self, runways=runways, closures=closures)

    def check_against(self, instance: Instance) -> None:
        """Raise InputError for a rule that names a runway, flight or time that is not there."""
        if problems := list(self._problems(instance)):
            raise InputError(*problems)

    def _problems(self, instance: Instance) -> Iterator[str]:
        present = range(1, self.runways + 1)
        only = "there is only runway 1" if self.runways == 1 else f"there are {self.runways}"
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
            elif pin.runway is not None and pin.runway not in (flight.runways or present):
                yield f"Flight {flight.id} is pinned to runway {pin.runway}, which it may not use."
            if pin.time is not None and not flight.earliest <= pin.time <= flight.latest:
                at, first, last = (
                    format_time(time, instance.clock)
                    for time in (pin.time, flight.earliest, flight.latest)
                )
                yield f"Flight {flight.id} is pinned at {at}, outside its window {first} to {last}."
