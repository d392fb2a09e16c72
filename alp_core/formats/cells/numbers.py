"""Numbers as spreadsheets write them: with a decimal comma, thousands marks or a currency."""

import re
from collections.abc import Iterable

from alp_core.formats.cells.text import quoted
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Remedy

_NOISE = re.compile(r"[\s'’€$£¥]")
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that these cells show beyond doubt, if any. "1,234" shows nothing."""
    votes = {".": 0, ",": 0}
    for cell in (_bare(cell) for cell in cells if "." in cell or "," in cell or not cell.isascii()):
        last = max(".,", key=cell.rfind)
        if last in cell and _PLAIN.fullmatch(cell.replace(",", "").replace(".", "")):
            if cell.count(last) > 1:
                votes["," if last == "." else "."] += 1
            elif not _GROUPED[last].fullmatch(cell):
                votes[last] += 1
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def parse_number(cell: str, mark: str | None) -> float:
    """With no known `mark`, a point is decimal and a comma is refused. Raises ValueError."""
    text = _bare(cell)
    if text.lower().lstrip("+-") in ("nan", "inf", "infinity", "∞"):
        raise ValueError(f"{quoted(cell)} is not a finite number")
    if mark is None and _GROUPED[","].fullmatch(text):
        raise InputError(
            f"the comma in {quoted(cell)} could mark decimals or thousands",
            remedies=[
                Remedy("Take it for decimals", "decimal", ","),
                Remedy("Take it for thousands", "decimal", "."),
            ],
        )
    mark = mark or "."
    grouping = "," if mark == "." else "."
    whole, _, fraction = text.partition(mark)
    if _GROUPED[grouping].fullmatch(whole):
        whole = whole.replace(grouping, "")
    text = f"{whole}.{fraction}" if mark in text else whole
    if not _PLAIN.fullmatch(text) or (mark == "," and "." in whole):
        raise ValueError(f"{quoted(cell)} is not a number")
    if abs(value := float(text)) == float("inf"):
        raise ValueError(f"{quoted(cell)} is not a finite number")
    return value


def parse_numbers_in(cells: set[str]) -> tuple[dict[str, float], dict[str, str]]:
    """Each distinct cell's value, or else its fault. A matrix repeats a few values many times."""
    mark, values, faults = decimal_mark(cells), {}, {}
    for cell in cells:
        try:
            values[cell] = parse_number(cell, mark)
        except ValueError as error:
            faults[cell] = str(error) if cell else "the value is missing"
    return values, faults


def _bare(cell: str) -> str:
    return _NOISE.sub("", cell.translate(_FULL_WIDTH)).replace("−", "-")
