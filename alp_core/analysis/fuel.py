"""The fuel that delay burns. It is a measure beside the cost, and never part of it."""

from alp_core.problem.fleet import LISTED_TYPES, listed_type
from alp_core.problem.instance import Flight, Instance
from alp_core.problem.operation import ARRIVAL, DEPARTURE
from alp_core.problem.separation import SCHEMES, SeparationTable

# EUROCONTROL's Standard Inputs, in arrival management and taxiing.
KG_A_MINUTE = {
    ARRIVAL: {"regional": 19.9, "narrow-body": 35.2, "wide-body": 85.2},
    DEPARTURE: {"regional": 8.2, "narrow-body": 11.7, "wide-body": 25.8},
}
CO2_PER_KG = 3.15


def in_seconds(instance: Instance) -> bool:
    """Plain numbers are known to be seconds only beside a shipped table, which is in seconds."""
    table = instance.separation
    return instance.clock or (isinstance(table, SeparationTable) and table.name in SCHEMES)


def fuel_at(flight: Flight, time: float) -> float:
    """In kg, for times in seconds. Being early burns none, and saves none."""
    size = LISTED_TYPES[listed_type(flight.aircraft_type, flight.wake)].size
    return KG_A_MINUTE[flight.operation][size] * max(0.0, time - flight.target) / 60
