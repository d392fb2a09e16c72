"""The answers about closures, in sentences and tables."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from alp_core.analysis.airlines import NO_AIRLINE
from alp_core.analysis.decisions import listed
from alp_core.analysis.diagnosis import cap_command, runways_command, undo_command
from alp_core.analysis.measures import measure
from alp_core.analysis.wording import capitalised, cost_unit, counted, duration, money, verdict
from alp_core.problem.clock import exact_duration, format_time
from alp_core.problem.rules import Closure
from alp_core.problem.scenario import Scenario
from alp_core.what_if.cells import Lasting
from alp_core.what_if.closure.impact import Impact
from alp_core.what_if.closure.timing import Slot, Timing

Records = list[dict[str, Any]]

METHOD_NOTE = (
    "Both plans are the engine's cheapest, whatever the method and objective. They know of the "
    "closure in advance, so flights may go early to beat it. Delay is time after the target."
)
_SLOT_WORDS = {
    "optimal": "Proven",
    "feasible": "Not proven",
    "infeasible": "Nothing fits",
    "unknown": "No plan found",
}


def short_time(time: float, clock: bool) -> str:
    """Without seconds where there are none."""
    text = format_time(time, clock)
    return text[:5] + text[8:] if clock and time % 60 == 0 else text


def closing(closure: Closure, asked: Scenario) -> str:
    """As in "can we close …?"."""
    start, end = (short_time(each, asked.instance.clock) for each in (closure.start, closure.end))
    return f"{_runway(closure, asked)} from {start} to {end}"


def impact_answer(impact: Impact) -> str:
    what = closing(impact.closure, impact.asked)
    if impact.before.status == "infeasible":
        return f"No: nothing fits even without closing {what}. That is proven."
    if impact.possible is False:
        return f"No: if you close {what}, no plan keeps every window and rule. That is proven."
    if impact.possible is None:
        ended = "before it was stopped" if impact.after.stopped else "in the time allowed"
        which = "even without closing" if impact.before.schedule is None else "that closes"
        return f"Not known: no plan {which} {what} was found {ended}, nor a proof that none fits."
    return " ".join(filter(None, [f"Yes, you can close {what}.", _price(impact), _doubt(impact)]))


def impact_details(impact: Impact) -> list[tuple[str, str]]:
    """Each with a label."""
    if impact.hits:
        return [("Who", _who(impact)), ("Queue", _queue(impact))]
    if impact.diagnosis is None:
        return []
    return [("Why", impact.diagnosis.reason), ("Way out", _ways_out(impact))]


def plans_table(impact: Impact) -> Records:
    clock = impact.asked.instance.clock
    return [
        {
            "Plan": name,
            "Status": verdict(result),
            f"Cost{_unit(impact.asked)}": float(result.schedule.cost),
            "Mean delay": Lasting.of(measure(result.schedule).mean_delay, clock),
            "Worst delay": Lasting.of(measure(result.schedule).worst_delay, clock),
        }
        for name, result in (("Without the closure", impact.before), ("With it", impact.after))
        if result.schedule is not None
    ]


def flights_table(impact: Impact) -> Records:
    clock, several = impact.asked.instance.clock, impact.asked.rules.runways > 1
    return [
        {
            "Flight": hit.id,
            f"Extra cost{_unit(impact.asked)}": hit.extra_cost,
            "Extra delay": Lasting.of(hit.extra_delay, clock),
            "Was": format_time(hit.time_before, clock) + f" on {hit.runway_before}" * several,
            "Now": format_time(hit.time, clock) + f" on {hit.runway}" * several,
        }
        for hit in impact.hits
    ]


def airlines_table(impact: Impact) -> Records:
    return [
        {
            "Airline": each.airline or NO_AIRLINE,
            f"Extra cost{_unit(impact.asked)}": each.extra_cost,
            "Extra delay": Lasting.of(each.extra_delay, impact.asked.instance.clock),
            "Flights moved": each.flights,
        }
        for each in impact.airlines
    ]


def timing_answer(timing: Timing, asked: Scenario) -> str:
    works, clock, cheapest = timing.works, asked.instance.clock, timing.cheapest
    what = f"{_runway(works.at(works.starts[0]), asked)} for {_lasting(works.length, clock)}"
    if timing.status == "infeasible":
        return f"There is no time to close {what}: nothing fits even with it open. That is proven."
    if timing.cost is None:
        return f"No plan was found even without closing {what}, nor a proof that none fits."
    if not cheapest and timing.proven:
        return f"Nothing fits if you close {what}, at any start tried. Try a shorter closure."
    if not cheapest:
        return f"No time has been found{' so far' * (not timing.complete)} to close {what}."
    best, found = cheapest[0], "" if timing.proven else " found" if timing.complete else " so far"
    when = f"from {short_time(best.start, clock)} to {short_time(best.end, clock)}"
    if len(cheapest) > 1:
        when = f"a start {_starts(cheapest, timing, clock)}"
    extra = best.extra_cost or 0.0
    price = _more(extra, timing.cost, asked) if extra > 0 else "nothing more"
    tried = f"Of {counted(len(timing.slots), 'start')} tried"
    sentences = [f"{tried}, the cheapest time{found} to close {what} is {when}. It costs {price}."]
    dearest = max(timing.slots, key=lambda each: each.extra_cost or 0.0)
    if dearest.extra_cost and dearest not in cheapest:
        at, cost = short_time(dearest.start, clock), _money(dearest.extra_cost, asked)
        at_most = "up to " * (dearest.status != "optimal")
        sentences.append(f"The dearest start, {at}, costs {at_most}{cost} more.")
    if unfit := [each for each in timing.slots if each.status == "infeasible"]:
        sentences.append(f"Nothing fits with a start {_starts(unfit, timing, clock)}.")
    if timing.complete and timing.contenders:
        sentences.append(f"{counted(len(timing.contenders), 'unproven start')} might cost less.")
    if timing.status != "optimal":
        sentences.append("The plan without the closure is itself not proven best.")
    return " ".join(sentences)


def starts_note(timing: Timing, clock: bool) -> str:
    works = timing.works
    first, last = (short_time(works.starts[end], clock) for end in (0, -1))
    if len(works.starts) == 1:
        return f"Only a start at {first} is tried."
    return f"Starts are tried from {first} to {last}, {_lasting(works.step, clock)} apart."


def curve_note(timing: Timing, clock: bool) -> str:
    doubt = " An open dot is the cheapest plan found, and its whisker reaches down to the bound."
    unproven = any(each.status == "feasible" for each in timing.slots)
    return starts_note(timing, clock) + doubt * unproven


def timing_table(timing: Timing, asked: Scenario) -> Records:
    clock = asked.instance.clock
    return [
        {
            "From": short_time(slot.start, clock),
            "To": short_time(slot.end, clock),
            f"Extra cost{_unit(asked)}": slot.extra_cost and float(slot.extra_cost),
            "Extra delay": None
            if slot.extra_delay is None
            else Lasting.of(slot.extra_delay, clock),
            "Flights moved": slot.flights_hit,
            "Status": _SLOT_WORDS[slot.status],
        }
        for slot in timing.slots
    ]


def _runway(closure: Closure, asked: Scenario) -> str:
    only = f" to {closure.operation}s" * bool(closure.operation)
    (numbered,) = replace(asked.rules, closures=(closure,)).closures
    return f"runway {asked.rules.runway_name(numbered.runway)}{only}"


def _lasting(length: float, clock: bool) -> str:
    """Among flights and times that are numbers too, a bare one would say nothing."""
    return duration(length, clock) + f" time unit{'s' * (length != 1)}" * (not clock)


def _money(cost: float, asked: Scenario) -> str:
    return money(cost, asked.rules.costs, asked.instance.clock)


def _more(extra: float, without: float, asked: Scenario) -> str:
    """An unproven plan without the closure may be the dearer one."""
    way = "more (on top of" if extra > 0 else "less (than"
    unit = "" if _unit(asked) else ", in the file's own unit"
    return f"{_money(abs(extra), asked)} {way} {_money(without, asked)}{unit})"


def _unit(asked: Scenario) -> str:
    return cost_unit(asked.rules.costs, asked.instance.clock)


def _price(impact: Impact) -> str:
    before, after, clock = (
        impact.before.schedule,
        impact.after.schedule,
        impact.asked.instance.clock,
    )
    if before is None or after is None or not impact.hits:
        return f"No flight has to move, so it costs nothing.{_outside_the_traffic(impact)}"
    extra, delay = impact.extra_cost or 0.0, impact.extra_delay or 0.0
    cost = _more(extra, before.cost, impact.asked)
    added = f"{'adds' if delay > 0 else 'saves'} {_lasting(abs(delay), clock)} of delay in all"
    was, now = (duration(measure(plan).worst_delay, clock) for plan in (before, after))
    worst = f"stays at {now}" if was == now else f"goes from {was} to {now}"
    return (
        f"It costs {cost if extra else 'nothing more'} and {added if delay else 'adds no delay'}. "
        f"The worst delay {worst}."
    )


def _outside_the_traffic(impact: Impact) -> str:
    """Which is more often a slip than a question."""
    traffic, closure = impact.asked.instance, impact.closure
    first, last = (float(end(traffic.column("target"))) for end in (min, max))
    span = f"{short_time(first, traffic.clock)} to {short_time(last, traffic.clock)}"
    return f" The targets only run from {span}." * (closure.end < first or last < closure.start)


def _doubt(impact: Impact) -> str:
    if impact.proven or (between := impact.extra_cost_range) is None:
        return ""
    which = "Neither plan is"
    if "optimal" in (impact.before.status, impact.after.status):
        which = f"The plan with{'out' * (impact.after.status == 'optimal')} the closure is not"
    least, most = (_money(each, impact.asked) for each in between)
    return f"{which} proven best: the true extra cost is between {least} and {most}."


def _who(impact: Impact) -> str:
    hits, clock = impact.hits, impact.asked.instance.clock
    counts = {
        "later": sum(hit.time > hit.time_before for hit in hits),
        "earlier": sum(hit.time < hit.time_before for hit in hits),
        "only to another runway": sum(hit.time == hit.time_before for hit in hits),
    }
    how = listed([f"{count:,} {way}" for way, count in counts.items() if count])
    sentences = [f"{counted(len(hits), 'flight')} move{'s' * (len(hits) == 1)}: {how}."]
    if (worst := max(hits, key=lambda hit: hit.extra_delay)).extra_delay > 0:
        sentences.append(f"Flight {worst.id} loses most, {_lasting(worst.extra_delay, clock)}.")
    named = [each for each in impact.airlines if each.airline and each.extra_cost > 0]
    if len(named) > 1:
        most = named[0]
        cost, flights = _money(most.extra_cost, impact.asked), counted(most.flights, "flight")
        sentences.append(f"Of the airlines, {most.airline} pays most: {cost} on {flights}.")
    return " ".join(sentences)


def _queue(impact: Impact) -> str:
    cleared, clock = impact.cleared_at, impact.asked.instance.clock
    if cleared is None:
        return "No queue forms."
    if cleared <= impact.closure.end:
        return "No queue is left when the runway reopens."
    after = _lasting(cleared - impact.closure.end, clock)
    return f"The queue has cleared at {short_time(cleared, clock)}, {after} after reopening."


def _ways_out(impact: Impact) -> str:
    """Only those that keep the closure, or a part of it."""
    found, rules, clock = impact.diagnosis, impact.rules, impact.asked.instance.clock
    assert found is not None
    ways = []
    if (longest := impact.longest) is not None:
        length = _lasting(longest.end - longest.start, clock)
        ways.append(f"reopen at {short_time(longest.end, clock)}, after {length}")
    if found.cap_needed is not None:
        ways.append(cap_command(found.cap_needed, clock))
    ways += [
        undo_command(undo, clock, rules)
        for undo in found.undo
        if impact.closure not in undo.decisions
    ]
    if found.holding_needed is not None:
        ways.append(
            f"allow every flight {exact_duration(found.holding_needed, clock)} more holding"
        )
    if found.runways_needed is not None:
        ways.append(runways_command(found.runways_needed, rules))
    return f"{capitalised('. Or '.join(ways))}." if ways else "None was found for this time."


def _starts(slots: Sequence[Slot], timing: Timing, clock: bool) -> str:
    """Neighbours among those tried make one span."""
    chosen, spans = set(slots), []
    for is_chosen, run in groupby(timing.slots, key=chosen.__contains__):
        times = [short_time(each.start, clock) for each in run]
        if is_chosen:
            spans.append(f"at {times[0]}" if len(times) == 1 else f"from {times[0]} to {times[-1]}")
    shown, more = spans[:4], len(spans) - 4
    shown += [f"at {counted(more, 'other time')}"] * (more > 0)
    return " or ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))
