"""Each flight's wake class, from its category, its type or an assumption."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from alp_core.formats.cells.text import counted, quoted, revived
from alp_core.formats.traffic.wake_conflicts import (
    Column,
    Verdict,
    kind_of_column,
    verdict_on,
)
from alp_core.formats.traffic.wake_words import (
    Classes,
    is_category,
    letters_of,
    scheme_of,
    word_of,
)
from alp_core.problem.aircraft.names import filed_category, known_type
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings, Remedy
from alp_core.problem.separation import SeparationMatrix, SeparationTable, standard_table

_BLANKS = {"na", "nan", "null", "none", "nil", "unknown", "unk", "unkn", "tba", "tbd"}
_MOST_NAMED = 8
_ASSUME = Remedy("Assume another category", "assume_wake")


class Aircraft(NamedTuple):
    """Each flight's class and type. `faults` has the role at fault and a clause, by flight."""

    separation: SeparationTable | SeparationMatrix
    classes: list[str | None]
    types: list[str | None]
    faults: dict[int, tuple[str, str]]


class _Doubt(Enum):
    ASSUMED = auto()
    OVERRULED = auto()  # the type won over the category
    KEPT = auto()  # the category won over the type
    LARGE = auto()  # L was read as the FAA's Large
    NO_SUPER = auto()


def read_aircraft(
    categories: Sequence[str],
    types: Sequence[str],
    separation: SeparationTable | SeparationMatrix | None,
    assumed: str | None,
    findings: Findings,
) -> Aircraft:
    """From the cells of the wake and type columns. With no `separation`, they choose the table."""
    names = {cell: revived(cell).upper() or None for cell in set(types)}
    flight_types = [names[cell] for cell in types]
    if isinstance(separation, SeparationMatrix):
        if assumed:
            raise InputError(
                "No wake category can be assumed: the separation is given flight by flight.",
                remedies=[Remedy("Assume none", "assume_wake", "")],
            )
        return Aircraft(
            separation, [revived(cell) or None for cell in categories], flight_types, {}
        )
    flights = list(zip(categories, types, strict=True))
    counts = Counter(flights)
    stated = {cells: _stated(*cells) for cells in counts}
    column = kind_of_column(set(stated.values()))
    if separation is None:
        given = [stated[cells][0] for cells in flights] if column is Column.WAKE else []
        separation = standard_table(scheme_of(given))
        findings.note(
            f"By default, separation is the {separation.name} table.",
            Remedy("Choose another", "separation"),
        )
    chooser = _Chooser(Classes(separation), column, assumed)
    classes, faults = {}, {}
    doubts: dict[_Doubt, Counter[tuple[str, str, str]]] = defaultdict(Counter)
    for cells, count in counts.items():
        try:
            classes[cells], doubt = chooser.choose(*stated[cells])
        except ValueError as error:
            faults[cells] = ("type" if cells[1] and not cells[0] else "wake", str(error))
        else:
            if doubt:
                doubts[doubt][*stated[cells], classes[cells]] += count
    for doubt, cases in doubts.items():
        _report(doubt, cases, chooser, findings)
    return Aircraft(
        separation,
        [classes.get(cells) for cells in flights],
        flight_types,
        {index: faults[cells] for index, cells in enumerate(flights) if cells in faults},
    )


def names_aircraft(cell: str) -> bool:
    """Whether this is a known type, which tells a column of types from others."""
    # A bare number may be anything, and three letters may be an airport or an airline.
    is_vague = cell.replace(".", "").isdigit() or (cell.isalpha() and len(cell) <= 3)
    return not is_vague and known_type(cell) is not None


def names_category(cell: str) -> bool:
    return not cell.isdigit() and is_category(word_of(cell))


def class_in(table: SeparationTable, category: str, aircraft_type: str) -> str:
    """The table's class for a flight. The type is used only where the category is not enough.

    Raises ValueError with the cause.
    """
    classes = Classes(table)
    if category and (found := classes.named(category)):
        return found
    if (known := known_type(aircraft_type)) and (found := classes.of_type(known)):
        return found
    raise ValueError(_why_not(classes, category, aircraft_type))


def _stated(category: str, name: str) -> tuple[str, str]:
    """The two cells without placeholders, and with a category that stood in the type's column."""
    category, name = (
        "" if word_of(cell) in _BLANKS or not cell.strip("-–—?.' ") else revived(cell)
        for cell in (category, name)
    )
    if category or not name or known_type(name):
        return category, name
    return (name, "") if names_category(name) else (filed_category(name) or "", name)


