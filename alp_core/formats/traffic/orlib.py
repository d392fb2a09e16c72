"""OR-Library airland files: `n freeze`, then `appearance E T L g h` and n separations each."""

import re

import numpy as np

from alp_core.formats.cells.numbers import parse_numbers_in
from alp_core.formats.cells.text import quoted
from alp_core.problem.arrays import Floats
from alp_core.problem.clock import format_time
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Flight, Instance
from alp_core.problem.limits import MAX_MATRIX_FLIGHTS
from alp_core.problem.separation import SeparationMatrix

_FIELDS = 6
_COMMENT = re.compile(r"^[ \t]*#.*$", re.MULTILINE)
_OPENING = re.compile(r"\s*[+-]?\d[\d.e+]*(?:\s+[+-]?\d[\d.]*(?:\s|$)|\s*$)", re.ASCII)


def is_orlib(text: str) -> bool:
    return bool(_OPENING.match(_COMMENT.sub("", text[:10_000])))


def parse_orlib(text: str) -> Instance:
    _refuse_look_alikes(text)
    numbers = orlib_numbers(text)
    count = int(numbers[0])
    rows = numbers[2:].reshape(count, count + _FIELDS)
    flights = tuple(
        Flight(str(place + 1), earliest, target, latest, early, late, appearance=appearance)
        for place, (appearance, earliest, target, latest, early, late) in enumerate(
            rows[:, :_FIELDS].tolist()
        )
    )
    return Instance(flights, SeparationMatrix(rows[:, _FIELDS:]), freeze=float(numbers[1]))


def _refuse_look_alikes(text: str) -> None:
    lines = [line.split() for line in text[:200_000].splitlines() if line.strip()]
    if len(lines[0]) == 3 and all(word.isdecimal() and len(word) < 6 for word in lines[0]):
        flights, classes = int(lines[0][0]), int(lines[0][1])
        if list(map(len, lines[1:])) == [3] * flights + [classes] * classes:
            raise InputError(
                "This is a benchmark case of the form 'flights classes runways', which is not "
                "read. Write its rows under the header target,latest,wake, and its matrix as a "
                "separation file."
            )


def orlib_numbers(text: str) -> Floats:
    """All the numbers, after checking that there are as many as the first one promises."""
    text = _COMMENT.sub("", text)
    count = _count(text)
    expected = 2 + count * (count + _FIELDS)
    words = text.split(maxsplit=expected)
    surplus = words.pop() if len(words) > expected else None
    values, faults = parse_numbers_in(set(words))
    if faults:
        place = next(place for place, word in enumerate(words) if word in faults)
        flight = f", in flight {(place - 2) // (count + _FIELDS) + 1}" if place >= 2 else ""
        raise InputError(f"Line {_line_of(text, place)}{flight}: {faults[words[place]]}.")
    if len(words) < expected:
        flight_number, has = divmod(max(0, len(words) - 2), count + _FIELDS)
        raise InputError(
            f"The file ends too soon, at line {_line_of(text, len(words) - 1)}: flight "
            f"{flight_number + 1} of {count} has {has} of its {count + _FIELDS} numbers."
        )
    if surplus is not None:
        raise InputError(
            f"Line {_line_of(text, expected)}: {quoted(surplus.split(maxsplit=1)[0])} comes after "
            f"the last of the {count} flights that line {_line_of(text, 0)} announces."
        )
    return np.fromiter(map(values.__getitem__, words), dtype=np.float64, count=expected)


def _count(text: str) -> int:
    first = (text.split(maxsplit=1) or [""])[0]
    if not re.fullmatch(r"\+?0*[1-9]\d{0,30}(\.0*)?", first, re.ASCII):
        raise InputError(
            f"Line {_line_of(text, 0)}: the number of flights must be a whole number above 0, "
            f"not {quoted(first)}."
        )
    if (count := int(first.partition(".")[0])) > MAX_MATRIX_FLIGHTS:
        raise InputError(
            f"Line {_line_of(text, 0)} announces {count:,} flights; a file with a full "
            f"separation matrix holds at most {MAX_MATRIX_FLIGHTS:,}."
        )
    return count


def _line_of(text: str, word: int) -> int:
    number = 0
    for number, line in enumerate(text.split("\n"), start=1):  # noqa: B007
        word -= len(line.split())
        if word < 0:
            break
    return number


def to_orlib(instance: Instance) -> str:
    SeparationMatrix.require_size(len(instance))
    for lost, present in (
        ("departures", instance.has_departures),
        ("stepped costs", any(flight.late_steps for flight in instance.flights)),
    ):
        if present:
            raise InputError(f"OR-Library's format cannot hold {lost}. Write .csv or .xlsx.")
    class_of, minima = instance.separation_classes
    gaps = [[format_time(gap, clock=False) for gap in row] for row in minima.tolist()]
    lines = [f"{len(instance)} 0"]
    for leader, flight in zip(class_of, instance.flights, strict=True):
        appearance = flight.target if flight.appearance is None else flight.appearance
        times = (appearance, flight.earliest, flight.target, flight.latest)
        costs = f"{flight.early_cost:g} {flight.late_cost:g}"
        lines.append(f"{' '.join(format_time(time, clock=False) for time in times)} {costs}")
        lines.append(" ".join(gaps[leader][follower] for follower in class_of))
    return "\n".join(lines) + "\n"
