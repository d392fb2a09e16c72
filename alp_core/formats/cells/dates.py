"""Dates and zones, in any usual notation."""

import re
import unicodedata
import warnings
from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from alp_core.formats.cells.text import quoted
from alp_core.problem.clock import SECONDS_PER_DAY
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings, Remedy

DATE_ORDERS = ("dmy", "mdy", "ymd")
WEEK, YEAR = 7, 366
LEAP_YEAR = 2000  # stands in for a year that is not given
UNIX_DAY = date(1970, 1, 1).toordinal()
EXCEL_DAY = date(1899, 12, 30).toordinal()
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_NUMERIC_DATE = re.compile(
    r"(?<![\d./:-])(\d{1,2})([./-])(\d{1,2})(?:\2(\d{2,4})|\.)?(?=[\sT,]|$)", re.ASCII
)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# Where a name has several meanings, any will do: a list keeps to one, and only differences count.
_ZONES = {
    -10: "HST", -9: "AKST HDT", -8: "PST AKDT", -7: "MST PDT", -6: "CST MDT", -5: "EST CDT",
    -4: "EDT AST", -3.5: "NST", -3: "ADT BRT ART", -2.5: "NDT", 0: "Z UTC UT GMT WET ZULU",
    1: "CET MEZ BST WEST WAT", 2: "CEST MESZ EET SAST CAT", 3: "EEST MSK EAT TRT", 4: "GST",
    5: "PKT", 5.5: "IST", 7: "ICT WIB", 8: "HKT SGT AWST MYT PHT", 9: "JST KST", 9.5: "ACST",
    10: "AEST", 10.5: "ACDT", 11: "AEDT", 12: "NZST", 13: "NZDT",
}  # fmt: skip
ZONE_HOURS = {name: hours for hours, names in _ZONES.items() for name in names.split()}
ZONE = (
    r"(?:UTC|GMT)? ?[+−-]\d\d:?\d\d(?!\d|d)|(?:UTC|GMT) ?[+−-]\d\d?(?::\d\d)?|[+−-][01]\d(?![\dd])"
    rf"|[A-Z]+(?:/[A-Z_-]+)+|(?:{'|'.join(ZONE_HOURS)}|LT?|LOCAL|(?!SAT|OCT|SEPT)[A-Z]{{1,4}}T)\b"
)


class Day(NamedTuple):
    """`cycle` is WEEK for a weekday, and YEAR for a date with no year: both come round again."""

    ordinal: int
    cycle: int = 0


@lru_cache(maxsize=4_096)
def parse_day(text: str, order: str) -> Day:
    """Raises ValueError."""
    text = unicodedata.normalize("NFKC", text)
    word = text.casefold().strip(".,() ")
    if re.fullmatch(r"\d{1,3}([,.' ]\d{3})+", word):  # a spreadsheet's 250,314
        word = re.sub(r"\D", "", word)
    for number, name in enumerate(_WEEKDAYS):
        if len(word) > 1 and name.startswith(word):
            return Day(date(LEAP_YEAR + 1, 1, 1 + number).toordinal(), WEEK)  # it began on a Monday
    try:
        if digits := re.fullmatch(r"(\d{5,13})(?:\.0+)?", word, re.ASCII):
            return Day(_day_in_digits(digits[1], order))
        if numeric := _NUMERIC_DATE.search(text):
            parts = (numeric[1], numeric[3], numeric[4])
            if order == "ymd" and numeric[4] is None:
                order = "mdy"
            return _day_of(dict(zip(order, parts, strict=True)))
        from dateutil import parser as date_parser  # slow to import

        with warnings.catch_warnings(action="ignore"):
            one, other = (
                date_parser.parse(text[:80], default=datetime(year, 1, 1), ignoretz=True)
                for year in (LEAP_YEAR, LEAP_YEAR + 4)
            )
    except (ValueError, ArithmeticError) as error:
        raise ValueError(f"{quoted(text)} is not a date") from error
    return Day(one.toordinal(), YEAR * (one.year != other.year))


def _day_of(parts: dict[str, str]) -> Day:
    year = parts["y"] or "00"
    named = date(int(year) + 2000 * (len(year) == 2), int(parts["m"]), int(parts["d"]))
    return Day(named.toordinal(), YEAR * (not parts["y"]))


