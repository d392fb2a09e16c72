"""The airline in a callsign or a flight number."""

import re

# Without a space, a code with a digit cannot be told from an id such as F100, unless it is known.
_WITH_A_DIGIT = "U2 W4 W6 W9 A3 X3 V7 I2 D8 S7 B6 F9 G4 G3 Y4 6E 5J 3U 7C 9C 9E 4Y"
_IATA = "|".join(("[A-Z]{2}", *_WITH_A_DIGIT.split(), r"(?:[A-Z]\d|\d[A-Z])(?= )"))
_CALLSIGN = re.compile(
    rf"([A-Z]{{3}})[ -]?\d[\dA-Z]{{0,3}}|({_IATA})[ -]?\d{{1,4}}[A-Z]?", re.ASCII
)


def airline_of(callsign: str) -> str | None:
    """BAW for BAW12X, and BA for BA 123. None for a registration, a number or a name."""
    match = _CALLSIGN.fullmatch(callsign.upper())
    return match and (match[1] or match[2])
