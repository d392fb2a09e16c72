"""Columns of times in any usual notation. What one cell leaves open, the whole column decides."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone
from typing import NamedTuple

import numpy as np
from dateutil import parser as date_parser

from alp_core.formats.cells.numbers import parse_number
from alp_core.formats.cells.text import quoted
from alp_core.problem.clock import SECONDS_PER_DAY, plain_number
from alp_core.problem.errors import InputError

TIME_STYLES = ("seconds", "hhmm", "excel")
DATE_ORDERS = ("dmy", "mdy")
_HOUR = 3_600
_CLOCK = re.compile(
    r"T?(?P<h>\d{1,3})(?:(?:[:h]|\.(?=\d\d(?:\.\d\d)?\s*[ap]|\d\d\.\d\d$))(?P<m>\d\d)"
    r"(?:[:.](?P<s>\d\d(?:[.,]\d+)?))?)?"
    r"\s*(?P<half>[ap]\.?\s?m\.?)?\s*(?P<zone>z|utc|gmt|lt?|[+-]\d\d:\d\d)?"
    r"(?:\s*\(?(?P<day>[+-]\d{1,5})d?\)?)?",
    re.I | re.ASCII,
)
_COMPACT = re.compile(r"(\d{1,2})[.]?(\d\d)(\d\d)?\s*(?:z|utc|l|h)?", re.I | re.ASCII)
_NUMERIC_DATE = re.compile(
    r"(?<![\d./-])(\d{1,2})([./-])(\d{1,2})(?:\2\d{2,4}|\.)?(?=[\sT,]|$)", re.ASCII
)
_HAS_TIME = re.compile(r"\d:\d\d|\d\s*[ap]\.?m|[T ]\d{4}(\d\d)?Z?$", re.I)
_ANY_LEAP_YEAR = datetime(2000, 1, 1)


class Moment(NamedTuple):
    """Seconds, on a `day` if the cell named one, at an `offset` from UTC if it named that."""

    seconds: float
    day: int | None = None
    offset: float | None = None
    clock: bool = True
    settled: bool = False  # it says itself how many midnights it is past


@dataclass(frozen=True)
class Notation:
    """How to read the cells that could mean two things."""

    style: str = "seconds"
    day_first: bool = True
    decimal: str | None = None

    def parse(self, cell: str) -> Moment:
        """Raises ValueError with the cause."""
        if self.style == "hhmm" and (match := _COMPACT.fullmatch(cell.zfill(4))):
            return Moment(_seconds(cell, *(float(part or 0) for part in match.groups())))
        match = _CLOCK.fullmatch(cell)
        if match and (match["m"] or match["half"]):
            return _clock(cell, match)
        if re.search(
            r"\d[-/.]\d+[-/. ]|[a-z]{3}.*\d|\d.*[a-z]{3}|\dT\d", cell, re.I
        ) and _HAS_TIME.search(cell):
            return self._dated(cell)
        try:
            number = parse_number(cell, self.decimal)
        except ValueError as error:
            raise ValueError(str(error).replace("not a number", "not a time")) from error
        if self.style != "excel":
            return Moment(number, clock=False)
        day, seconds = divmod(round(number * SECONDS_PER_DAY), SECONDS_PER_DAY)
        return Moment(seconds, day) if day > 366 else Moment(day * SECONDS_PER_DAY + seconds)

    def parse_day(self, cell: str) -> int:
        return self._date_and_time(cell).toordinal()

    def _dated(self, cell: str) -> Moment:
        moment = self._date_and_time(cell)
        since_midnight = moment.replace(tzinfo=None) - datetime.combine(moment.date(), time())
        offset = moment.utcoffset()
        zone = None if offset is None else offset.total_seconds()
        return Moment(since_midnight.total_seconds(), moment.toordinal(), zone)

    def _date_and_time(self, cell: str) -> datetime:
        try:
            if re.match(r"\d{4}-\d\d-\d\d", cell):
                try:
                    return datetime.fromisoformat(cell)
                except ValueError:
                    pass
            text = cell[:80]
            if numeric := _NUMERIC_DATE.search(text):
                first, second = int(numeric[1]), int(numeric[3])
                day, month = (first, second) if self.day_first else (second, first)
                year = numeric[0][len(numeric[1] + numeric[3]) + 2 :] or "2000"
                named = date(int(year) + 2000 * (len(year) == 2), month, day)
                text = text.replace(numeric[0], named.isoformat())
            with warnings.catch_warnings(action="ignore"):  # about zone names, which we ignore
                moment = date_parser.parse(text, default=_ANY_LEAP_YEAR, tzinfos=_zone)
            moment.utcoffset()  # raises for an impossible one
        except (ValueError, ArithmeticError) as error:
            raise ValueError(f"{quoted(cell)} is not a date and time") from error
        return moment


def _zone(name: str | None, offset: int | None) -> timezone | None:
    return None if offset is None else timezone(timedelta(seconds=offset))


def _clock(cell: str, match: re.Match[str]) -> Moment:
    hours = float(match["h"])
    if match["half"]:
        if not 0 <= hours <= 12:
            raise ValueError(f"{quoted(cell)} is not a time")
        hours = hours % 12 + 12 * (match["half"][0] in "pP")
    seconds = _seconds(
        cell, hours, float(match["m"] or 0), float((match["s"] or "0").replace(",", "."))
    )
    offset = None
    if (zone := match["zone"] or "l")[0] in "+-":
        offset = float(f"{zone[0]}1") * (int(zone[1:3]) * _HOUR + int(zone[4:]) * 60)
    elif zone[0] not in "lL":
        offset = 0.0
    seconds += int(match["day"] or 0) * SECONDS_PER_DAY
    return Moment(seconds, None, offset, settled=bool(match["day"]) or hours > 24)


def _seconds(cell: str, hours: float, minutes: float, seconds: float) -> float:
    if minutes >= 60 or seconds >= 60 or hours >= 48:
        raise ValueError(f"{quoted(cell)} is not a time of day")
    return hours * _HOUR + minutes * 60 + seconds


def guess_style(
    cells: Sequence[str], clock_header: bool, decimal: str | None
) -> tuple[str, str | None]:
    """How to read bare numbers, and a sentence to show where that was a judgement."""
    bare = [cell for cell in cells if cell and ":" not in cell]
    compact = [_COMPACT.fullmatch(cell.zfill(4)) for cell in bare]
    clocks = [m for m in compact if m and int(m[1]) <= 24 and int(m[2]) < 60 > int(m[3] or 0)]
    padded = [cell for cell in bare if re.fullmatch(r"0\d\.?\d\d(\d\d)?|\d{4}\s*[a-zA-Z]+", cell)]
    even = len({len(cell) for cell in bare}) == 1
    as_hhmm = "Times such as {} were read as clock times, HHMM (see --times)."
    # With leading zeros, a few impossible values are typing errors to be reported.
    if padded and (len(clocks) == len(bare) or (even and len(clocks) >= 0.8 * len(bare))):
        return "hhmm", as_hhmm.format(padded[0])
    if bare and len(clocks) == len(bare) and all(re.fullmatch(r"\d{1,4}", cell) for cell in bare):
        hours, minutes = ({int(match[part]) for match in clocks} for part in (1, 2))
        # A count of seconds would not keep stepping over 60 to 99.
        skips = len(set(bare)) >= 12 and len(hours) > 1 and len(minutes) >= 7
        if (
            skips
            or (clock_header and max(hours) >= 4)
            or len(bare) < len(list(filter(None, cells)))
        ):
            return "hhmm", as_hhmm.format(bare[0])
        if max(hours) >= 4:
            return (
                "seconds",
                f"Times such as {bare[0]} were read as seconds, not HHMM (see --times).",
            )
    try:
        numbers = np.array([parse_number(cell, decimal) for cell in bare] or [-1])
    except ValueError:
        return "seconds", None
    long_fraction = any(re.search(r"[.,]\d{5}", cell) for cell in bare)
    fractions = numbers.min() >= 0 and numbers.max() < 2 and (long_fraction or clock_header)
    serials = 20_000 < numbers.min() < 80_000 and np.ptp(numbers) < 60 and long_fraction
    if (fractions and (numbers % 1).any()) or serials:
        return "excel", f"Times such as {bare[0]} were read as Excel's days (see --times)."
    return "seconds", None


def guess_day_first(cells: Sequence[str]) -> tuple[bool, str | None]:
    """Whether 03/04 is in April. Refused if it matters and nothing tells."""
    found = [
        match
        for cell in cells
        if (match := _NUMERIC_DATE.search(cell)) and (":" in cell or len(match[0]) > 7)
    ]
    firsts, seconds = ({int(match[part]) for match in found} for part in (1, 3))
    if not found or (max(firsts) > 12) != (max(seconds) > 12):
        return not found or max(firsts) > 12, None
    if len(firsts) == len(seconds) == 1:
        return True, None  # one date, whichever it is
    # Traffic runs over neighbouring days, so the number that changes is the day.
    if len(firsts) == 1 or len(seconds) == 1:
        changing = firsts if len(seconds) == 1 else seconds
        if max(changing) - min(changing) < len(changing):
            order = "day first" if changing is firsts else "month first"
            return (
                changing is firsts,
                f"Dates were read {order}, as neighbouring days (see --date-order).",
            )
    raise InputError(
        f"A date such as {found[0][0]} could be day first or month first. "
        "Give --date-order dmy or mdy."
    )


class Timeline:
    """Puts moments on one axis: seconds since midnight of the first target's day, in its zone."""

    def __init__(self, targets: Sequence[Moment]) -> None:
        self.clock = any(moment.clock for moment in targets)
        first = min(
            targets, key=lambda m: (m.day or 0) * SECONDS_PER_DAY + m.seconds - (m.offset or 0)
        )
        self._day, self._offset = first.day, first.offset
        times = np.array([self._absolute(moment) for moment in targets])
        self.rolled = False
        if self.clock and first.day is None and not any(moment.settled for moment in targets):
            rolled = _past_midnight(times)
            self.rolled, times = bool((rolled != times).any()), rolled
        self.targets = [plain_number(value) for value in times]

    def beside(self, moment: Moment, target: float, after: bool) -> float:
        """A time that belongs before or `after` the target, perhaps across midnight."""
        value = self._absolute(moment)
        if moment.clock and not moment.settled and None in (moment.day, self._day):
            value = value % SECONDS_PER_DAY + target // SECONDS_PER_DAY * SECONDS_PER_DAY
            wrong_side = target - value if after else value - target
            if wrong_side > SECONDS_PER_DAY / 2:
                value += SECONDS_PER_DAY if after else -SECONDS_PER_DAY
        return plain_number(value)

    def _absolute(self, moment: Moment) -> float:
        days = 0 if moment.day is None or self._day is None else moment.day - self._day
        zone = 0 if moment.offset is None or self._offset is None else self._offset - moment.offset
        return days * SECONDS_PER_DAY + moment.seconds + zone


