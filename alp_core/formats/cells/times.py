"""A cell as a time, in any usual notation."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from alp_core.formats.cells.dates import EXCEL_DAY, UNIX_DAY, ZONE, Day, parse_day, zone_offset
from alp_core.formats.cells.numbers import parse_number
from alp_core.formats.cells.text import quoted
from alp_core.problem.clock import SECONDS_PER_DAY, plain_number

TIME_STYLES = ("seconds", "minutes", "hhmm", "excel", "epoch")
UNIT_SECONDS = {"milliseconds": 0.001, "seconds": 1, "minutes": 60, "hours": 3_600}
_HOUR = 3_600
_PLAIN_CLOCK = re.compile(r"([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_THOUSANDS = re.compile(r"(?<=^[12])[,.' ](?=\d{3}$)")  # a spreadsheet's 2,355
_HALF = r"(?P<half>[ap](?:\.?\s?m\b\.?|\b))"
_AFTER_CLOCK = rf"\s*{_HALF}?\s*(?:[(\[]?(?P<zone>{ZONE})[)\]]?)?"
_CLOCK = re.compile(
    r"T?(?P<h>\d{1,3})(?:(?:[:h]|\.(?=\d\d(?:\.\d\d)?\s*[ap]|\d\d\.\d\d$))(?P<m>\d\d)"
    r"(?:[:.](?P<s>\d\d(?:[.,]\d+)?))?)?(?: ?(?:h|hrs|uhr)\b)?"
    rf"{_AFTER_CLOCK}(?:\s*\(?(?P<day>[+-]\d{{1,5}})d?\)?)?",
    re.I | re.ASCII,
)
# The rest of the cell is the date. The first pattern that is found counts.
_CLOCKS_BESIDE_DATES = [
    re.compile(clock + _AFTER_CLOCK + end, re.I | re.ASCII)
    for clock, end in (
        (
            r"(?<![\d:+])(?:(?<=\d)T)?(?P<h>\d\d?)[:h](?P<m>\d\d)(?::(?P<s>\d\d(?:[.,]\d+)?))?(?!\d)",
            r"(?: \([a-z ]+\))?",
        ),
        (r"(?<=[\da-z])[T ](?P<h>\d\d)\.?(?P<m>\d\d)(?:\.?(?P<s>\d\d))?", "$"),
        (r" (?P<h>\d\d?)(?P<m>)(?P<s>)(?=\s*[ap]\.?m)", "$"),
    )
]
COMPACT = re.compile(r"(\d{1,2})[.]?(\d\d)(\d\d)?\s*(?:z|utc|lt?|h|hrs)?", re.I | re.ASCII)
STAMP = re.compile(r"((?:19|20)\d{6}|[23]\d{5})(\d\d)(\d\d)(\d\d)?Z?", re.ASCII)  # 202503140930
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:", re.ASCII)
_TIMEDELTA = re.compile(r"(\d{1,5}) days?,? (\d[\d:.]+)", re.ASCII)  # as pandas and Python write it
_ROUNDED_EPOCH = re.compile(r"\d[.,]\d{1,5}E\+?\d+", re.I | re.ASCII)
_DATE_LIKE = re.compile(r"\d[-/.]\d+[-/. ]|[a-z]{3}.*\d|\d.*[a-z]{3}|\d{6}[T ]\d", re.I)


class Moment(NamedTuple):
    """Seconds, on a `day` if the cell named one, at an `offset` from UTC if it named that."""

    seconds: float
    day: int | None = None
    offset: float | None = None
    clock: bool = True
    settled: bool = False  # it says itself how many midnights it is past
    cycle: int = 0  # as in `Day`

    def on(self, day: Day) -> "Moment":
        return Moment(self.seconds, day.ordinal, self.offset, True, self.settled, day.cycle)


@dataclass(frozen=True)
class Notation:
    """How to read the cells that could mean two things.

    `style` is for bare numbers: one of TIME_STYLES or UNIT_SECONDS, or "stamp".
    """

    style: str = "seconds"
    order: str = "dmy"
    decimal: str | None = None
    whole: bool = False  # HHMM has been through floats, so that 5.00 is 00:05
    local_zone: str | None = None  # an unknown name that every cell has

    def parse(self, cell: str) -> Moment:
        """Raises ValueError with the cause."""
        if match := _PLAIN_CLOCK.fullmatch(cell):  # most cells, so it pays to be quick
            return Moment(int(match[1]) * 3_600.0 + int(match[2]) * 60 + int(match[3] or 0))
        if self.style == "hhmm" and (
            match := COMPACT.fullmatch(hhmm_digits(_THOUSANDS.sub("", cell), self.whole))
        ):
            return Moment(_seconds(cell, *(float(part or 0) for part in match.groups())))
        if self.style == "stamp" and (match := STAMP.fullmatch(cell)):
            seconds = _seconds(cell, *(float(part or 0) for part in match.groups()[1:]))
            return Moment(seconds).on(parse_day(match[1], "ymd"))
        if cell.isdigit():
            return self._number(cell)
        if _ISO.match(cell):
            with suppress(ValueError):
                return _iso(cell)
        if elapsed := _TIMEDELTA.fullmatch(cell):
            cell = f"{elapsed[2]} +{elapsed[1]}d"
        match = _CLOCK.fullmatch(cell)
        if match and (match["m"] or match["half"]):
            return self._clock(cell, match, None, match["day"])
        if len(cell) < 100 and _DATE_LIKE.search(cell) and (match := clock_in(cell)):
            try:
                return self._clock(cell, match, parse_day(_without(match), self.order), None)
            except ValueError as error:
                if "zone" in str(error):
                    raise
                raise ValueError(f"{quoted(cell)} is not a date and time") from error
        return self._number(cell)

    def parse_day(self, cell: str) -> Day:
        """A time beside the date, such as a spreadsheet's midnight, is dropped."""
        match = _CLOCKS_BESIDE_DATES[0].search(cell[:100])
        return parse_day(_without(match) if match else cell, self.order)

    def _number(self, cell: str) -> Moment:
        try:
            number = parse_number(cell, self.decimal)
        except ValueError as error:
            if "not a number" not in str(error):
                raise
            raise ValueError(f"{quoted(cell)} is not a time") from error
        if self.style in UNIT_SECONDS:
            return Moment(number * UNIT_SECONDS[self.style], clock=False)
        if self.style == "excel" and abs(number) < 1e6:
            day, seconds = divmod(round(number * SECONDS_PER_DAY), SECONDS_PER_DAY)
            if day > 366:
                return Moment(seconds, EXCEL_DAY + day)
            return Moment(day * SECONDS_PER_DAY + seconds)
        if self.style == "epoch" and _ROUNDED_EPOCH.fullmatch(cell):
            raise ValueError(
                f"{quoted(cell)} has lost its last digits, and may be an hour out; show the column "
                "as whole numbers in the spreadsheet, and save it again"
            )
        if self.style == "epoch" and 0 < number < 1e20:
            while number > 1e11:  # milliseconds, or finer
                number /= 1_000
            days, rest = divmod(number, SECONDS_PER_DAY)
            return Moment(round(rest, 3), UNIX_DAY + int(days), 0.0)
        raise ValueError(f"{quoted(cell)} is not a time{' as HHMM' * (self.style == 'hhmm')}")

    def _clock(self, cell: str, match: re.Match[str], day: Day | None, later: str | None) -> Moment:
        hours = float(match["h"])
        if match["half"]:
            if not 0 <= hours <= 12:
                raise ValueError(f"{quoted(cell)} is not a time")
            hours = hours % 12 + 12 * (match["half"][0] in "pP")
        seconds = _seconds(
            cell, hours, float(match["m"] or 0), float((match["s"] or "0").replace(",", "."))
        )
        zone = match["zone"]
        offset = None if zone in (None, self.local_zone) else zone_offset(zone, day, seconds)
        seconds += int(later or 0) * SECONDS_PER_DAY
        moment = Moment(seconds, None, offset, True, bool(later) or hours > 24)
        return moment if day is None else moment.on(day)


