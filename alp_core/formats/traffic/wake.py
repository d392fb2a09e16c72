"""Wake categories from letters, words or the aircraft type."""

from collections.abc import Sequence
from typing import NamedTuple

from alp_core.formats.cells.text import key, quoted, revived
from alp_core.formats.traffic.aircraft_types import CATEGORIES_OF_TYPE
from alp_core.problem.findings import Findings, Remedy
from alp_core.problem.separation import SeparationMatrix, SeparationTable, standard_table

_ICAO = {"j": "J", "h": "H", "m": "M", "l": "L", "super": "J", "superheavy": "J", "heavy": "H"}
_ICAO |= {"medium": "M", "med": "M", "light": "L"}
_RECAT_WORDS = ("superheavy", "upperheavy", "lowerheavy", "uppermedium", "lowermedium", "light")
_RECAT = {
    name: letter
    for letter, word in zip("ABCDEF", _RECAT_WORDS, strict=True)
    for name in (word, letter.lower(), f"cat{letter.lower()}", f"recat{letter.lower()}")
}


class Aircraft(NamedTuple):
    """Each flight's class and type. `faults` has the role at fault and a clause, by flight."""

    separation: SeparationTable | SeparationMatrix
    classes: list[str | None]
    types: list[str | None]
    faults: dict[int, tuple[str, str]]


def read_aircraft(
    categories: Sequence[str],
    types: Sequence[str],
    separation: SeparationTable | SeparationMatrix | None,
    assumed: str | None,
    findings: Findings,
) -> Aircraft:
    """From the cells of the wake and type columns. With no `separation`, they choose the table."""
    if separation is None:
        separation = standard_table(scheme_of(categories))
        findings.note(
            f"By default, separation is the {separation.name} table.",
            Remedy("Choose another", "separation"),
        )
    designators = [revived(cell).upper() or None for cell in types]
    if isinstance(separation, SeparationMatrix):
        return Aircraft(separation, [revived(cell) or None for cell in categories], designators, {})
    classes: dict[tuple[str, str], str] = {}
    flights, faults = list(zip(categories, types, strict=True)), {}
    for index, (category, aircraft_type) in enumerate(flights):
        try:
            if (category, aircraft_type) not in classes:
                given = category or ("" if aircraft_type else assumed or "M")
                classes[category, aircraft_type] = class_in(separation, given, aircraft_type)
        except ValueError as error:
            faults[index] = ("type" if aircraft_type and not category else "wake", str(error))
    if lacking := flights.count(("", "")):
        findings.warn(
            f"{lacking:,} of the flights have no type, and count as category {assumed or 'M'}.",
            Remedy("Assume another category", "assume_wake"),
        )
    return Aircraft(separation, [classes.get(flight) for flight in flights], designators, faults)


def names_aircraft(cell: str) -> bool:
    """Whether this is a known type, which tells a column of types from others."""
    return cell.upper() in CATEGORIES_OF_TYPE


def names_category(cell: str) -> bool:
    return key(cell) in _ICAO or key(cell) in _RECAT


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
