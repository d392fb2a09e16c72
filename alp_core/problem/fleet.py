"""The aircraft types whose delay has a published cost, and which of them a flight is most like."""

import math
from functools import cache
from typing import NamedTuple

from alp_core.problem.aircraft.names import known_type
from alp_core.problem.aircraft.types import TYPES, AircraftType


class ListedType(NamedTuple):
    size: str  # "regional", "narrow-body" or "wide-body"
    euros: tuple[int, ...]  # the whole cost of each of DELAYS


DELAYS = (300, 900, 1_800, 3_600)

# The euros are Cook and Tanner's (University of Westminster), for arrival delay.
LISTED_TYPES = {
    "AT43": ListedType("regional", (70, 290, 830, 3_030)),
    "AT72": ListedType("regional", (90, 370, 1_090, 4_130)),
    "E190": ListedType("regional", (180, 690, 1_880, 6_600)),
    "B735": ListedType("narrow-body", (180, 740, 2_090, 7_680)),
    "B733": ListedType("narrow-body", (210, 850, 2_400, 8_710)),
    "B734": ListedType("narrow-body", (250, 980, 2_730, 9_910)),
    "A319": ListedType("narrow-body", (220, 890, 2_510, 9_130)),
    "A320": ListedType("narrow-body", (250, 1_000, 2_820, 10_370)),
    "B738": ListedType("narrow-body", (250, 1_020, 2_910, 10_790)),
    "A321": ListedType("narrow-body", (280, 1_130, 3_260, 12_210)),
    "B752": ListedType("narrow-body", (290, 1_180, 3_420, 12_880)),
    "B763": ListedType("wide-body", (480, 1_830, 5_070, 18_510)),
    "A332": ListedType("wide-body", (470, 1_840, 5_250, 19_880)),
    "B744": ListedType("wide-body", (710, 2_760, 7_780, 29_000)),
}
TYPICAL_OF_CATEGORY = {
    **dict.fromkeys(("J", "A", "SUPER"), "B744"),
    **dict.fromkeys(("H", "B", "HEAVY"), "A332"),
    "C": "B763",
    **dict.fromkeys(("M", "D", "MEDIUM"), "A320"),
    "E": "E190",
    **dict.fromkeys(("L", "F", "LIGHT"), "AT43"),
}
TYPICAL = "A320"

_MOST_REGIONAL_TONNES = 53


def listed_type(aircraft_type: str | None, wake: str | None) -> str:
    """By the type if that is known, and else by the category."""
    if known := known_type(aircraft_type):
        return _most_like(known)
    return TYPICAL_OF_CATEGORY.get((wake or "").upper(), TYPICAL)


@cache
def _most_like(known: AircraftType) -> str:
    """The listed type of its size that is nearest in weight, and of its maker if two are near."""

    def distance(name: str) -> float:
        other_maker = name[0] != known.designator[0]
        return abs(math.log(TYPES[name].tonnes / known.tonnes)) + 0.05 * other_maker

    size = "regional" if known.tonnes <= _MOST_REGIONAL_TONNES else "narrow-body"
    size = size if known.icao in "ML" else "wide-body"
    return min((name for name, listed in LISTED_TYPES.items() if listed.size == size), key=distance)
