"""What one cell leaves open about a time, its header and its whole column decide."""

import re
from collections.abc import Collection
from functools import lru_cache

import numpy as np

from alp_core.formats.cells.dates import zone_offset
from alp_core.formats.cells.numbers import parse_number
from alp_core.formats.cells.times import COMPACT, STAMP, Notation, clock_in, hhmm_digits
from alp_core.problem.findings import Findings, Remedy

_EPOCH_SECONDS = (6e8, 2.2e9)  # 1989 to 2039
_AS = {
    "seconds": Remedy("Read them as seconds", "times", "seconds"),
    "hhmm": Remedy("Read them as HHMM", "times", "hhmm"),
}


def guess_style(
    cells: Collection[str], clock_header: bool, decimal: str | None, findings: Findings
) -> str:
    """How to read the bare numbers among these distinct, filled cells."""
    bare = [cell for cell in cells if ":" not in cell]
    if not bare:
        return "seconds"
    if style := absolute_style(bare, decimal, findings):
        return style
    whole = went_through_floats(bare)
    digits = [hhmm_digits(cell, whole) for cell in bare]
    compact = map(COMPACT.fullmatch, digits)
    clocks = [m for m in compact if m and int(m[1]) <= 24 and int(m[2]) < 60 > int(m[3] or 0)]
    padded = [cell for cell in bare if re.fullmatch(r"0\d\.?\d\d(\d\d)?|\d{4}\s*[a-zA-Z]+", cell)]
    share, even = len(clocks) / len(bare), len({len(cell) for cell in bare}) == 1
    # With leading zeros or many values, a few impossible ones are typing errors to be reported.
    is_hhmm = bool(padded) and (share == 1 or (even and share >= 0.8))
    if not is_hhmm and share >= 0.95 and all(re.fullmatch(r"\d{4}", cell) for cell in digits):
        hours, minutes = ({int(match[part]) for match in clocks} for part in (1, 2))
        # A count of seconds would not keep stepping over 60 to 99.
        skips = len(bare) >= 12 and len(hours) > 1 and len(minutes) >= 7
        is_hhmm = (
            (skips and (share == 1 or len(bare) >= 100))
            or (clock_header and max(hours) >= 4)
            or len(bare) < len(cells)
        )
        if not is_hhmm and share == 1 and max(hours) >= 4:
            findings.note(f"Times such as {bare[0]} were read as seconds, not HHMM.", _AS["hhmm"])
            return "seconds"
    if is_hhmm:
        example = (padded or bare)[0]
        findings.note(f"Times such as {example} were read as clock times, HHMM.", _AS["seconds"])
        return "hhmm"
    numbers = _numbers(bare, decimal)
    long_fraction = any(re.search(r"[.,]\d{5}", cell) for cell in bare)
    fractions = numbers.min() >= 0 and numbers.max() < 2 and (long_fraction or clock_header)
    serials = 20_000 < numbers.min() < 80_000 and np.ptp(numbers) < 60 and long_fraction
    if (fractions and (numbers % 1).any()) or serials:
        findings.note(f"Times such as {bare[0]} were read as Excel's days.", _AS["seconds"])
        return "excel"
    if clock_header and share == 1 and all(re.fullmatch(r"\d\d?\.\d\d", cell) for cell in bare):
        findings.note(f"Times such as {bare[0]} were read as hours and minutes.", _AS["seconds"])
        return "hhmm"
    return "seconds"


def absolute_style(bare: list[str], decimal: str | None, findings: Findings) -> str | None:
    """Unix time, or a date and time run together. Both are too large to be anything else."""
    if len(max(bare, key=len, default="")) < 9:
        return None
    numbers = _numbers(bare, decimal)
    for scale, unit in ((1, "seconds"), (1e3, "milliseconds"), (1e6, "µs"), (1e9, "ns")):
        low, high = (bound * scale for bound in _EPOCH_SECONDS)
        if ((low < numbers) & (numbers < high)).mean() > 0.8:
            text = f"Times such as {bare[0]} were read as Unix time in {unit}, and are in UTC."
            findings.note(text, _AS["seconds"])
            return "epoch"
    if all(map(STAMP.fullmatch, bare)):
        findings.note(f"Times such as {bare[0]} were read as a date and HHMM.", _AS["seconds"])
        return "stamp"
    return None


def went_through_floats(cells: Collection[str]) -> bool:
    return any(re.fullmatch(r"\d{3,4}[.,]0+", cell) for cell in cells if ":" not in cell)


def lone_zone(cells: Collection[str]) -> str | None:
    """A zone's name that we do not know does no harm, as long as it is the only one."""
    endings = {
        cell.rpartition(" ")[2]: cell for cell in cells if cell[-1:].isalpha() and " " in cell
    }
    zones = {match["zone"] for cell in endings.values() if (match := clock_in(cell))} - {None}
    try:
        for zone in zones:
            zone_offset(zone, None, 0)
    except ValueError:
        return zones.pop() if len(zones) == 1 else None
    return None


@lru_cache(maxsize=4_096)
def shape_of(cell: str) -> str:
    """What a cell looks like by itself: "clock", "date", "number" or "text"."""
    if not re.search(r"\d", cell):
        return "text"
    if re.fullmatch(r"\d{4} ?(Z|UTC|LT?)", cell):
        return "clock"
    for order in ("dmy", "mdy"):
        try:
            moment = Notation(order=order, decimal=".", local_zone=lone_zone([cell])).parse(
                cell.replace(",", ".") if ":" not in cell else cell
            )
        except ValueError:
            continue
        if not moment.clock:
            return "clock" if absolute_style([cell], ".", Findings()) else "number"
        return "date" if moment.day is not None and moment.seconds == 0 else "clock"
    is_date = re.search(
        r"\d[-/.]\d+[-/.]\d|^\d\d?/\d\d?$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*(\d|$)",
        cell,
        re.I,
    )
    return "date" if is_date and len(cell) < 40 else "text"


def _numbers(cells: list[str], decimal: str | None) -> np.ndarray:
    def number(cell: str) -> float:
        try:
            return float(cell) if cell.isdigit() else parse_number(cell, decimal)
        except ValueError:
            return -1

    return np.array([number(cell) for cell in cells])
