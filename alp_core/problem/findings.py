"""What a reader decided about a file, and how to decide otherwise."""

from dataclasses import dataclass
from typing import NamedTuple


class Remedy(NamedTuple):
    """A way to read the file differently. The CLI shows it as a flag, and the page as a control.

    Attributes:
        does: What it would do, as words for a button, such as "Keep them".
        option: A keyword of `read`, such as "keep".
        value: As typed after the flag, such as "cancelled". None if the user has to choose.
    """

    does: str
    option: str
    value: str | None = None


@dataclass(frozen=True)
class Finding:
    """A note of what was guessed or defaulted, or a warning that the answer may not be meant.

    Attributes:
        text: Whole sentences, which name no flag and no control.
        warning: False for a note.
        remedies: The options that would change it.
    """

    text: str
    warning: bool = False
    remedies: tuple[Remedy, ...] = ()


class Findings(list[Finding]):
    """Where each stage of a reader reports."""

    def note(self, text: str, *remedies: Remedy) -> None:
        self.append(Finding(text, False, remedies))

    def warn(self, text: str, *remedies: Remedy) -> None:
        self.append(Finding(text, True, remedies))