class _Chooser:
    def __init__(self, classes: Classes, column: Column, assumed: str | None) -> None:
        self.classes, self.is_told_to_assume = classes, bool(assumed)
        self.column = column if classes.are_standard else Column.WAKE
        self.assumed = classes.typical(assumed or "M")
        if assumed and not self.assumed:
            raise InputError(
                f"The category to assume, {quoted(assumed)}, is not in {classes}.",
                remedies=[_ASSUME, Remedy("Assume the usual one", "assume_wake", "")],
            )

    def choose(self, category: str, name: str) -> tuple[str, _Doubt | None]:
        """Raises ValueError with the cause."""
        classes, known = self.classes, known_type(name)
        given = classes.named(category) if category else None
        if given and not classes.are_standard:
            return given, None
        by_type = classes.of_type(known) if known else None
        if known and category:
            verdict = verdict_on(category, known, self.column)
            if given and verdict is not Verdict.WRONG:
                return given, _Doubt.KEPT if verdict is Verdict.CAUTIOUS else None
            if by_type:
                is_overruled = verdict is Verdict.WRONG and by_type != given
                return by_type, _Doubt.OVERRULED if is_overruled else None
        if by_type := by_type or (classes.named(name) if name and not known else None):
            return by_type, None
        is_super = known.icao == "J" if known else word_of(category) in ("j", "super")
        if is_super and classes.by_letter.keys() & {"J", "H"} == {"H"}:
            return classes.by_letter["H"], _Doubt.NO_SUPER
        if self.column is Column.FAA_WEIGHT and not classes.in_recat:
            letter = letters_of(False, faa_letters=True).get(word_of(category), "")
            if found := classes.by_letter.get(letter):
                return found, _Doubt.LARGE if word_of(category) == "l" else None
        if given and self.column is Column.WAKE:
            return given, None
        if known and known.recat is None and (found := classes.typical(known.icao)):
            return found, _Doubt.ASSUMED
        may_assume = not category or self.column is Column.OTHER or self.is_told_to_assume
        if self.assumed and may_assume and not known:
            return self.assumed, _Doubt.ASSUMED
        raise ValueError(_why_not(classes, category, name))


def _why_not(classes: Classes, category: str, name: str) -> str:
    if known := known_type(name):
        letter = (classes.in_recat and known.recat) or known.icao
        if not category or is_category(word_of(category)):
            return f"{name} is category {letter}, which is not in {classes}"
    if category:
        return f"the wake category {quoted(category)} is not in {classes}"
    if name:
        return f"the aircraft type {quoted(name)} is unknown; give its wake category"
    return "there is neither a wake category nor an aircraft type"


def _report(
    doubt: _Doubt, cases: Counter[tuple[str, str, str]], chooser: _Chooser, findings: Findings
) -> None:
    """`cases` counts the flights by stated category, type and class."""
    flights = counted(cases.total(), "flight")
    by_category = Remedy("Go by the categories alone", "columns", "type=")
    commonest = [case for case, _ in cases.most_common()]
    if doubt is _Doubt.ASSUMED:
        unknown = list(dict.fromkeys(quoted(name) for _, name, _ in commonest if name))
        blank = sum(count for (_, name, _), count in cases.items() if not name)
        parts = [f"{counted(blank, 'flight')} with no aircraft type"] * bool(blank)
        if unknown:
            parts.append(
                f"{counted(cases.total() - blank, 'flight')} of "
                f"{counted(len(unknown), 'unknown type')}: {_few(unknown)}"
            )
        taken = " or ".join(dict.fromkeys(found for *_, found in commonest))
        medium = " (Medium)" * (taken == "M")
        findings.warn(
            f"Wake category {taken}{medium} is assumed for {', and '.join(parts)}.", _ASSUME
        )
    elif doubt is _Doubt.OVERRULED:
        changes = [
            f"{quoted(name)} is {found}, not {quoted(was)}" for was, name, found in commonest
        ]
        findings.warn(
            f"{chooser.column.value}The aircraft type overrules the stated category of {flights}: "
            f"{_few(changes, '; ')}.",
            by_category,
        )
    elif doubt is _Doubt.KEPT:
        kept = [f"{quoted(name)} as {found}" for _, name, found in commonest]
        findings.warn(
            f"The stated wake category of {flights} is heavier than the aircraft type's, and is "
            f"kept: {_few(kept)}.",
            Remedy("Go by the types alone", "columns", "wake="),
        )
    elif doubt is _Doubt.LARGE:
        findings.warn(
            f"{chooser.column.value}L counts as Medium for {flights} of no known type.",
            Remedy("Choose another table", "separation"),
        )
    else:
        findings.warn(
            f"There is no Super in {chooser.classes}, so Heavy stands in for it for {flights}.",
            Remedy("Use the icao table", "separation", "icao"),
        )


def _few(items: list[str], between: str = ", ") -> str:
    more = len(items) - _MOST_NAMED
    return between.join(items[:_MOST_NAMED]) + f" and {more:,} more" * (more > 0)