def _day_in_digits(digits: str, order: str) -> int:
    """Excel's 45730, 250314 or 20250314, or Unix time."""
    if len(digits) == 5 and 20_000 < int(digits) < 60_000:
        return EXCEL_DAY + int(digits)
    if len(digits) in (10, 13):
        return UNIX_DAY + int(digits[:10]) // SECONDS_PER_DAY
    if len(digits) > 8:
        raise ValueError(digits)
    digits = digits.zfill(6 if len(digits) <= 6 else 8)
    if re.fullmatch(r"(19|20)\d\d(0\d|1[012])\d\d", digits):
        order = "ymd"
    widths = ({"y": len(digits) - 4}.get(part, 2) for part in order)
    parts = re.match("".join(f"(.{{{width}}})" for width in widths), digits)
    assert parts is not None
    return _day_of(dict(zip(order, parts.groups(), strict=True))).ordinal


def zone_offset(zone: str, day: Day | None, seconds: float) -> float | None:
    """Seconds east of UTC, or None for local time. Raises ValueError for an unknown name."""
    if shift := re.search(r"([+−-])(\d\d?):?(\d\d)?$", zone):
        if int(shift[2]) > 14:
            raise ValueError(f"{quoted(zone)} is not a zone")
        return (1 if shift[1] == "+" else -1) * (int(shift[2]) * 3_600 + int(shift[3] or 0) * 60)
    if zone.upper() in ZONE_HOURS:
        return ZONE_HOURS[zone.upper()] * 3_600
    if zone.upper() in ("L", "LT", "LOCAL"):
        return None
    with suppress(KeyError, ValueError, OSError):
        midnight = datetime.fromordinal(day.ordinal) if day else datetime(LEAP_YEAR, 1, 1)
        if (offset := ZoneInfo(zone).utcoffset(midnight + timedelta(seconds=seconds))) is not None:
            return offset.total_seconds()
    raise ValueError(f"the zone {quoted(zone)} is unknown; write it as an offset such as +02:00")


def stated_order(header: str) -> str | None:
    """From a header such as "Date (DD/MM/YYYY)". A flight plan's DOF is YYMMDD."""
    raw = re.sub(r"[\W_]", "", header.casefold())
    if re.search(r"ddmm|dmyy|ttmmjj|jjmmaa", raw):
        return "dmy"
    if re.search(r"yymmdd|jjmmtt", raw) or raw == "dof":
        return "ymd"
    return "mdy" if re.search(r"mmdd|mdyy", raw) else None


def guess_order(cells: Collection[str], findings: Findings) -> str:
    """Whether 03/04 is in April. Refused if it matters and nothing tells."""
    numeric = {
        match[0]: match
        for cell in cells
        if (match := _NUMERIC_DATE.search(cell)) and (":" in cell or match[4] or match[2] == "/")
    }
    if not numeric:
        return _order_of_digits(
            [cell for cell in cells if re.fullmatch(r"\d{6}|\d{8}", cell)], findings
        )
    example = min(numeric)
    firsts, seconds = ({int(match[part]) for match in numeric.values()} for part in (1, 3))
    years = {match[4] for match in numeric.values()}
    if (max(firsts) > 12) != (max(seconds) > 12):
        if (
            len(firsts) == 1 < len(years)
            and len(seconds) <= 2
            and all(len(y or "") == 2 for y in years)
        ):
            return _said("ymd", example, findings)  # 25/03/14 and 25/03/15 are not a year apart
        return "dmy" if max(firsts) > 12 else "mdy"
    if len(firsts) == len(seconds) == 1:  # one date, so only its name is at stake
        american = "/" in example and any(cell.upper().endswith(("AM", "PM")) for cell in cells)
        return _said("mdy" if american else "dmy", example, findings)
    # Traffic runs over neighbouring days, so the number that changes is the day.
    if len(firsts) == 1 or len(seconds) == 1:
        changing = firsts if len(seconds) == 1 else seconds
        if max(changing) - min(changing) < len(changing):
            return _said("dmy" if changing is firsts else "mdy", example, findings)
    raise InputError(
        f"A date such as {example} could be day first or month first.",
        remedies=[_read_as(order) for order in ("dmy", "mdy")],
    )


def _order_of_digits(cells: list[str], findings: Findings) -> str:
    """For dates such as 250314, the order that puts them closest together."""
    spans = {}
    for order in ("ymd", "dmy", "mdy"):
        with suppress(ValueError):
            days = [parse_day(cell, order).ordinal for cell in cells]
            spans[order] = max(days) - min(days)
    if not spans:
        return "dmy"
    order = min(spans, key=spans.__getitem__)
    return _said(order, min(cells), findings) if len(min(cells)) == 6 else order


def _said(order: str, example: str, findings: Findings) -> str:
    other = "mdy" if order == "dmy" else "dmy"
    findings.note(f"Dates such as {example} were read {_ORDER_NAMES[order]}.", _read_as(other))
    return order


def _read_as(order: str) -> Remedy:
    return Remedy(f"Read dates {_ORDER_NAMES[order]}", "date_order", order)
