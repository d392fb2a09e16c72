"""Times, closures, pins and lists of numbers as a user types them."""

import re

from alp_core.formats.cells.text import quoted
from alp_core.formats.cells.times import Notation, on_nearest_day
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Closure, Pin

_MOST_NUMBERS = 1_000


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


def make_closure(runway: int, start: str, end: str, instance: Instance) -> Closure:
    """An end such as 00:20 after a start of 23:40 is on the next day."""
    begins = parse_time(start, instance)
    ends = parse_time(end, instance, near=begins)
    if ends <= begins:  # either more than half a day later, or a mistake
        later = parse_time(end, instance, near=begins + 43_200)
        ends = later if later // 86_400 == begins // 86_400 else ends
    return Closure(runway, begins, ends)


def parse_closure(text: str, instance: Instance) -> Closure:
    match = re.fullmatch(r"\s*(\d{1,3})\s*:\s*(-?.+?)\s*[-–](?!\d+d)\s*(.+)", text, re.ASCII)
    if match is None:
        raise InputError(f"A closure is RUNWAY:FROM-TO, such as 2:10:00-10:40, not {quoted(text)}.")
    return make_closure(int(match[1]), match[2], match[3], instance)


def make_pin(flight: str, runway: int | None, time: str, instance: Instance) -> Pin:
    target = instance.flights[instance.index_of.get(flight, 0)].target
    return Pin(flight, runway, parse_time(time, instance, target) if time.strip() else None)


def parse_pin(text: str, instance: Instance) -> Pin:
    match = re.fullmatch(r"(.+)=\s*(\d{0,3})\s*(?:@(.*))?", text, re.ASCII)
    if match is None:
        raise InputError(f"A pin is ID=RUNWAY@TIME, ID=RUNWAY or ID=@TIME, not {quoted(text)}.")
    return make_pin(match[1].strip(), int(match[2]) if match[2] else None, match[3] or "", instance)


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
