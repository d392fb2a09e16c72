"""Which of a list's many times are the arrival's, the departure's and the date."""

from collections import Counter
from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import NamedTuple

from alp_core.formats.cells.time_styles import shape_of
from alp_core.formats.cells.workbook import UNCOMPUTED
from alp_core.formats.traffic.roles.headers import meanings, name_forms
from alp_core.problem.operation import ARRIVAL, DEPARTURE

USUAL_TARGETS = (
    "target t ti eldt tldt eta sta sldt scheduled scheduledarrival estimatedarrival arrival arr "
    "preferred due landing time"
)
_KINDS = {"target", "scheduled", "estimated", "actual", "seen"}
_OF_TIME = _KINDS | {ARRIVAL, DEPARTURE, "runway", "time", "stamp", "date", "utc", "flight"}
_NOT_A_TARGET = {"earliest", "latest", "appearance", "cost", "late", "early"}


class Rank(IntEnum):
    """How well a time serves as a target, the best first."""

    TARGET = 0
    SCHEDULED = 1
    ESTIMATED = 2
    PLAIN = 3
    ACTUAL = 4
    SEEN = 5
    BARE = 6  # "time"
    UNNAMED = 7  # only its cells say that it is a time
    STAMP = 8  # when the record was made


class TimeColumn(NamedTuple):
    place: int
    side: str | None  # ARRIVAL, DEPARTURE, or None for either
    rank: Rank
    shape: str
    plain: bool  # every word of its header is about time


def side_of(header: str) -> str | None:
    said = meanings(header)
    sides = [
        side
        for side, end in ((ARRIVAL, "destination"), (DEPARTURE, "origin"))
        if {side, end} & said
    ]
    return sides[0] if len(sides) == 1 else None


def usual_shape(cells: Sequence[str]) -> str:
    """That of most of these cells. A time at midnight looks like a date, so one clock decides."""
    shapes = Counter(shape_of(cell) for cell in cells if cell != UNCOMPUTED)
    if shapes["clock"]:
        shapes["clock"] += shapes.pop("date", 0)
    return max(shapes, key=shapes.__getitem__, default="clock" if cells else "empty")


def time_columns(headers: Sequence[str], cells_in: Callable[[int], list[str]]) -> list[TimeColumn]:
    """The best first. `cells_in` gives some of a column's filled cells."""
    found = []
    for place, header in enumerate(headers):
        said, usual = meanings(header), _usual_place(header)
        if not header or (said & _NOT_A_TARGET and usual is None):
            continue
        plain = usual is not None or said <= _OF_TIME
        named = usual is not None or bool(said & (_KINDS | {ARRIVAL, DEPARTURE, "time"}))
        shape = usual_shape(cells_in(place))
        if shape == "date" and usual is not None and "date" not in said:
            shape = "clock"
        if shape == "clock" or (shape == "number" and plain and named and "date" not in said):
            rank = _rank(header, plain, shape, cells_in(place))
            found.append(TimeColumn(place, side_of(header), rank, shape, plain))

    def order(column: TimeColumn) -> tuple[object, ...]:
        header = headers[column.place]
        said = meanings(header)
        # Beside the time of an arrival, a bare number of "scheduled time" is its duration.
        duration = column.side is None and column.shape == "number" and column.rank > Rank.TARGET
        duration &= {ARRIVAL, DEPARTURE} <= {each.side for each in found}
        usual = _usual_place(header)
        return (
            duration,
            column.rank,
            not column.plain,
            column.side is None,
            usual or (9, 9),
            "runway" not in said,
            "date" not in said and "datetime" not in name_forms(header)[0],
            "utc" in said,
        )

    return sorted(found, key=order)


def _usual_place(header: str) -> tuple[int, int] | None:
    names = USUAL_TARGETS.split()
    forms = enumerate(name_forms(header))
    return next(((cuts, names.index(form)) for cuts, form in forms if form in names), None)


def _rank(header: str, plain: bool, shape: str, cells: list[str]) -> Rank:
    said, sided = meanings(header), side_of(header) is not None
    if ("target" in said and plain) or {"t", "ti"} & set(name_forms(header)):
        return Rank.PLAIN if "preferred" in header.casefold() else Rank.TARGET
    if "stamp" in said and not (sided or said & _KINDS):
        return Rank.STAMP
    if not (plain or sided or said & _KINDS):
        return Rank.UNNAMED
    if not (plain or sided) and "scheduled" not in said:
        return Rank.UNNAMED  # such as the expected time on the baggage belt
    for kind in ("actual", "estimated", "scheduled", "seen"):
        if kind in said:
            return Rank[kind.upper()]
    if sided or "due" in name_forms(header):
        return Rank.PLAIN
    # On a board, "Time" is the timetable's. With seconds in it, it is when the record was made.
    on_the_minute = shape == "clock" and all(
        len(cell) <= len("12:00 PM") and cell.count(":") == 1 for cell in cells
    )
    return Rank.BARE if not on_the_minute or len(set(cells)) == 1 else Rank.PLAIN


def best_times(columns: list[TimeColumn]) -> tuple[list[TimeColumn], list[TimeColumn]]:
    """For arrivals and for departures, the best first.

    A time that is neither's serves for both, unless a departure has a better one of its own.
    """
    leaving = [column for column in columns if column.side == DEPARTURE]
    others = [column for column in columns if column.side != DEPARTURE]
    if others and others[0].side is None and others[0].rank == Rank.ESTIMATED:
        board = [each for each in others if each.side is None and each.rank == Rank.PLAIN]
        others = list(dict.fromkeys(board + others))
    if leaving and not any(column.side for column in others):
        others = [
            column
            for column in others
            if column.rank < Rank.BARE and (column.shape == "clock" or column.rank == Rank.TARGET)
        ]
    return others, leaving


def date_column(
    headers: Sequence[str], cells_in: Callable[[int], list[str]], side: str | None
) -> int | None:
    """The date of that side's time, or of the flight. Not the date of the record."""
    ranked = []
    for place, header in enumerate(headers):
        said, usual = meanings(header), name_forms(header)[0] in ("date", "day", "dof")
        if not header or "stamp" in said or not cells_in(place):
            continue
        shape = usual_shape(cells_in(place))
        digits = shape in ("number", "clock") and all(len(cell) > 4 for cell in cells_in(place))
        plain = said <= _OF_TIME
        if usual or (plain and said and shape == "date") or (plain and "date" in said and digits):
            other_side = side_of(header) not in (None, side)
            later = bool(said & {"actual", "estimated"})
            ranked.append(
                (
                    shape != "date" and not digits,
                    other_side,
                    later,
                    side_of(header) != side,
                    not usual,
                    place,
                )
            )
    return min(ranked)[-1] if ranked else None
