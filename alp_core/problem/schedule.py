"""A runway and a time for every flight. It computes its own cost and violations."""

import math
from dataclasses import dataclass
from functools import cached_property

from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.operation import ARRIVAL
from alp_core.problem.rules import Rules
from alp_core.problem.validator import Violation, find_violations


@dataclass(frozen=True)
class Landing:
    id: str
    runway: int
    time: float
    operation: str = ARRIVAL
    runway_name: str = ""


@dataclass(frozen=True)
class Schedule:
    """`runways` (from 1) and `times` follow the order of `instance.flights`.

    `instance` is given the costs that `rules` choose.
    """

    instance: Instance
    rules: Rules
    runways: tuple[int, ...]
    times: tuple[float, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "instance", self.instance.priced(self.rules.costs))
        if not len(self.runways) == len(self.times) == len(self.instance):
            raise InputError("A schedule needs one runway and one time for each flight.")
        if not all(map(math.isfinite, self.times)):
            raise InputError("A schedule's landing times must be finite numbers.")

    @cached_property
    def cost(self) -> float:
        landed = zip(self.instance.flights, self.times, strict=True)
        return math.fsum(flight.cost_at(time) for flight, time in landed)

    @cached_property
    def overrun(self) -> float:
        """The total time by which flights land past their latest times, or the cap on delay."""
        landed = zip(self.instance.flights, self.times, strict=True)
        return math.fsum(max(0.0, time - self.rules.latest(flight)) for flight, time in landed)

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        return find_violations(self.instance, self.rules, self.runways, self.times)

    @cached_property
    def landing_order(self) -> tuple[int, ...]:
        """Flight indices by landing time over all runways, ties in target order."""
        return tuple(sorted(self.instance.target_order.tolist(), key=self.times.__getitem__))

    @cached_property
    def landings(self) -> tuple[Landing, ...]:
        """All movements in time order."""
        names = {runway: self.rules.runway_name(runway) for runway in set(self.runways)}
        landed = zip(self.instance.flights, self.runways, self.times, strict=True)
        landings = [
            Landing(flight.id, runway, time, flight.operation, names[runway])
            for flight, runway, time in landed
        ]
        return tuple(landings[index] for index in self.landing_order)
