"""The cell that lists a flight's permitted runways, by number or by name."""

import re
from collections.abc import Iterable, Sequence

from alp_core.formats.cells.text import quoted, revived
from alp_core.problem.airport import Airport, Runway
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_RUNWAYS

_BARE = r"""[^\s,;|/+&."'\[\]()]+"""
_PART = re.compile(rf""""([^"]+)"|'([^']+)'|({_BARE})(?:\.0\b)?""")
_DESIGNATOR = re.compile(r"(0?[1-9]|[12]\d|3[0-6])[LCR]?", re.ASCII | re.IGNORECASE)
_NUMBERS = tuple(str(number + 1) for number in range(MAX_RUNWAYS))
_ALL = ("all", "any", "*")


def parse_runways(cell: str) -> tuple[str, ...] | None:
    """None is all. A name with a space or a slash in it stands in quotes. Raises ValueError."""
    if cell.lower() in _ALL:
        return None
    names: list[str] = []
    for double, single, bare in _PART.findall(revived(cell)):
        if span := re.fullmatch(r"(\d\d?)-(\d\d?)", bare, re.ASCII):
            first, last = map(int, span.groups())
            if not 1 <= first <= last <= MAX_RUNWAYS:
                raise ValueError(f"{quoted(bare)} is not a range of runways within 1-{MAX_RUNWAYS}")
            names += _NUMBERS[first - 1 : last]
        else:
            names.append(double or single or bare)
    if not names or not all(any(char.isalnum() and char != "0" for char in n) for n in names):
        raise ValueError(f"{quoted(cell)} is not a list of runways, such as 1 2 or 27L 27R")
    return tuple(dict.fromkeys(names))


def numbered(column: Sequence[tuple[str, ...] | None]) -> list[tuple[int | str, ...] | None]:
    """A column of nothing but 1 to 10 holds numbers. Any other stays text, such as "09"."""
    if all(name in _NUMBERS for names in column for name in names or ()):
        return [names and tuple(sorted(map(int, names))) for names in column]
    return list(column)


def runways_cell(runways: Iterable[int | str]) -> str:
    """What `parse_runways` reads back."""

    def written(name: str) -> str:
        if re.fullmatch(_BARE, name) and "-" not in name and name.lower() not in _ALL:
            return name
        return f"'{name}'" if '"' in name else f'"{name}"'

    return " ".join(written(str(runway)) for runway in runways)


def airport_named_by(instance: Instance) -> Airport | None:
    """Mixed, independent runways for traffic that lists its own as 27L and 27R, or 14 and 28."""
    names = {str(name).upper() for flight in instance.flights for name in flight.runways or ()}
    could_be_numbers = all(name.lstrip("0") in _NUMBERS for name in names)
    if could_be_numbers or len(names) > MAX_RUNWAYS or not all(map(_DESIGNATOR.fullmatch, names)):
        return None
    return Airport(tuple(map(Runway, sorted(names, key=_left_to_right))))


def _left_to_right(designator: str) -> tuple[int, int, str]:
    return int(designator.rstrip("LCR")), "LCR".find(designator[-1]), designator