def clock_in(cell: str) -> re.Match[str] | None:
    """The time of day, and its zone, in a cell that may also hold a date."""
    return next(filter(None, (pattern.search(cell) for pattern in _CLOCKS_BESIDE_DATES)), None)


def hhmm_digits(cell: str, whole: bool) -> str:
    """0917 for 917, and for the 917.0 of a column that has been through floats."""
    if match := re.fullmatch(r"(\d+)[.,]0+" if whole else r"(\d+)[.,]0", cell):
        cell = match[1]
    return cell.zfill(4)


def _without(clock: re.Match[str]) -> str:
    rest = f"{clock.string[: clock.start()]} {clock.string[clock.end() :]}"
    return re.sub(r"\b(at|um|à)\b", "", rest).strip(" ,-@")


def _iso(cell: str) -> Moment:
    moment = datetime.fromisoformat(cell)
    seconds = moment.hour * _HOUR + moment.minute * 60 + moment.second + moment.microsecond / 1e6
    offset = moment.utcoffset()
    return Moment(seconds, moment.toordinal(), None if offset is None else offset.total_seconds())


def _seconds(cell: str, hours: float, minutes: float, seconds: float) -> float:
    if minutes >= 60 or seconds >= 60 or hours >= 48:
        raise ValueError(f"{quoted(cell)} is not a time of day")
    return hours * _HOUR + minutes * 60 + seconds


def on_nearest_day(moment: Moment, near: float) -> float:
    """A time of day falls on the day that puts it nearest `near`."""
    if not moment.clock or moment.settled:
        return plain_number(moment.seconds)
    days = round((near - moment.seconds) / SECONDS_PER_DAY)
    return plain_number(moment.seconds + days * SECONDS_PER_DAY)
