"""Times, closures, pins and lists of numbers as a user types them."""

import re

from alp_core.formats.cells.text import quoted
from alp_core.formats.cells.times import Notation, on_nearest_day
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Closure, Pin

_MOST_NUMBERS = 1_000
_CLOSURE = re.compile(
    r"\s*(?P<runway>[^:\s][^:]*?)\s*:\s*(?P<start>-?.+?)\s*[-–](?!\d+d)\s*(?P<end>.+?)"
    r"(?:\s*:\s*(?P<operation>[A-Za-z][A-Za-z -]*))?",
    re.ASCII,
)


def parse_time(text: str, instance: Instance, near: float | None = None) -> float:
    """A number in the file's unit, or a time of day on the day nearest `near` or the traffic."""
    text, targets = text.strip(), instance.column("target")
    compact = instance.clock and re.fullmatch(r"\d{4}", text)
    try:
        moment = Notation("hhmm" if compact else "seconds", decimal=".").parse(text)
    except ValueError as error:
        raise InputError(f"{error}.") from error
    if moment.day is not None:
        raise InputError(f"Give {quoted(text)} as a time of day, with +1d for the second day.")
    first_day = moment.clock and targets.min() <= moment.seconds <= targets.max()
    if near is None:
        near = moment.seconds if first_day else (targets.min() + targets.max()) / 2
    return on_nearest_day(moment, near)


def make_closure(
    runway: int | str, start: str, end: str, instance: Instance, operation: str | None = None
) -> Closure:
    """An end such as 00:20 after a start of 23:40 is on the next day."""
    begins = parse_time(start, instance)
    ends = parse_time(end, instance, near=begins)
    if ends <= begins:  # either more than half a day later, or a mistake
        later = parse_time(end, instance, near=begins + 43_200)
        ends = later if later // 86_400 == begins // 86_400 else ends
    if ends <= begins:
        raise InputError(f"A closure's end, {quoted(end)}, must be after its start.")
    return Closure(runway, begins, ends, operation)


def parse_span(start: str, end: str, instance: Instance) -> tuple[float | None, float | None]:
    """An end that is left empty is None. With both, days go as in a closure."""
    if start.strip() and end.strip():
        begins = parse_time(start, instance)
        try:
            return begins, make_closure(1, start, end, instance).end
        except InputError:
            return begins, parse_time(end, instance, near=begins)
    first, last = (parse_time(text, instance) if text.strip() else None for text in (start, end))
    return first, last


def parse_closure(text: str, instance: Instance) -> Closure:
    """The runway stays text, here and in a pin: only the airport knows whether 2 is a name."""
    if (match := _CLOSURE.fullmatch(text)) is None:
        raise InputError(f"A closure is RUNWAY:FROM-TO, such as 2:10:00-10:40, not {quoted(text)}.")
    return make_closure(instance=instance, **match.groupdict())


def make_pin(flight: str, runway: int | str | None, time: str, instance: Instance) -> Pin:
    target = instance.flights[instance.index_of.get(flight, 0)].target
    return Pin(flight, runway, parse_time(time, instance, target) if time.strip() else None)


def parse_pin(text: str, instance: Instance) -> Pin:
    match = re.fullmatch(r"(.+)=([^=@]*)(?:@(.*))?", text)
    if match is None:
        raise InputError(f"A pin is ID=RUNWAY@TIME, ID=RUNWAY or ID=@TIME, not {quoted(text)}.")
    return make_pin(match[1].strip(), match[2].strip() or None, match[3] or "", instance)


def parse_mix(text: str) -> dict[str, float]:
    """Shares by wake category, such as "H=20,M=75,L=5"."""
    try:
        pairs = [part.split("=") for part in text.split(",")]
        return {name.strip().upper(): float(share) for name, share in pairs}
    except ValueError as error:
        raise InputError(f"--mix takes shares such as H=20,M=75,L=5, not '{text}'.") from error


def parse_numbers(text: str) -> list[int]:
    """Such as "3", "1-5", "1,2,4" or "20-50:5"."""
    numbers: list[int] = []
    for part in text.replace(" ", "").split(","):
        match = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9})(?::([1-9]\d{0,8}))?)?", part, re.ASCII)
        span = range(0)
        if match is not None:
            span = range(int(match[1]), int(match[2] or match[1]) + 1, int(match[3] or 1))
        if not 0 < len(span) <= _MOST_NUMBERS:
            raise InputError(f"{quoted(text)} is not a list such as 3, 1-5, 1,2,4 or 20-50:5.")
        numbers += span
    return sorted(set(numbers))
