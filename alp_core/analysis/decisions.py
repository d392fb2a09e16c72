"""The rules that a user decided, one by one: how to name each, and how to take it back."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from alp_core.analysis.wording import counted, duration
from alp_core.problem.clock import format_time, plain_number
from alp_core.problem.rules import Closure, Pin, Rules


@dataclass(frozen=True)
class CrossSeparation:
    gap: float


@dataclass(frozen=True)
class ShiftLimit:
    places: int


Decision = Closure | Pin | CrossSeparation | ShiftLimit

_KINDS = {
    Closure: "closure",
    Pin: "pin",
    CrossSeparation: "cross_separation",
    ShiftLimit: "max_shift",
}
_MOST_LISTED = 5
_LONGEST_IN_SECONDS = 300


def decisions_in(rules: Rules) -> list[Decision]:
    decisions: list[Decision] = [*dict.fromkeys(rules.closures), *rules.pins]
    if rules.cross_separation:
        decisions.append(CrossSeparation(rules.cross_separation))
    if rules.max_shift is not None:
        decisions.append(ShiftLimit(rules.max_shift))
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
    )


def as_dict(decision: Decision) -> dict[str, Any]:
    return {"kind": _KINDS[type(decision)], **asdict(decision)}


def phrase(decision: Decision, clock: bool) -> str:
    """As an item in a list of the rules in force."""
    match decision:
        case Closure(runway, start, end):
            since, until = format_time(start, clock), format_time(end, clock)
            return f"runway {runway} closed {since} to {until}"
        case Pin(flight):
            return f"{flight} pinned{_slot(decision, clock)}"
        case CrossSeparation(gap):
            return f"{duration(gap, clock)} between runways"
        case ShiftLimit(places):
            return f"shifts of at most {counted(places, 'place')}"


def noun(decision: Decision, clock: bool) -> str:
    """As the subject of a sentence."""
    match decision:
        case Closure(runway, start, end):
            since, until = format_time(start, clock), format_time(end, clock)
            return f"the closure of runway {runway} from {since} to {until}"
        case Pin(flight):
            return f"the pin of {called(flight)}{_slot(decision, clock)}"
        case CrossSeparation(gap):
            return f"the separation of {exact_duration(gap, clock)} between runways"
        case ShiftLimit(places):
            return f"the shift limit of {counted(places, 'place')}"


def undoing(decision: Decision, clock: bool) -> str:
    """As a command that takes it back."""
    match decision:
        case Closure(runway, start, end):
            since, until = format_time(start, clock), format_time(end, clock)
            return f"reopen runway {runway} from {since} to {until}"
        case Pin(flight):
            return f"unpin {called(flight)}"
        case CrossSeparation():
            return "drop the separation between runways"
        case ShiftLimit():
            return "lift the shift limit"


def called(flight: str) -> str:
    """In a sentence, an id that is a number would read as a count."""
    return f"flight {flight}" if flight.isdigit() else flight


def listed(items: Sequence[str]) -> str:
    if len(items) > _MOST_LISTED:
        items = [*items[: _MOST_LISTED - 1], f"{len(items) - _MOST_LISTED + 1:,} more"]
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))


def exact_duration(length: float, clock: bool) -> str:
    """Unrounded, and a separation in seconds as its table has it."""
    length = plain_number(length)
    if clock and length > _LONGEST_IN_SECONDS and length % 1 == 0:
        return duration(length, clock)
    return format_time(length, clock=False) + " s" * clock


def _slot(pin: Pin, clock: bool) -> str:
    where = "" if pin.runway is None else f" to runway {pin.runway}"
    return where + ("" if pin.time is None else f" at {format_time(pin.time, clock)}")
