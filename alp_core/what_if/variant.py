"""The same question on other runways, which some flight or pin may not be able to use."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from alp_core.analysis.decisions import listed
from alp_core.analysis.saving import Baseline, fcfs_baseline
from alp_core.problem.airport import Airport
from alp_core.problem.instance import Flight, Instance
from alp_core.problem.result import Result
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.solve import solve_with


@dataclass(frozen=True)
class Variant:
    """What would be bad input on the user's own runways is an answer here: nothing fits."""

    asked: Scenario
    layout: str | None = None  # its name, where layouts are compared

    @cached_property
    def obstacle(self) -> str | None:
        instance, rules = self.asked.instance, self.asked.rules
        for pin in (pin for pin in rules.pins if pin.runway is not None):
            pinned = f"Flight {pin.flight} is pinned to runway {rules.runway_name(pin.runway or 0)}"
            if int(pin.runway or 0) > rules.runways:
                return f"{pinned}."
            flight = instance.index_of.get(pin.flight)
            if flight is not None and pin.runway not in rules.runways_for(instance.flights[flight]):
                return f"{pinned}, which it may not use."
        if rules.airport is None:
            return None
        placed = zip(instance.flights, rules.permitted(instance).tolist(), strict=True)
        stranded = [flight for flight, permitted in placed if not any(permitted)]
        for operation in sorted({flight.operation for flight in stranded}):
            if not any(runway.serves(operation) for runway in rules.airport.runways):
                return f"No runway takes {operation}s."
        return f"No runway takes {listed([each.id for each in stranded])}." if stranded else None

    def solve(self, stop: Callable[[], bool]) -> Result:
        instance, rules, settings = self.asked.instance, self.asked.rules, self.asked.settings
        if self.obstacle is None:
            return solve_with(instance, rules, settings, stop)
        notes = (self.obstacle,)
        return Result("infeasible", settings.method, None, rules.runways, None, None, 0.0, notes)

    def baseline(self) -> Baseline | None:
        if self.obstacle is not None:
            return None
        order = self.asked.settings.fcfs_order
        return fcfs_baseline(self.asked.instance, self.asked.rules, order, split=False)


def on_count(asked: Scenario, runways: int) -> Variant:
    """An airport keeps its first runways, or gains mixed and independent ones."""
    return Variant(_under(asked, asked.rules.with_runways(runways)))


def on_layout(asked: Scenario, name: str, airport: Airport) -> Variant:
    return Variant(_under(asked, asked.rules.with_airport(airport)), name)


def _under(asked: Scenario, rules: Rules) -> Scenario:
    return replace(asked, instance=_renumbered(asked.instance, asked.rules, rules), rules=rules)


def _renumbered(instance: Instance, before: Rules, after: Rules) -> Instance:
    """A flight's own runways go as pins do: by name, and by number where the name is gone."""
    if before.airport is None or not any(flight.runways for flight in instance.flights):
        return instance
    names = after.layout.names

    def number(runway: int | str) -> int | str:
        if (old := before.layout.number_of(runway)) is None or old > before.runways:
            return runway
        name = before.runway_name(old)
        return names.index(name) + 1 if name in names else old

    def renumbered(flight: Flight) -> Flight:
        return replace(flight, runways=flight.runways and tuple(map(number, flight.runways)))

    return replace(instance, flights=tuple(map(renumbered, instance.flights)))
