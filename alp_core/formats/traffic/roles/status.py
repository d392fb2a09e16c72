"""The words by which a list says that a flight is cancelled, diverted or a codeshare."""

import re

# The starts of words that can mean nothing else, and then codes that may: CX is an airline too.
_WORDS = {
    "cancelled": (
        "cancel|annul|geannuleerd|gestrichen|anulad|отмен|取消|欠航|결항|odwo[lł]an|inställd"
        "|innstilt|aflyst|peruttu|iptal",
        "cnl|cnx|cncl|cnld|canx|canc|cxl|cxld|cx",
    ),
    "diverted": (
        "diver[ts]|redirect|umgeleitet|d[eé]rout|desviad|dirottat|uitgeweken|备降",
        "div|dvt",
    ),
}
_PATTERNS = {cause: rf"{words}|(?:{codes})\b" for cause, (words, codes) in _WORDS.items()}
STATUS = {
    cause: re.compile(rf"(?<![a-z#])(?<!not )(?<!no )(?:{pattern})", re.I)
    for cause, pattern in (_PATTERNS | {"codeshares": r"(is)?code.?shared?\b"}).items()
}
_ONE_WORD = re.compile(rf"(?:{_WORDS['cancelled'][0]})\w{{0,5}}|diverted", re.I)


def is_status(cell: str) -> bool:
    """Whether this cell shows its column to be a status, whatever the header."""
    return bool(_ONE_WORD.fullmatch(cell))
