"""The rules that a user decided, one by one: how to name each, and how to take it back."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import product
from typing import Any

from alp_core.analysis.wording import counted, duration
from alp_core.problem.airport import Across, Airport, Dependency, Runway
from alp_core.problem.clock import exact_duration, format_time
from alp_core.problem.instance import Instance
from alp_core.problem.operation import OPERATIONS
from alp_core.problem.rules import Closure, Pin, Rules


@dataclass(frozen=True)
class CrossSeparation:
    gap: float


@dataclass(frozen=True)
class ShiftLimit:
    places: int


@dataclass(frozen=True)
class Buffer:
    gap: float


@dataclass(frozen=True)
class LandingRate:
    rate: float


@dataclass(frozen=True)
class DelayCap:
    delay: float


@dataclass(frozen=True)
class RunwayUse:
    runway_name: str
    use: str


@dataclass(frozen=True)
class Bar:
    runway_name: str
    categories: tuple[str, ...]


Rule = Closure | Pin | CrossSeparation | ShiftLimit | Buffer | LandingRate | DelayCap
Decision = Rule | Dependency | RunwayUse | Bar

_KINDS = {
    Closure: "closure",
    Pin: "pin",
    CrossSeparation: "cross_separation",
    ShiftLimit: "max_shift",
    Buffer: "buffer",
    LandingRate: "rate",
    DelayCap: "max_delay",
    Dependency: "dependency",
    RunwayUse: "use",
    Bar: "not_for",
}
_EDITED = " (edited)"
_MOST_LISTED = 5
_NUMBERED = Rules()


def decisions_in(rules: Rules, instance: Instance) -> list[Decision]:
    """The rules, and those parts of the layout that bear on this traffic.

    The layout comes first, since a diagnosis blames the later of two if it has the choice.
    """
    runways = rules.layout.runways
    operations = {flight.operation for flight in instance.flights}
    categories = {flight.wake for flight in instance.flights}
    return [
        *(each for each in rules.layout.dependencies if gaps_between(each, operations)),
        *(Bar(each.name, each.not_for) for each in runways if categories & set(each.not_for)),
        *(
            RunwayUse(each.name, each.use)
            for each in runways
            if not all(map(each.serves, operations))
        ),
        *rules_in(rules),
    ]


def gaps_between(dependency: Dependency, operations: set[str]) -> dict[tuple[str, ...], Across]:
    """Those above zero, by the leader's and the follower's operation."""
    gaps = zip(product(OPERATIONS, repeat=2), dependency.gaps, strict=True)
    return {pair: gap for pair, gap in gaps if gap and set(pair) <= operations}


def rules_in(rules: Rules) -> list[Rule]:
    """The decisions that are not the layout of the runways."""
    decisions: list[Rule] = [*dict.fromkeys(rules.closures), *rules.pins]
    if rules.cross_separation:
        decisions.append(CrossSeparation(rules.cross_separation))
    if rules.max_shift is not None:
        decisions.append(ShiftLimit(rules.max_shift))
    if rules.layout.buffer:
        decisions.append(Buffer(rules.layout.buffer))
    if rules.layout.rate is not None:
        decisions.append(LandingRate(rules.layout.rate))
    if rules.max_delay is not None:
        decisions.append(DelayCap(rules.max_delay))
    return decisions


def without(rules: Rules, decisions: Iterable[Decision]) -> Rules:
    gone = set(decisions)
    kinds = set(map(type, gone))
    return replace(
        rules,
        closures=tuple(closure for closure in rules.closures if closure not in gone),
        pins=tuple(pin for pin in rules.pins if pin not in gone),
        cross_separation=0.0 if CrossSeparation in kinds else rules.cross_separation,
        max_shift=None if ShiftLimit in kinds else rules.max_shift,
        buffer=None if Buffer in kinds else rules.buffer,
        rate=None if LandingRate in kinds else rules.rate,
        max_delay=None if DelayCap in kinds else rules.max_delay,
        airport=rules.airport and _airport_without(rules.airport, gone),
    )


def _airport_without(airport: Airport, gone: set[Decision]) -> Airport:
    kinds = set(map(type, gone))
    runways = tuple(
        Runway(
            each.name,
            "mixed" if RunwayUse(each.name, each.use) in gone else each.use,
            () if Bar(each.name, each.not_for) in gone else each.not_for,
        )
        for each in airport.runways
    )
    dependencies = tuple(each for each in airport.dependencies if each not in gone)
    # "Segregated parallels" would be a false name for two mixed runways.
    changed = airport.name and (runways, dependencies) != (airport.runways, airport.dependencies)
    return Airport(
        runways,
        dependencies,
        airport.name.removesuffix(_EDITED) + _EDITED if changed else airport.name,
        0.0 if Buffer in kinds else airport.buffer,
        None if LandingRate in kinds else airport.rate,
    )


def as_dict(decision: Decision) -> dict[str, Any]:
    return {"kind": _KINDS[type(decision)], **asdict(decision)}


def phrase(decision: Rule, clock: bool, rules: Rules = _NUMBERED) -> str:
    """As an item in a list of the rules in force. `rules` names runways that go by number."""
    match decision:
        case Closure(runway, start, end, operation):
            since, until = format_time(start, clock), format_time(end, clock)
            to = f" to {operation}s from" if operation else ""
            return f"runway {rules.runway_name(runway)} closed{to} {since} to {until}"
        case Pin(flight):
            return f"{flight} pinned{_slot(decision, clock, rules)}"
        case CrossSeparation(gap):
            return f"{duration(gap, clock)} between runways"
        case ShiftLimit(places):
            return f"shifts of at most {counted(places, 'place')}"
        case Buffer(gap):
            return f"a buffer of {exact_duration(gap, clock)}"
        case LandingRate(rate):
            return f"at most {rate:g} landings an hour on a runway"
        case DelayCap(delay):
            return f"delays of at most {exact_duration(delay, clock)}"


def noun(decision: Decision, clock: bool, rules: Rules) -> str:
    """As the subject of a sentence."""
    match decision:
        case Closure():
            return f"the closure of {_spell(decision, clock, rules)}"
        case Pin(flight):
            return f"the pin of {called(flight)}{_slot(decision, clock, rules)}"
        case CrossSeparation(gap):
            return f"the separation of {exact_duration(gap, clock)} between runways"
        case ShiftLimit(places):
            return f"the shift limit of {counted(places, 'place')}"
        case Buffer(gap):
            return f"the buffer of {exact_duration(gap, clock)}"
        case LandingRate(rate):
            return f"the landing rate of {rate:g} an hour"
        case DelayCap(delay):
            return f"the cap on delay of {exact_duration(delay, clock)}"
        case Dependency(runways):
            return f"the dependency between runways {listed(runways)}"
        case RunwayUse(name, use):
            return f"the use of runway {name} for {use} only"
        case Bar(name, categories):
            return f"the bar on {_categories(categories)} on runway {name}"


def undoing(decision: Decision, clock: bool, rules: Rules) -> str:
    """As a command that takes it back."""
    match decision:
        case Closure():
            return f"reopen {_spell(decision, clock, rules)}"
        case Pin(flight):
            return f"unpin {called(flight)}"
        case CrossSeparation():
            return "drop the separation between runways"
        case ShiftLimit():
            return "lift the shift limit"
        case Buffer():
            return "drop the buffer"
        case LandingRate():
            return "lift the landing rate"
        case DelayCap():
            return "lift the cap on delay"
        case Dependency(runways):
            return f"drop the dependency between runways {listed(runways)}"
        case RunwayUse(name, use):
            return f"open runway {name} to {'departures' if use == 'arrivals' else 'arrivals'}"
        case Bar(name, categories):
            return f"open runway {name} to {_categories(categories)}"


def called(flight: str) -> str:
    """In a sentence, an id that is a number would read as a count."""
    return f"flight {flight}" if flight.isdigit() else flight


def listed(items: Sequence[str]) -> str:
    if len(items) > _MOST_LISTED:
        items = [*items[: _MOST_LISTED - 1], f"{len(items) - _MOST_LISTED + 1:,} more"]
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))


def _categories(categories: Sequence[str]) -> str:
    return f"{'category' if len(categories) == 1 else 'categories'} {listed(categories)}"


def _spell(closure: Closure, clock: bool, rules: Rules) -> str:
    since, until = format_time(closure.start, clock), format_time(closure.end, clock)
    to = f" to {closure.operation}s" if closure.operation else ""
    return f"runway {rules.runway_name(closure.runway)}{to} from {since} to {until}"


def _slot(pin: Pin, clock: bool, rules: Rules) -> str:
    where = "" if pin.runway is None else f" to runway {rules.runway_name(pin.runway)}"
    return where + ("" if pin.time is None else f" at {format_time(pin.time, clock)}")
