"""Which day, or which stretch of time, to plan."""

import re
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alp_core.formats.cells.dates import Day
from alp_core.formats.cells.text import counted, quoted
from alp_core.formats.cells.time_styles import shape_of
from alp_core.formats.cells.timeline import Timeline
from alp_core.formats.cells.times import Notation
from alp_core.formats.traffic.options import BUSIEST
from alp_core.formats.traffic.stages.rows import Job
from alp_core.problem.clock import SECONDS_PER_DAY
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Remedy
from alp_core.problem.limits import MAX_FLIGHTS

_DAY_AND_NIGHT = 30 * 3_600  # a list no longer than this is not one of many days


class Span(NamedTuple):
    kept: NDArray[np.bool_]
    day: date | None
    days: dict[date, int]


def choose_span(job: Job, timeline: Timeline, notation: Notation) -> Span:
    times = timeline.wall_times
    kept = _between(job, timeline, notation)
    if gone := int((~kept).sum()):
        job.left_out["span"] = gone
        job.findings.note(f"Left out {counted(gone, 'flight')} outside the times asked for.")
    wanted = job.options.day
    if timeline.first_day is None:
        if wanted not in (None, BUSIEST):
            raise InputError("The list has no dates to choose a day by.", remedies=[_all_days()])
        return Span(kept, None, {})
    midnights, counts = np.unique(
        times[kept] // SECONDS_PER_DAY * SECONDS_PER_DAY, return_counts=True
    )
    days = dict(zip(map(timeline.date_at, midnights), counts.tolist(), strict=True))
    many = np.ptp(times[kept]) > _DAY_AND_NIGHT
    too_long = kept.sum() > MAX_FLIGHTS
    if wanted in (None, BUSIEST) and not (many and (wanted or too_long)):
        if many:
            job.findings.note(
                f"The flights are on {len(days):,} days.",
                Remedy("Take the busiest", "day", BUSIEST),
            )
        return Span(kept, None, days)
    chosen = (
        midnights[counts.argmax()]
        if wanted in (None, BUSIEST)
        else _day(str(wanted), "day", timeline, notation)
    )
    on_day = kept & (chosen <= times) & (times < chosen + SECONDS_PER_DAY)
    day, name = timeline.date_at(chosen), f"{timeline.date_at(chosen):{timeline.day_format}}"
    if not on_day.any():
        raise InputError(
            f"No flight is on {name}. {_extent(timeline)}",
            remedies=[Remedy("Take the busiest day", "day", BUSIEST)],
        )
    if gone := int(kept.sum() - on_day.sum()):
        job.left_out["day"] = gone
    others = f"Left out {counted(gone, 'flight')} on {counted(len(days) - 1, 'other day')}."
    if wanted in (None, BUSIEST):
        why = f" A plan holds at most {MAX_FLIGHTS:,}." * bool(too_long)
        job.findings.warn(
            f"This is {name}, the list's busiest day. {others}{why}",
            Remedy("Choose another day", "day"),
        )
    elif gone:
        job.findings.note(f"This is {name}. {others}", *[_all_days()] * (not too_long))
    return Span(on_day, day, days)


def _all_days() -> Remedy:
    return Remedy("Take every day", "day", "")


def _extent(timeline: Timeline) -> str:
    first, last = (timeline.label(end(timeline.wall_times)) for end in (np.min, np.max))
    return f"The list runs from {first} to {last}."


def _day(text: str, option: str, timeline: Timeline, notation: Notation) -> float:
    undo = [Remedy("Take it back", option, "")]
    if timeline.first_day is None:
        raise InputError(
            f"The list has no dates, so {quoted(text)} chooses nothing. Give a time of day.",
            remedies=undo,
        )
    try:
        return timeline.midnight_of(notation.parse_day(text))
    except ValueError as error:
        raise InputError(f"{error}.", remedies=undo) from error


class _Bound(NamedTuple):
    time: float
    daily: bool = False  # a time of day, on no day in particular


def _bound(option: str, text: str | None, timeline: Timeline, notation: Notation) -> _Bound | None:
    if text is None:
        return None
    text, undo = str(text).strip(), [Remedy("Take it back", option, "")]
    is_date = (shape_of(text) in ("date", "text") and ":" not in text) or re.fullmatch(
        r"20\d{6}", text
    )
    if is_date and (timeline.clock or not text.isdigit()):
        return _Bound(_day(text, option, timeline, notation) + SECONDS_PER_DAY * (option == "to"))
    style = notation.style
    if timeline.clock:
        style = "epoch" if len(text) > 8 else "hhmm" if len(text) <= 4 else "seconds"
    try:
        moment = Notation(style, notation.order, ".").parse(text)
    except ValueError as error:
        raise InputError(f"{error}.", remedies=undo) from error
    time = moment.seconds + timeline.zone_shift(moment)
    if moment.day is not None:
        day = text if timeline.first_day is None else date.fromordinal(moment.day).isoformat()
        if moment.cycle and timeline.first_day is not None:
            return _Bound(time + timeline.midnight_of(Day(moment.day, moment.cycle)))
        return _Bound(time + _day(day, option, timeline, notation))
    return _Bound(time, daily=timeline.clock and moment.clock and not moment.settled)


def _between(job: Job, timeline: Timeline, notation: Notation) -> NDArray[np.bool_]:
    """FROM ≤ target < TO. A date alone as TO counts whole, and times of day hold on every day."""
    times = timeline.wall_times
    start, end = (
        _bound(name, getattr(job.options, name), timeline, notation) for name in ("from_", "to")
    )
    if start is None and end is None:
        return np.ones(len(times), dtype=bool)
    daily = all(bound is None or bound.daily for bound in (start, end))
    if daily and ((start and end) or np.ptp(times) >= SECONDS_PER_DAY):
        begins, ends = start.time if start else 0, end.time if end else SECONDS_PER_DAY
        kept = (times - begins) % SECONDS_PER_DAY < (
            ends - begins if ends >= begins else ends - begins + SECONDS_PER_DAY
        )
    else:
        begins, ends = start.time if start else -np.inf, end.time if end else np.inf
        if daily:  # on the day that puts it nearest the traffic
            middle = (times.min() + times.max()) / 2
            shift = (
                round((middle - (begins if start else ends)) / SECONDS_PER_DAY) * SECONDS_PER_DAY
            )
            overnight = times.max() >= SECONDS_PER_DAY
            begins, ends = begins + shift * overnight, ends + shift * overnight
        elif start and start.daily:
            begins = ends - ((ends - begins) % SECONDS_PER_DAY or SECONDS_PER_DAY)
        elif end and end.daily:
            ends = begins + ((ends - begins) % SECONDS_PER_DAY or SECONDS_PER_DAY)
        kept = (begins <= times) & (times < ends)
    if not kept.any():
        given = [name for name in ("from_", "to") if getattr(job.options, name) is not None]
        raise InputError(
            f"No flight is within the times asked for. {_extent(timeline)}",
            remedies=[
                Remedy(f"Take back the {'end' if name == 'to' else 'start'}", name, "")
                for name in given
            ],
        )
    return np.asarray(kept)