def _past_midnight(times: np.ndarray) -> np.ndarray:
    """Move times of day that follow an evening to the next day."""
    if len(times) < 2 or times.max() > SECONDS_PER_DAY:
        return times
    unwrapped = np.unwrap(times, period=SECONDS_PER_DAY)
    steps = np.diff(unwrapped)
    wraps = np.abs(np.diff(times)) > SECONDS_PER_DAY / 2
    if steps.min() >= -_HOUR and (steps[wraps] < 8 * _HOUR).all():  # the file is in time order
        days = np.rint((unwrapped - times) / SECONDS_PER_DAY)
        return np.asarray(times + (days - days.min()) * SECONDS_PER_DAY)
    ordered = np.sort(times)
    gaps, over_midnight = np.diff(ordered), ordered[0] + SECONDS_PER_DAY - ordered[-1]
    if gaps.max() >= 8 * _HOUR and over_midnight <= 3 * _HOUR:
        return np.where(times <= ordered[gaps.argmax()], times + SECONDS_PER_DAY, times)
    return times


def on_nearest_day(moment: Moment, near: float) -> float:
    """A time of day falls on the day that puts it nearest `near`."""
    if not moment.clock or moment.settled:
        return plain_number(moment.seconds)
    days = round((near - moment.seconds) / SECONDS_PER_DAY)
    return plain_number(moment.seconds + days * SECONDS_PER_DAY)
