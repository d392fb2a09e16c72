"""What the host of a dashboard sets in the environment."""

import math
import os
from typing import NamedTuple

from alp_core.problem.errors import InputError

RELOAD_SECONDS = 8.0


class Hosting(NamedTuple):
    solves: int | None  # at once; None leaves it to the number of cores
    reload_seconds: float


def read_hosting() -> Hosting:
    solves = _number("ALP_SOLVES", 0, "a whole number, such as 4", whole=True)
    reload_seconds = _number("ALP_RELOAD_SECONDS", RELOAD_SECONDS, "a number of seconds, such as 8")
    return Hosting(int(solves) or None, reload_seconds)


def _number(name: str, default: float, wanted: str, whole: bool = False) -> float:
    text = os.environ.get(name, "").strip()
    try:
        number = float(text or default)
    except ValueError:
        number = math.nan
    if not 0 <= number < math.inf or (whole and not number.is_integer()):
        raise InputError(f'{name} must be {wanted}, not "{text}".')
    return number
