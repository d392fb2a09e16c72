"""Synthetic traffic. The same seed gives the same day on any computer."""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from alp_core.problem.aircraft.types import TYPES
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Flight, Instance
from alp_core.problem.limits import MAX_FLIGHTS
from alp_core.problem.operation import DEPARTURE
from alp_core.problem.pricing import DEPARTURE_SHARE
from alp_core.problem.separation import standard_table

# Made-up costs of a second's delay, in proportion to size. A second early costs half.
_FLEET = {
    "J": {"A388": 3.0},
    "H": {"B77W": 2.2, "A359": 1.9, "B789": 1.7, "A333": 1.6, "B763": 1.4},
    "M": {"A321": 1.0, "B738": 0.86, "A320": 0.84, "A319": 0.74, "E190": 0.56, "AT76": 0.4},
    "L": {"C525": 0.3, "PC12": 0.24, "BE20": 0.2},
}
_AIRLINES = ("ALP", "BRZ", "CIR", "DUN", "ECO", "FJD", "GLE", "HZN")
_MOST_EARLY, _MOST_LATE = 60, 1_800
_NOTICE_SECONDS = (900, 1_200)


@dataclass(frozen=True)
class Demand:
    """`rate` is the mean number of flights an hour. Peaks swing it by `peak_height` of itself.

    `departures` is their share of the flights. Targets are multiples of `round_to` seconds.
    """

    flights: int = 100
    seed: int = 0
    rate: float = 30.0
    peaks: int = 0
    peak_height: float = 0.35
    mix: Mapping[str, float] = field(default_factory=lambda: {"H": 20, "M": 75, "L": 5})
    start: float = 6 * 3_600
    departures: float = 0.0
    round_to: int = 1

    def __post_init__(self) -> None:
        if not 1 <= self.flights <= MAX_FLIGHTS:
            raise InputError(f"The number of flights must be from 1 to {MAX_FLIGHTS:,}.")
        if not 1 <= self.rate <= 3_600:
            raise InputError("The rate must be from 1 to 3,600 flights an hour.")
        if not (0 <= self.peaks <= 1_000 and 0 <= self.peak_height <= 1):
            raise InputError("There can be 0 to 1,000 peaks, with a height from 0 to 1.")
        if not 0 <= self.departures <= 1:
            raise InputError("The share of departures must be from 0 to 1, such as 0.5.")
        if not 0 <= self.round_to <= 3_600:
            raise InputError("Targets can be rounded to at most 3,600 seconds, such as 300.")
        shares = self.mix.values()
        if self.mix.keys() - _FLEET.keys() or not (0 < sum(shares) < math.inf and min(shares) >= 0):
            raise InputError("The fleet mix gives shares of J, H, M and L, such as H=20,M=75,L=5.")


def generate(demand: Demand, scheme: str = "icao") -> Instance:
    """Flights are independent of each other, so they bunch as real ones do."""
    rng = random.Random(demand.seed)
    share_of_day = np.linspace(0, 1, 20_001)
    turns = 2 * math.pi * demand.peaks
    swing = demand.peak_height * np.sin(turns * share_of_day) / turns if turns else 0
    draws = sorted(rng.random() for _ in range(demand.flights))
    length = demand.flights / demand.rate * 3_600
    targets = np.rint(demand.start + length * np.interp(draws, share_of_day - swing, share_of_day))
    if demand.round_to > 1:
        targets = np.floor(targets / demand.round_to + 0.5) * demand.round_to
    callsigns = rng.sample(
        range(len(_AIRLINES) * (900 if len(draws) < 2_000 else 9_900)), len(draws)
    )
    flights = []
    for target, callsign in zip(targets.astype(int).tolist(), callsigns, strict=True):
        size = rng.choices(list(demand.mix), list(demand.mix.values()))[0]
        aircraft_type, cost = rng.choice(list(_FLEET[size].items()))
        number, airline = divmod(callsign, len(_AIRLINES))
        flights.append(
            Flight(
                id=f"{_AIRLINES[airline]}{number + 100}",
                earliest=target - _MOST_EARLY,
                target=target,
                latest=target + _MOST_LATE,
                early_cost=cost / 2,
                late_cost=cost,
                wake=TYPES[aircraft_type].recat
                if scheme == "recat-eu"
                else TYPES[aircraft_type].icao,
                aircraft_type=aircraft_type,
                appearance=target - rng.randint(*_NOTICE_SECONDS),
                airline=_AIRLINES[airline],
            )
        )
    # Drawn last, so that a seed gives the same aircraft at the same times with any share.
    for index in rng.sample(range(len(flights)), round(demand.departures * len(flights))):
        cost = round(flights[index].late_cost * DEPARTURE_SHARE, 2)
        flights[index] = replace(
            flights[index], operation=DEPARTURE, early_cost=0.0, late_cost=cost
        )
    return Instance(tuple(flights), standard_table(scheme), clock=True)
