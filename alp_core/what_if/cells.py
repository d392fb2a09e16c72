"""What goes into the cells of a what-if's table."""

from typing import Self

from alp_core.analysis.wording import duration


class Lasting(str):
    """A duration in words, which keeps its `length` so that a table can sort by it."""

    length: float

    @classmethod
    def of(cls, length: float, clock: bool) -> Self:
        words = cls(duration(length, clock))
        words.length = float(length)
        return words
