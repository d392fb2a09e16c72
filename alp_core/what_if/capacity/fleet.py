"""A fleet mix: the kinds of flight that come, and how often."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from alp_core.problem.errors import InputError
from alp_core.problem.instance import Flight, Instance
from alp_core.problem.operation import ARRIVAL, DEPARTURE, OPERATIONS
from alp_core.problem.separation import SeparationMatrix, SeparationTable

NO_DEPARTURES = (
    "This separation has no rows for departures. Use a shipped table, or label the rows and "
    "columns of your own as 'arr H' and 'dep H'."
)

Kind = tuple[str, str | None, tuple[int | str, ...] | None]  # operation, category and own runways


@dataclass(frozen=True)
class Fleet:
    """Each flight stands for its kind. Weights count among those of one operation."""

    instance: Instance
    weights: tuple[float, ...]

    def mix(self, operation: str) -> dict[str, float]:
        """Percentages by wake category. Empty for flights that have none."""
        weight: dict[str, float] = {}
        for flight, own in zip(self.instance.flights, self.weights, strict=True):
            if flight.operation == operation and flight.wake:
                weight[flight.wake] = weight.get(flight.wake, 0.0) + own
        return {wake: 100 * own / sum(weight.values()) for wake, own in weight.items()}


def fleet_of(traffic: Instance, both: bool = True) -> Fleet:
    """With `both`, an operation that the traffic lacks gets the categories of the other.

    That takes a table with rows for it.
    """
    table = traffic.separation
    if isinstance(table, SeparationMatrix):
        return Fleet(traffic, (1.0,) * len(traffic))
    kinds: Counter[Kind] = Counter(
        (each.operation, each.wake, each.runways and tuple(each.runways))
        for each in traffic.flights
    )
    for lacking in set(OPERATIONS) - {each.operation for each in traffic.flights} if both else ():
        mirrored = Counter((lacking, each.wake, None) for each in traffic.flights)
        if all(_has_row(table, kind) for kind in mirrored):
            kinds.update(mirrored)
    return _fleet(kinds, table, traffic.clock)


def fleet_with(
    mix: Mapping[str, float], table: SeparationTable | SeparationMatrix, both: bool = True
) -> Fleet:
    """`mix` gives shares by wake category, for arrivals and, with `both`, departures alike."""
    if isinstance(table, SeparationMatrix):
        raise InputError(
            "This traffic's separation is flight by flight, so it has no wake categories to mix."
        )
    if not (0 < sum(mix.values()) < math.inf and min(mix.values()) >= 0):
        raise InputError("A fleet mix needs finite shares, none negative and not all zero.")
    named = {category.casefold(): category for category in table.categories}
    if unknown := [category for category in mix if category.casefold() not in named]:
        raise InputError(
            f"The fleet mix names {', '.join(unknown)}, but the {table.name} separation table "
            f"has {', '.join(table.categories)}."
        )
    shares = {named[category.casefold()]: share for category, share in mix.items() if share}
    kinds: dict[Kind, float] = {(ARRIVAL, wake, None): share for wake, share in shares.items()}
    leaving: dict[Kind, float] = {(DEPARTURE, wake, None): share for wake, share in shares.items()}
    if both and all(_has_row(table, kind) for kind in leaving):
        kinds |= leaving
    return _fleet(kinds, table, clock=True)


def _has_row(table: SeparationTable, kind: Kind) -> bool:
    return table.with_departures().place_of(*kind[:2]) is not None


def _fleet(kinds: Mapping[Kind, float], table: SeparationTable, clock: bool) -> Fleet:
    """In the table's order, so that the order of a file or a mix changes nothing."""
    extended, blank = table.with_departures(), Flight("", 0, 0, 0)
    ordered = sorted(kinds, key=lambda kind: (extended.place_of(*kind[:2]) or 0, str(kind)))
    flights = [
        replace(blank, id=str(number), operation=operation, wake=wake, runways=runways)
        for number, (operation, wake, runways) in enumerate(ordered, start=1)
    ]
    return Fleet(Instance(tuple(flights), table, clock), tuple(kinds[kind] for kind in ordered))
