"""The aircraft types whose delay has a published cost, and which of them a flight is most like."""

from typing import NamedTuple


class ListedType(NamedTuple):
    size: str  # "regional", "narrow-body" or "wide-body"
    euros: tuple[int, ...]  # the whole cost of each of DELAYS
    stands_for: str  # other types of like take-off weight


DELAYS = (300, 900, 1_800, 3_600)

# The euros are Cook and Tanner's (University of Westminster), for arrival delay.
LISTED_TYPES = {
    "AT43": ListedType(
        "regional",
        (70, 290, 830, 3_030),
        "AT44 AT45 AT46 B190 C560 C56X C650 C680 CL30 CL35 D328 DH8A DH8B DH8C E120 E135 F2TH FA50 "
        "H25B JS41 LJ35 LJ45 LJ60 SF34",
    ),
    "AT72": ListedType(
        "regional",
        (90, 370, 1_090, 4_130),
        "AT73 AT75 AT76 CL60 CRJ1 CRJ2 CRJ7 DH8D E145 F50 F900 FA7X FA8X GLF4 SB20",
    ),
    "E190": ListedType(
        "regional",
        (180, 690, 1_880, 6_600),
        "B461 B462 B463 CRJ9 CRJX E170 E175 E195 E75L E75S F100 F70 GL5T GLEX GLF5 GLF6 RJ1H RJ85 "
        "SU95",
    ),
    "B735": ListedType("narrow-body", (180, 740, 2_090, 7_680), "B712 B732 E290"),
    "B733": ListedType("narrow-body", (210, 850, 2_400, 8_710), "A318 AN12 B736 BCS1 E295"),
    "B734": ListedType("narrow-body", (250, 980, 2_730, 9_910), "MD81 MD82 MD83 MD87 MD88 MD90"),
    "A319": ListedType("narrow-body", (220, 890, 2_510, 9_130), "A19N B737 B37M BCS3 C130 C30J"),
    "A320": ListedType("narrow-body", (250, 1_000, 2_820, 10_370), "A20N C919"),
    "B738": ListedType("narrow-body", (250, 1_020, 2_910, 10_790), "B38M"),
    "A321": ListedType("narrow-body", (280, 1_130, 3_260, 12_210), "A21N B739 B39M B3XM"),
    "B752": ListedType("narrow-body", (290, 1_180, 3_420, 12_880), "B753 T204"),
    "B763": ListedType(
        "wide-body",
        (480, 1_830, 5_070, 18_510),
        "A306 A30B A310 A3ST B703 B762 B764 IL62 IL76 K35R",
    ),
    "A332": ListedType(
        "wide-body",
        (470, 1_840, 5_250, 19_880),
        "A333 A338 A339 A342 A343 A359 B772 B788 B789 B78X C17 DC10 IL96 L101 MD11",
    ),
    "B744": ListedType(
        "wide-body",
        (710, 2_760, 7_780, 29_000),
        "A124 A345 A346 A35K A388 B741 B742 B743 B748 B773 B77L B77W",
    ),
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

_LIKE = {
    designator: name
    for name, listed in LISTED_TYPES.items()
    for designator in (name, *listed.stands_for.split())
}


def listed_type(aircraft_type: str | None, wake: str | None) -> str:
    """By the type if that is known, and else by the category."""
    by_category = TYPICAL_OF_CATEGORY.get((wake or "").upper(), TYPICAL)
    return _LIKE.get((aircraft_type or "").strip().upper(), by_category)
