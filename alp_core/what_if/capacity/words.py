"""The envelope as a table, as the sentences that answer its question, and what it rests on."""

import math
from typing import Any

from alp_core.analysis.decisions import listed
from alp_core.analysis.wording import counted
from alp_core.problem.instance import Instance
from alp_core.problem.operation import ARRIVAL, DEPARTURE
from alp_core.problem.rules import Rules
from alp_core.what_if.capacity.envelope import Capacity, Envelope
from alp_core.what_if.capacity.hours import Hour, busiest_hour, clock_hours


def capacity_table(envelope: Envelope) -> list[dict[str, Any]]:
    return [
        {
            "Arrivals (%)": round(100 * point.arrival_share),
            "FCFS (an hour)": round(point.fcfs, 2),
            "FCFS is": "exact" if point.fcfs_exact else "estimated",
            "Best order (an hour)": round(point.best, 2),
            "Gain (%)": round(100 * (point.best / point.fcfs - 1), 2) if point.fcfs else None,
        }
        for point in envelope.points
    ]


def capacity_answer(envelope: Envelope, rules: Rules, traffic: Instance | None = None) -> str:
    """What the runways take, and which of the traffic's hours ask for more."""
    take = "The runway takes" if rules.runways == 1 else f"The {rules.runways} runways take"
    first, last = envelope.points[0], envelope.points[-1]
    share = 0.5 if traffic is None else 1 - float(traffic.departs.mean())
    if first is last:
        sentences = [f"{take} {_rates(last, 'arrivals' if last.arrival_share else 'departures')}."]
    elif envelope.segregated:
        sentences = [
            f"{take} {_rates(last, 'arrivals')}, and beside them {_rates(first, 'departures')}."
        ]
    elif traffic is not None and 0 < share < 1:
        whose = f"With {share:.0%} arrivals, as in this traffic"
        sentences = [f"{whose}, {take.lower()} {_rates(_at(envelope, share), 'movements')}."]
    else:
        half = _rates(_at(envelope, 0.5), "movements")
        sentences = [
            f"{take} {_rates(last, 'arrivals')}.",
            f"With as many departures as arrivals, that is {half}.",
        ]
    if traffic is not None:
        sentences.append(_verdict(clock_hours(traffic, envelope), busiest_hour(traffic, envelope)))
    if not envelope.fleet.instance.clock:
        sentences.append("An hour is taken as 3,600 of the file's time units.")
    return " ".join(sentences)


def demand_of(hour: Hour) -> str:
    counts = ((hour.arrivals, ARRIVAL), (hour.departures, DEPARTURE))
    return " and ".join(counted(number, noun) for number, noun in counts if number)


def capacity_notes(envelope: Envelope, rules: Rules) -> list[str]:
    """What was assumed, and what is exact."""
    fleet, exact = envelope.fleet, [point.fcfs_exact for point in envelope.points]
    mixes = {
        operation: ", ".join(f"{wake} {share:.3g}%" for wake, share in shares.items())
        for operation in (ARRIVAL, DEPARTURE)
        if (shares := fleet.mix(operation))
    }
    mix = "; ".join(f"{operation}s {each}" for operation, each in mixes.items())
    mix = mixes.popitem()[1] if len(set(mixes.values())) == 1 else mix or "that of the traffic"
    fcfs = "exact" if all(exact) else f"{'in part ' * any(exact)}estimated from long random queues"
    notes = [
        f"The queue never ends, and comes in random order. Its fleet mix: {mix}.",
        f"FCFS is {fcfs}. The best order is an estimate: the best found for one long random queue, "
        f"with no flight moved more than {counted(envelope.max_shift, 'place')} in it.",
    ]
    if rules.closures or rules.pins or rules.max_delay is not None:
        notes.append("Closures, pins and the cap on delay are about set times, and are left out.")
    if not all(point.fcfs for point in envelope.points):
        notes.append("Capacity is 0 where some of the flights have no runway that takes them.")
    return notes


def _at(envelope: Envelope, share: float) -> Capacity:
    fcfs, best = (1 / float(envelope.load(order, share, 1 - share)) for order in ("fcfs", "best"))
    return Capacity(share, fcfs, best, False)


def _rates(point: Capacity, noun: str) -> str:
    fcfs, best = f"{point.fcfs:,.1f}", f"{point.best:,.1f}"
    if not point.fcfs:
        return f"no steady stream of these {noun}"
    if fcfs == best:
        return f"{fcfs} {noun} an hour, and reordering adds nothing"
    return f"{fcfs} {noun} an hour under FCFS and {best} in the best order"


def _verdict(hours: list[Hour], busiest: Hour) -> str:
    rush = f"busiest 60 minutes, from {busiest.label}, have {demand_of(busiest)}"
    if math.isfinite(busiest.fcfs_load):
        rush += f": {busiest.fcfs_load:.0%} of what FCFS can take"
    if not busiest.beyond_fcfs:
        return f"No hour asks for more. The {rush}."
    if any(hour.beyond_fcfs for hour in hours):
        return f"{_hours_beyond(hours)} The {rush}."
    outcome = "more than the best order can" if busiest.beyond_best else "the best order keeps up"
    return f"Every clock hour fits, but a rush between two does not. The {rush}, and {outcome}."


def _hours_beyond(hours: list[Hour]) -> str:
    beyond = [hour.label for hour in hours if hour.beyond_fcfs]
    hopeless = [hour.label for hour in hours if hour.beyond_best]
    ask = "asks" if len(beyond) == 1 else "ask"
    opening = f"{len(beyond)} of {counted(len(hours), 'hour')} {ask} for more than FCFS can take"
    opening += f" (from {listed(beyond)})"
    if not hopeless:
        return f"{opening}, but the best order keeps up."
    if hopeless == beyond:
        return f"{opening}, and more than the best order can, so a queue builds."
    return f"{opening}; from {listed(hopeless)}, a queue builds even in the best order."
