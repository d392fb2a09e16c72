"""What a plan rests on, in sentences, with their sources: windows, separation, costs and fuel."""

from collections import defaultdict

import numpy as np

from alp_core.analysis.decisions import listed
from alp_core.analysis.fuel import CO2_PER_KG, KG_A_MINUTE, in_seconds
from alp_core.analysis.wording import counted
from alp_core.problem.aircraft.names import known_type
from alp_core.problem.arrays import Floats
from alp_core.problem.clock import exact_duration
from alp_core.problem.fleet import DELAYS, LISTED_TYPES, TYPICAL
from alp_core.problem.instance import Instance
from alp_core.problem.operation import ARRIVAL, DEPARTURE
from alp_core.problem.separation import SeparationTable

COST_LABELS = {"file": "The file's own", "euro": "Euros by aircraft type", "delay": "Delay alone"}
_MOST_CLASSES_LISTED = 6


def assumptions(instance: Instance, costs: str) -> list[str]:
    limits = (*window_assumptions(instance), *separation_assumptions(instance))
    return [*limits, *cost_assumptions(instance, costs), *fuel_assumptions(instance)]


def window_assumptions(instance: Instance) -> list[str]:
    target = instance.column("target")
    before, after = target - instance.column("earliest"), instance.column("latest") - target
    opens = f"{_spread(before, instance.clock)} before" if before.any() else "at"
    unit = " Times are plain numbers in the file's own unit." * (not in_seconds(instance))
    closes = f"{_spread(after, instance.clock)} after it"
    return [f"Each flight's window opens {opens} its target time, and closes {closes}.{unit}"]


def separation_assumptions(instance: Instance) -> list[str]:
    """The table's gaps between those classes that the traffic has."""
    table = instance.separation
    if not isinstance(table, SeparationTable):
        gaps = table.minima[~np.eye(len(instance), dtype=bool)]
        span = f": {_spread(gaps, instance.clock)}" if gaps.size else ""
        return [f"The file gives the least gap on a runway for each pair of flights{span}."]
    places = sorted({table.place_of(each.operation, each.wake) or 0 for each in instance.flights})
    mixed, seconds = instance.has_departures, in_seconds(instance)
    names = [label if mixed else label.removeprefix("arr ") for label in table.classes]
    first = f"The least gaps on a runway go by wake category, from the table “{table.name}”."
    if len(places) > _MOST_CLASSES_LISTED:
        gaps = np.array(table.minima)[np.ix_(places, places)]
        return [f"{first} They are {_spread(gaps, seconds)}."]

    def behind(leader: int) -> str:
        followers = defaultdict(list)
        for follower in places:
            followers[table.minima[leader][follower]].append(names[follower])
        gaps = (
            f"{exact_duration(gap, seconds)} for {listed(alike)}"
            for gap, alike in followers.items()
        )
        return f"Behind {names[leader]}: {'; '.join(gaps)}."

    return [first, *map(behind, places)]


def _spread(values: Floats, clock: bool) -> str:
    least, most = exact_duration(values.min(), clock), exact_duration(values.max(), clock)
    return least if least == most else f"between {least} and {most}"


def cost_assumptions(instance: Instance, costs: str) -> list[str]:
    """How `Rules.costs` prices this traffic."""
    if costs == "euro":
        return _in_euros(instance)
    unit = "second" if in_seconds(instance) else "unit of time"
    if costs == "delay":
        return [f"Each {unit} late costs 1, whatever the flight. Being early is free."]
    late, early = (
        _spread(instance.column(rate), clock=False) for rate in ("late_cost", "early_cost")
    )
    stepped = any(flight.late_steps for flight in instance.flights)
    return [
        "Costs are those that came with the traffic, or the reader's defaults, in their own unit. "
        f"Each {unit} late costs {late}, and each {unit} early {early}."
        + " The rate for lateness rises in steps as the delay grows."
        * stepped
    ]


def fuel_assumptions(instance: Instance) -> list[str]:
    """Nothing where times are not seconds, since no fuel is given there."""
    if not in_seconds(instance):
        return []
    airborne, taxiing = (
        listed([f"{kg:g}" for kg in KG_A_MINUTE[operation].values()])
        for operation in (ARRIVAL, DEPARTURE)
    )
    return [
        "Fuel and CO₂ measure the delay, and are not added to the cost. A minute late in the air "
        f"burns {airborne} kg in a regional, a narrow-body and a wide-body aircraft."
        + f" A departure waits taxiing, at {taxiing} kg."
        * instance.has_departures
        + f" A kg of fuel gives {CO2_PER_KG:g} kg of CO₂. The figures are indicative, from "
        "EUROCONTROL's Standard Inputs (CC BY 4.0)."
    ]


def _in_euros(instance: Instance) -> list[str]:
    euros = listed([f"€{each:,}" for each in LISTED_TYPES[TYPICAL].euros])
    minutes = listed([str(delay // 60) for delay in DELAYS])
    sentences = [
        f"Delay is priced in euros by aircraft type: an {TYPICAL} costs {euros} in all after "
        f"{minutes} minutes. Straight lines join those points, and the last rate goes on beyond "
        "them. The figures are indicative: Cook and Tanner's (University of Westminster) for "
        f"{len(LISTED_TYPES)} types, taken second hand.",
        "Another type takes the curve of a listed type of like size, and a flight with only a wake "
        f"category that of a typical one. {_matches(instance)}",
    ]
    if instance.has_departures:
        sentences.append(
            "A departure's delay costs 62/84 of an arrival's: the euros a minute for taxiing and "
            "for arrival management in EUROCONTROL's Standard Inputs (CC BY 4.0)."
        )
    sentences.append("Landing early costs half the first rate, which is our own choice.")
    if not in_seconds(instance):
        sentences.append("This file's times have no known unit, and are priced as seconds.")
    return sentences


def _matches(instance: Instance) -> str:
    counts = dict.fromkeys(("by type", "by a like type", "as typical"), 0)
    own, like, typical = counts
    for flight in instance.flights:
        known = known_type(flight.aircraft_type)
        counts[typical if not known else own if known.designator in LISTED_TYPES else like] += 1
    parts = [f"{counted(number, 'flight')} {how}" for how, number in counts.items() if number]
    return f"Priced here: {listed(parts)}."
