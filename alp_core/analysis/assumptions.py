"""What costs and fuel figures rest on, in sentences, with their sources."""

from alp_core.analysis.decisions import listed
from alp_core.analysis.fuel import CO2_PER_KG, KG_A_MINUTE, in_seconds
from alp_core.analysis.wording import counted
from alp_core.problem.aircraft.names import known_type
from alp_core.problem.fleet import DELAYS, LISTED_TYPES, TYPICAL
from alp_core.problem.instance import Instance
from alp_core.problem.operation import ARRIVAL, DEPARTURE

COST_LABELS = {"file": "The file's own", "euro": "Euros by aircraft type", "delay": "Delay alone"}


def assumptions(instance: Instance, costs: str) -> list[str]:
    return [*cost_assumptions(instance, costs), *fuel_assumptions(instance)]


def cost_assumptions(instance: Instance, costs: str) -> list[str]:
    """How `Rules.costs` prices this traffic."""
    if costs == "euro":
        return _in_euros(instance)
    if costs == "delay":
        unit = "second" if in_seconds(instance) else "unit of time"
        return [f"Each {unit} late costs 1, whatever the flight. Being early is free."]
    stepped = any(flight.late_steps for flight in instance.flights)
    return [
        "Costs are those that came with the traffic, or the reader's defaults, in their own unit."
        + " The rate for lateness rises in steps as the delay grows." * stepped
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
