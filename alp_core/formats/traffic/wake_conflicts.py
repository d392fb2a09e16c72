"""Whether stated categories can be wake categories, to judge by the types beside them."""

from enum import Enum, auto

from alp_core.formats.traffic.wake_words import (
    ICAO_LETTERS,
    RECAT_LETTERS,
    has_faa_letters,
    letters_of,
    word_of,
)
from alp_core.problem.aircraft.names import known_type
from alp_core.problem.aircraft.types import AircraftType

# Between these weights in tonnes, variants and authorities differ over two categories.
_BORDERS = {
    "JH": (500, 700),
    "ML": (5.5, 9),
    "AB": (400, 700),
    "BC": (225, 230),
    "CD": (95, 105),
    "DE": (45, 70),
    "EF": (12, 19),
}
_ICAO, _FAA, _RECAT = letters_of(False), letters_of(False, faa_letters=True), letters_of(True)


class Column(Enum):
    """What a column of categories holds. The value opens a warning."""

    WAKE = ""
    FAA_WEIGHT = "The categories read as FAA weight classes, where L is Large. "
    OTHER = (
        "The categories are not ICAO or RECAT-EU wake categories, but perhaps approach "
        "categories, aerodrome code letters or the FAA's. "
    )


class Verdict(Enum):
    FITS = auto()
    CAUTIOUS = auto()  # somewhat heavier than the type, as one may rule on purpose
    WRONG = auto()


def kind_of_column(pairs: set[tuple[str, str]]) -> Column:
    """From the distinct pairs of a category and a type."""
    words = {word_of(category) for category, _ in pairs if category}
    typed = {(word_of(each), known) for each, name in pairs if each and (known := known_type(name))}
    lettered = [_compare(word, known) for word, known in typed if word in _RECAT.keys() - _ICAO]
    misfits = len(lettered) - lettered.count(Verdict.FITS)
    if misfits and (misfits == len(lettered) or misfits >= max(2, len(lettered) / 2)):
        return Column.OTHER
    if typed and words & {"g", "i"}:  # the FAA's nine categories, in which H is a small aircraft
        return Column.OTHER
    with_l = [_compare(word, known) for word, known in typed if word == "l"]
    l_is_large = any(word == "l" and known.icao == "M" for word, known in typed) and (
        Verdict.FITS not in with_l and not words & {"m", "med", "medium"}
    )
    s_is_super = any(word == "s" and known.icao == "J" for word, known in typed)
    if l_is_large or (has_faa_letters(words) and not s_is_super):
        return Column.FAA_WEIGHT
    return Column.WAKE


def verdict_on(category: str, known: AircraftType, column: Column) -> Verdict:
    word = word_of(category)
    if column is Column.OTHER or (
        column is Column.FAA_WEIGHT and _FAA.get(word) != _ICAO.get(word)
    ):
        return Verdict.WRONG
    return _compare(word, known)


def _compare(word: str, known: AircraftType) -> Verdict:
    verdicts = {
        _on_scale(letters[word], own, scale, known.tonnes)
        for letters, own, scale in (
            (_ICAO, known.icao, ICAO_LETTERS),
            (_RECAT, known.recat or "DE", RECAT_LETTERS),
        )
        if word in letters
    }
    return next((verdict for verdict in Verdict if verdict in verdicts), Verdict.WRONG)


def _on_scale(stated: str, own: str, scale: str, tonnes: float) -> Verdict:
    heavier_by = scale.index(own[0]) - scale.index(stated)
    least, most = _BORDERS.get(stated + own) or _BORDERS.get(own + stated) or (0, 0)
    if stated in own or least <= tonnes <= most:
        return Verdict.FITS
    # One step of ICAO's is about two of RECAT-EU's.
    return Verdict.CAUTIOUS if 0 < heavier_by <= len(scale) // 3 else Verdict.WRONG
