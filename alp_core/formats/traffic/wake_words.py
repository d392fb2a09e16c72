"""What the letters and words for wake categories mean, and the class of a table that each names."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from alp_core.formats.cells.text import key
from alp_core.problem.aircraft.names import known_type
from alp_core.problem.aircraft.types import AircraftType
from alp_core.problem.separation import SeparationTable, split_label

ICAO_LETTERS, RECAT_LETTERS = "JHML", "ABCDEF"  # heaviest first

_ICAO = {"j": "J", "h": "H", "m": "M", "l": "L", "super": "J", "superheavy": "J", "heavy": "H"}
_ICAO |= {"medium": "M", "med": "M", "light": "L", "jumbo": "J"}
_RECAT_WORDS = ("superheavy", "upperheavy", "lowerheavy", "uppermedium", "lowermedium", "light")
_RECAT = {
    name: letter
    for letter, word in zip(RECAT_LETTERS, _RECAT_WORDS, strict=True)
    for name in (word, letter.lower(), f"cat{letter.lower()}", f"recat{letter.lower()}")
}
_FAA_WORDS = {"large": "M", "b757": "M", "757": "M", "smallplus": "M", "small": "L"}
_FAA_LETTERS = {"l": "M", "splus": "M", "s": "L"}
_MOST_SMALL_TONNES = 18.6  # the FAA's 41,000 lb
_FEWEST_RECAT_CLASSES = 5
_TYPICAL_RECAT = {"J": "A", "H": "B", "M": "D", "L": "F"}


def word_of(label: str) -> str:
    """As `key`, but Small+ is not Small, and "Wake H" is H."""
    word = key(label.replace("+", "plus"))
    return re.sub(r"^(wake|wtc|icao|class|category)(?=[a-z]$)", "", word) or label


def is_category(word: str) -> bool:
    return word in _ICAO or word in _RECAT or word in _FAA_WORDS


def scheme_of(categories: Sequence[str]) -> str:
    """The shipped table that most of these categories belong to."""
    words = {category: word_of(category) for category in set(categories)}
    lead = sum((words[each] in _RECAT) - (words[each] in _ICAO) for each in categories)
    return "recat-eu" if lead > 0 else "icao"


def has_faa_letters(words: Iterable[str]) -> bool:
    """S beside L, with no M, shows that L stands for Large."""
    present = set(words)
    return bool(present & {"s", "splus"}) and not present & {"m", "med", "medium"}


def letters_of(in_recat: bool, faa_letters: bool = False) -> dict[str, str]:
    """The category that each word stands for."""
    return _RECAT if in_recat else _ICAO | _FAA_WORDS | (_FAA_LETTERS if faa_letters else {})


def table_letters(labels: Sequence[str]) -> list[str | None]:
    """The ICAO or RECAT-EU category of each class, where its name shows that."""
    categories = [split_label(label)[1] for label in labels]
    words = list(map(word_of, categories))
    letters = letters_of(scheme_of(categories) == "recat-eu", has_faa_letters(words))
    if letters is _RECAT and len(set(words) & _RECAT.keys()) < _FEWEST_RECAT_CLASSES:
        letters = {}  # A, B and C may be anything
    return [
        letters.get(word)
        or (known.icao if name[:1].isalpha() and (known := known_type(name)) else None)
        for word, name in zip(words, categories, strict=True)
    ]


class Classes:
    """A separation table's classes, by what else they may be called."""

    def __init__(self, table: SeparationTable) -> None:
        self.table = table
        self.in_recat = scheme_of(table.categories) == "recat-eu"
        labels = (*table.classes, *table.categories)  # "arr H" itself, and the H in it
        self._by_word = {word_of(label): label for label in labels}
        self._has_faa_letters = has_faa_letters(self._by_word)
        self._letters = letters_of(self.in_recat, self._has_faa_letters)
        # Of two classes with one letter, such as Large and B757, the plainer name has it.
        self.by_letter = {
            letter: self._by_word[word]
            for word, letter in reversed(self._letters.items())
            if word in self._by_word
        }

    def __str__(self) -> str:
        return f"the {self.table.name} table ({', '.join(self.table.categories)})"

    @cached_property
    def are_standard(self) -> bool:
        """False where the user's own table says what the letters of a list mean."""
        if self.in_recat:
            return self.table.name == "recat-eu"
        words = set(map(word_of, self.table.categories))
        return "M" in self.by_letter and words <= _ICAO.keys()

    def named(self, category: str) -> str | None:
        word = word_of(category)
        return self._by_word.get(word) or self.by_letter.get(self._letters.get(word, ""))

    def typical(self, category: str) -> str | None:
        """As `named`, but an ICAO category also stands for its most usual one in RECAT-EU."""
        letter = _ICAO.get(word_of(category), "")
        return self.named(category) or self.by_letter.get(
            _TYPICAL_RECAT.get(letter, "") if self.in_recat else letter
        )

    def of_type(self, known: AircraftType) -> str | None:
        """A class that is named for the type comes before its category's."""
        if own := self._by_word.get(known.designator.lower()):
            return own
        if known.designator.startswith("B75") and (own := self.named("B757")):
            return self._by_word.get("757", own)
        if known.icao == "M" and known.tonnes <= _MOST_SMALL_TONNES:
            for word in ("smallplus", "splus", "small", *"s" * self._has_faa_letters):
                if word in self._by_word:
                    return self._by_word[word]
        return self.by_letter.get((known.recat if self.in_recat else known.icao) or "")
