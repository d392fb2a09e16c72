"""Times of day, dates and zones on one axis."""

from collections.abc import Sequence
from datetime import date

import numpy as np
from numpy.typing import NDArray

from alp_core.formats.cells.dates import LEAP_YEAR, WEEK, YEAR, Day
from alp_core.formats.cells.times import Moment
from alp_core.problem.arrays import Floats
from alp_core.problem.clock import SECONDS_PER_DAY, format_time, plain_number

_HOUR = 3_600
_DAY_FORMATS = {0: "%Y-%m-%d", YEAR: "%d %b", WEEK: "%a"}


def as_array(moments: Sequence[Moment]) -> Floats:
    """A row a moment: its seconds, day and offset, with NaN for None."""
    return np.array([moment[:3] for moment in moments], dtype=np.float64).reshape(-1, 3)


class Timeline:
    """Seconds since midnight of the first target's day, in its zone.

    `like` is one of the targets, which all have its notation. `settled` ones say their own day.
    """

    def __init__(self, targets: Floats, like: Moment, settled: bool) -> None:
        seconds, days, self._offsets = targets.T
        self.clock, self._cycle = like.clock, like.cycle
        self.day_format = _DAY_FORMATS[like.cycle]
        self._first = _first_in_cycle(days, like.cycle) if like.cycle else 0
        self._leap = bool((days == date(LEAP_YEAR, 2, 29).toordinal()).any())
        if like.cycle:
            distinct, places = np.unique(days, return_inverse=True)
            days = np.array([self._ordinal(int(day)) for day in distinct])[places]
        days, zones = np.nan_to_num(days), np.nan_to_num(self._offsets)
        first = np.argmin(days * SECONDS_PER_DAY + seconds - zones)
        self.first_day = None if like.day is None else int(days[first])
        self._offset = None if like.offset is None else float(zones[first])
        self.targets = (days - days[first]) * SECONDS_PER_DAY + seconds + (zones[first] - zones)
        self.rolled = False
        if self.clock and like.day is None and not settled:
            rolled = _past_midnight(self.targets)
            self.rolled, self.targets = bool((rolled != self.targets).any()), rolled

    @property
    def wall_times(self) -> Floats:
        """The targets as clocks showed them, which differs after a change to summer time."""
        if self._offset is None or np.ptp(self._offsets) > _HOUR:
            return self.targets
        return np.asarray(self.targets + self._offsets - self._offset)

    def keep(self, kept: NDArray[np.bool_]) -> None:
        """Drop the other targets, and count from the first of these."""
        self.targets, self._offsets = self.targets[kept], self._offsets[kept]
        if kept.all() or not self.clock:
            return
        if self._offset is not None:
            offset = float(self._offsets[self.targets.argmin()])
            self.targets, self._offset = self.targets + offset - self._offset, offset
        days = int(self.targets.min() // SECONDS_PER_DAY)
        self.targets = self.targets - days * SECONDS_PER_DAY
        self.rolled &= self.targets.max() >= SECONDS_PER_DAY
        if self.first_day is not None:
            self.first_day += days

    def midnight_of(self, day: Day) -> float:
        """Where the list or the `day` lacks a year, it is that of the other."""
        assert self.first_day is not None
        named, ordinal = date.fromordinal(day.ordinal), day.ordinal
        if WEEK in (self._cycle, day.cycle):
            ordinal = self.first_day + (ordinal - self.first_day) % WEEK
        elif self._cycle:
            ordinal = self._ordinal(_in_year(named, LEAP_YEAR))
        elif day.cycle:
            year = date.fromordinal(self.first_day).year
            middle = self.first_day + np.median(self.targets) / SECONDS_PER_DAY
            ordinal = min(
                (_in_year(named, year + more) for more in (0, 1)),
                key=lambda each: abs(each - middle),
            )
        return (ordinal - self.first_day) * SECONDS_PER_DAY

    def date_at(self, time: float) -> date:
        assert self.first_day is not None
        ordinal = self.first_day + int(time // SECONDS_PER_DAY)
        return date.fromordinal(min(max(1, ordinal), date.max.toordinal()))

    def label(self, time: float) -> str:
        if self.first_day is None:
            return format_time(time, self.clock)
        return f"{self.date_at(time):{self.day_format}} {format_time(time % SECONDS_PER_DAY, True)}"

    def zone_shift(self, moment: Moment) -> float:
        return 0 if moment.offset is None or self._offset is None else self._offset - moment.offset

    def beside(self, moment: Moment, target: float, after: bool) -> float:
        """A time that belongs before or `after` the target, perhaps across midnight."""
        value = moment.seconds + self.zone_shift(moment)
        if (
            moment.day is not None
            and self.first_day is not None
            and not (moment.cycle or self._cycle)
        ):
            value += (moment.day - self.first_day) * SECONDS_PER_DAY
        elif moment.clock and not moment.settled:
            value = value % SECONDS_PER_DAY + target // SECONDS_PER_DAY * SECONDS_PER_DAY
            wrong_side = target - value if after else value - target
            if wrong_side > SECONDS_PER_DAY / 2:
                value += SECONDS_PER_DAY if after else -SECONDS_PER_DAY
        return plain_number(value)

    def _ordinal(self, day: int) -> int:
        """A weekday or a date with no year, in the week or the year that the list begins."""
        if self._cycle == WEEK:
            return day + WEEK * (day < self._first)
        february = date(LEAP_YEAR, 2, 29).toordinal()
        year = LEAP_YEAR - (self._first > february) if self._leap else LEAP_YEAR + 1
        return _in_year(date.fromordinal(day), year + (day < self._first))


def _in_year(day: date, year: int) -> int:
    return date(min(year, date.max.year), day.month, 1).toordinal() + day.day - 1


def _first_in_cycle(days: Floats, cycle: int) -> int:
    """The day after the longest pause. Of a full week, it is the one that the list begins with."""
    distinct = np.unique(days)
    pauses = np.diff(distinct, prepend=distinct[-1] - cycle)
    longest = distinct[pauses == pauses.max()]
    return int(days[0] if days[0] in longest else longest[0])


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
