"""Wake categories from letters, words or the aircraft type."""

from collections.abc import Sequence

from alp_core.formats.cells.text import quoted
from alp_core.formats.traffic.aircraft_types import CATEGORIES_OF_TYPE
from alp_core.formats.traffic.columns import key
from alp_core.problem.separation import SeparationTable

_ICAO = {"j": "J", "h": "H", "m": "M", "l": "L", "super": "J", "superheavy": "J", "heavy": "H"}
_ICAO |= {"medium": "M", "med": "M", "light": "L"}
_RECAT_WORDS = ("superheavy", "upperheavy", "lowerheavy", "uppermedium", "lowermedium", "light")
_RECAT = {
    name: letter
    for letter, word in zip("ABCDEF", _RECAT_WORDS, strict=True)
    for name in (word, letter.lower(), f"cat{letter.lower()}", f"recat{letter.lower()}")
}


def scheme_of(categories: Sequence[str]) -> str:
    """The shipped table that most of these categories belong to."""
    keys = [key(category) for category in categories]
    more_recat = sum(name in _RECAT for name in keys) > sum(name in _ICAO for name in keys)
    return "recat-eu" if more_recat else "icao"


def class_in(table: SeparationTable, category: str, aircraft_type: str) -> str:
    """The table's class for a flight. The type is used only where the category is not enough.

    Raises ValueError with the cause.
    """
    in_recat = scheme_of(table.categories) == "recat-eu"
    spellings, other_scheme = (_RECAT, _ICAO) if in_recat else (_ICAO, _RECAT)
    labels = (*table.classes, *table.categories)  # "arr H" itself, and the H in it
    named = {spellings.get(key(name), key(name) or name): name for name in labels}
    classes = f"the {table.name} table ({', '.join(table.categories)})"
    if category:
        if (
            found := named.get(spellings.get(key(category), key(category) or category))
        ) is not None:
            return found
        if not (aircraft_type and key(category) in other_scheme and key(category) not in spellings):
            raise ValueError(f"the wake category {quoted(category)} is not in {classes}")
    if not aircraft_type:
        raise ValueError("there is neither a wake category nor an aircraft type")
    if (known := CATEGORIES_OF_TYPE.get(aircraft_type.upper())) is None:
        raise ValueError(
            f"the aircraft type {quoted(aircraft_type)} is unknown; give its wake category"
        )
    if known[in_recat] not in named:
        raise ValueError(
            f"{aircraft_type} is category {known[in_recat]}, which is not in {classes}"
        )
    return named[known[in_recat]]
