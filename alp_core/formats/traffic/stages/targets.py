"""How the list writes its times, and each row's target on one timeline."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import numpy as np

from alp_core.formats.cells.dates import guess_order, stated_order
from alp_core.formats.cells.numbers import decimal_mark
from alp_core.formats.cells.text import counted, quoted
from alp_core.formats.cells.time_styles import (
    absolute_style,
    guess_style,
    lone_zone,
    went_through_floats,
)
from alp_core.formats.cells.timeline import Timeline, as_array
from alp_core.formats.cells.times import Moment, Notation
from alp_core.formats.traffic.columns import step_delay
from alp_core.formats.traffic.roles.finder import COST_ROLES, TIME_ROLES
from alp_core.formats.traffic.roles.headers import meanings, time_unit, words
from alp_core.formats.traffic.roles.time_columns import side_of
from alp_core.formats.traffic.stages.rows import Batches, Job, Rows
from alp_core.problem.findings import Remedy
from alp_core.problem.operation import ARRIVAL

WINDOW_ROLES = TIME_ROLES[2:]
_CLOCK_WORDS = {"eldt", "tldt", "eta", "sta", "sldt", "scheduled", "arrival", "arr"}
_CLOCK_WORDS |= {"crs", "sched", "std", "etd", "ata", "dep", "departure", "sibt", "sobt"}
_STRIDE = 50  # after the first batch, every so many rows show the notation
# Flying west, a flight may land this much before it left, by local clocks.
_MOST_CLOCK_GAIN = 2 * 3_600
_LONG_DELAY = 6 * 3_600  # a flight may really leave this long after it was due to land
_LONGEST_GAP_IN_MINUTES, _SHORTEST_GAP_IN_MILLISECONDS = 15, 5_000


class Notations:
    """How each role writes its numbers. `own_gap` is the largest in the user's separation."""

    def __init__(self, job: Job, batches: Batches, own_gap: float | None) -> None:
        self.job = job
        self._seen: dict[str, dict[str, None]] = {}
        roles = [
            r for r in job.roles.places if r in (*TIME_ROLES, *COST_ROLES, "date") or step_delay(r)
        ]
        for number, rows in enumerate(batches):
            for role in roles:
                self._seen.setdefault(role, {}).update(
                    dict.fromkeys(rows[role][:: _STRIDE if number else 1])
                )
        numeric = [
            cell
            for role in roles
            if role not in ("date", "departure_time")
            for cell in self._seen[role]
            if ":" not in cell
        ]
        self._decimal = decimal_mark(numeric)
        if (
            self._decimal is None
            and job.sheet.delimiter == ";"
            and any("," in cell for cell in numeric)
        ):
            self._decimal = ","
        self.units = {role: time_unit(job.header(role)) for role in TIME_ROLES}
        self.unit = next(
            filter(None, (self.units[role] for role in ("target", *WINDOW_ROLES))), None
        )
        # Beside a separation that is plainly in the list's own unit, nothing is converted.
        self.as_they_are = (
            own_gap is not None
            and (
                own_gap >= _SHORTEST_GAP_IN_MILLISECONDS
                or (own_gap <= _LONGEST_GAP_IN_MINUTES and self.unit in ("minutes", "hours"))
            )
            and job.options.times is None
        )
        cells = self._cells("target", *WINDOW_ROLES)
        self._usual = Notation(
            self._style(cells),
            self._order(cells),
            self.decimal("target"),
            went_through_floats(cells),
            lone_zone(cells),
        )

    def decimal(self, role: str) -> str | None:
        return self.job.options.decimal or decimal_mark(self._seen.get(role, ())) or self._decimal

    def of(self, role: str) -> Notation:
        """A column that states its own unit, such as a window in minutes, keeps it."""
        counts = ("milliseconds", "seconds", "minutes", "hours")
        unit = self.units.get(role)
        if (
            unit in counts
            and self._usual.style in counts
            and not (self.as_they_are or self.job.options.times)
        ):
            return replace(self._usual, style=unit)
        return self._usual

    def _cells(self, *roles: str) -> list[str]:
        return list(
            filter(None, dict.fromkeys(chain(*(self._seen.get(role, ()) for role in roles))))
        )

    def _style(self, cells: list[str]) -> str:
        job, findings, mark = self.job, self.job.findings, self.decimal("target")
        bare = [cell for cell in cells if ":" not in cell]
        if job.options.times is not None or not bare:
            job.offer(
                *[Remedy("Let the file decide", "times", "")] * bool(job.options.times and bare)
            )
            return job.options.times or "seconds"
        if self.as_they_are:
            findings.note("Times, costs and separations were all taken in the list's own unit.")
            return "seconds"
        if self.unit in ("hhmm", "epoch"):
            return self.unit
        if self.unit == "hours" and any(re.fullmatch(r"\d{4}", cell) for cell in bare):
            self.unit = None  # "0930 hrs"
        if self.unit is None:
            clock_header = bool(_CLOCK_WORDS & set(words(job.header("target"))))
            # A reservation system's times are clock times, even if all are in the small hours.
            if "crs" in words(job.header("target")) and max(map(len, bare)) <= len("2359.00"):
                return "hhmm"
            return guess_style(cells, clock_header, mark, findings)
        if style := absolute_style(bare, mark, findings):
            return style
        if self.unit != "seconds":
            findings.note(
                f"Times are in {self.unit}, as the header says, and were turned into seconds.",
                Remedy("Read them as seconds", "times", "seconds"),
            )
        return self.unit

    def _order(self, cells: list[str]) -> str:
        job = self.job
        stated = (stated_order(job.header(role)) for role in ("date", "target"))
        if order := job.options.date_order or next(filter(None, stated), None):
            job.offer(Remedy("Choose the order of dates", "date_order"))
            return order
        if "month" in job.roles:
            return "mdy"
        # Rows that were left out still show which number is the day.
        others = [
            job.sheet.column(job.roles.places[r]) for r in ("date", "target") if r in job.roles
        ]
        dated = [
            cell
            for cell in chain(cells, *others[-1:])
            if len(cell) > 9 and ":" in cell and cell[4] != "-"
        ]
        if not dated and "date" in job.roles and not any(len(cell) > 15 for cell in cells[:20]):
            dated = [*self._cells("date"), *others[0]]
        return guess_order(set(dated), job.findings)


