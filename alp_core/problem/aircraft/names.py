"""The type that a name stands for, however a timetable, a board or a flight plan writes it."""

import re
from functools import lru_cache

from alp_core.problem.aircraft.iata import TYPE_OF_IATA
from alp_core.problem.aircraft.models import designator_of_model
from alp_core.problem.aircraft.types import TYPES, AircraftType
from alp_core.problem.limits import MAX_FLIGHTS

# ICAO writes B738/M, and 2F16/M for two. The FAA writes H/B744/L, where L is the equipment.
_FLIGHT_PLAN = re.compile(r"(?:\d{0,2}([A-Z])?/|\d{1,2})?([A-Z][A-Z\d]{1,3})(?:/([A-Z])(?:-.*)?)?")
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]?")
_REGISTRATION = re.compile(r"\b[A-Z\d]{1,2}-[A-Z]{3,4}\b(?<!-NEO)(?<!-MAX)(?<!-XLR)")
_SHORT_MODEL = re.compile(r"Q[234]00|G[4-6]50|G[5-7]00|CJ[1-4]|BBJ\d?|SSJ|MAX[789]")
_LONGEST_NAME = 100


@lru_cache(maxsize=MAX_FLIGHTS + 1_000)
def known_type(name: str | None) -> AircraftType | None:
    """None where the name is unknown, or could be types of different ICAO categories."""
    text = (name or "")[:_LONGEST_NAME].strip().upper()
    text = re.sub(r"\(([EL]R)\)", r"\1", text)  # the range is part of the model
    plain = _REGISTRATION.sub("", _BRACKETS.sub("", text)).strip()
    for part in (plain, *_BRACKETS.findall(text)):
        if found := _by_code(part) or _by_words(part, part is plain):
            return found
    return None


def filed_category(name: str) -> str | None:
    """The ICAO category that a flight plan's form gives beside the type."""
    if not (form := _FLIGHT_PLAN.fullmatch(name.upper())):
        return None
    prefix, designator, suffix = form.groups()
    letters = (prefix, suffix if suffix != "L" or designator == "ZZZZ" else None)
    return next((letter for letter in letters if letter in ("J", "H", "M", "L")), None)


def _by_code(code: str) -> AircraftType | None:
    code = code.removesuffix(".0")  # 320, from a column of numbers
    if found := TYPES.get(code) or TYPES.get(TYPE_OF_IATA.get(code, "")):
        return found
    if "/" in code and (form := _FLIGHT_PLAN.fullmatch(code)):
        return TYPES.get(form[2])
    # A maker's letter before IATA's code, as in B73H and A32N.
    if len(code) == 4 and code[:2] in ("A3", "B7") and code[3].isalpha():
        return TYPES.get(TYPE_OF_IATA.get(code[1:], ""))
    return None


def _by_words(text: str, is_main: bool) -> AircraftType | None:
    words = re.findall(r"[A-Z\d]+", text)
    if len(words) == 1 and len(words[0]) <= 4 and not _SHORT_MODEL.fullmatch(words[0]):
        return None  # an unknown designator is not the start of a model's name
    if designator := designator_of_model(" ".join(words)):
        return TYPES[designator]
    if not is_main:
        return None
    codes = (word for word in ("".join(words), *words) if word in TYPES and len(word) > 2)
    return TYPES.get(next(codes, ""))