def timeline_of(job: Job, batches: Batches, notations: Notations) -> tuple[Timeline, np.ndarray]:
    """The timeline of the rows that have a usable target, and which rows those are."""
    arrays, usable, like, settled, next_day = [], [], None, False, 0
    for rows in batches:
        moments, moved = _dated(
            job, rows, job.parsed(rows, "target", notations.of("target").parse), notations
        )
        kinds = [
            moment and (moment.clock, moment.day is None, moment.offset is None, moment.cycle)
            for moment in moments
        ]
        if like is None and any(moments):
            usual = Counter(filter(None, kinds)).most_common(1)[0][0]
            like = moments[kinds.index(usual)]
        fits = [kind is not None and kind == usual for kind in kinds]
        if not all(fits):
            _report_misfits(job, rows, moments, like)
        fitting = [moment for moment, fit in zip(moments, fits, strict=True) if fit and moment]
        settled |= any(moment.settled for moment in fitting)
        next_day += moved
        arrays.append(as_array(fitting))
        usable.append(np.array(fits))
    if like is None:
        job.offer(Remedy("Choose the column of the target time", "columns"))
        job.refuse_if_faulty()
    assert like is not None
    if next_day:
        job.findings.warn(
            f"{counted(next_day, 'flight')} would land before leaving, so the date was taken for "
            "the day of leaving, and the landing put on the next.",
            Remedy("Take it for the day of landing", "columns", "departure_time="),
        )
    return Timeline(np.concatenate(arrays), like, settled), np.concatenate(usable)


def _dated(
    job: Job, rows: Rows, moments: list[Moment | None], notations: Notations
) -> tuple[list[Moment | None], int]:
    """Times of day on their dates, and how many of them land on the day after that."""
    if "date" not in rows or not any(m and m.clock and m.day is None for m in moments):
        return moments, 0
    notation = notations.of("target")
    if "month" in rows:
        parts = zip(rows["year"], rows["month"], rows["date"], strict=True)
        rows = Rows(rows, date=[f"{y}-{m}-{d}" if y else f"{m}/{d}" for y, m, d in parts])
    days = job.parsed(rows, "date", notation.parse_day)
    overnight = list(_overnight(job, rows, moments, notation))
    dated = [
        moment.on(day._replace(ordinal=day.ordinal + later) if later else day)
        if moment and day and moment.clock and moment.day is None
        else moment
        for moment, day, later in zip(moments, days, overnight, strict=True)
    ]
    return dated, sum(overnight)


def _overnight(
    job: Job, rows: Rows, moments: list[Moment | None], notation: Notation
) -> Iterator[bool]:
    left: dict[str, Moment] = {}
    timetabled = ["scheduled" in meanings(job.header(role)) for role in TIME_ROLES[:2]]
    slack = _LONG_DELAY if timetabled == [True, False] else 0
    if side_of(job.header("date")) != ARRIVAL:
        for cell in set(rows["departure_time"]) - {""}:
            with suppress(ValueError):
                left[cell] = notation.parse(cell)
    for lands, leaves, operation in zip(
        moments, map(left.get, rows["departure_time"]), rows["operation"], strict=True
    ):
        if (
            not (lands and leaves and leaves.clock)
            or operation != ARRIVAL
            or lands.settled
            or lands.day
        ):
            yield False
        elif lands.offset is not None and leaves.offset is not None:
            yield lands.seconds - lands.offset < leaves.seconds - leaves.offset - slack
        else:
            yield lands.seconds < leaves.seconds - _MOST_CLOCK_GAIN - slack


def _report_misfits(
    job: Job, rows: Rows, moments: list[Moment | None], like: Moment | None
) -> None:
    """A time with no date or zone among times with them could be hours off. Refuse it."""
    for row, cell, moment in zip(rows["row"], rows["target"], moments, strict=True):
        if not cell:
            job.problem(row, "target", "there is no target time")
        elif moment and like and _described(moment) != _described(like):
            cause = f"{quoted(cell)} is {_described(moment)}, but most rows have {_described(like)}"
            job.problem(row, "target", cause)


def _described(moment: Moment) -> str:
    dated = {0: "a date and time", 7: "a weekday and time"}.get(moment.cycle, "a date with no year")
    kind = "a time of day" if moment.day is None else dated
    return kind + " with a zone" * (moment.offset is not None) if moment.clock else "a plain number"
