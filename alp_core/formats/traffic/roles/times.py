"""The columns of the target, the window and the date."""

from alp_core.formats.traffic.roles.finder import TIME_ROLES, Finder
from alp_core.formats.traffic.roles.headers import guess
from alp_core.formats.traffic.roles.time_columns import (
    USUAL_TARGETS,
    Rank,
    TimeColumn,
    best_times,
    date_column,
    side_of,
    time_columns,
)
from alp_core.problem.operation import ARRIVAL, DEPARTURE


def find_times(finder: Finder) -> None:
    for role in TIME_ROLES[2:]:
        finder.give(role, finder.saying(role, "time arrival runway utc flight"))
    headers = finder.free_headers()
    for place in (finder.places[role] for role in TIME_ROLES[:2] if role in finder.places):
        headers[place] = finder.headers[place]
    arriving, leaving = best_times(time_columns(headers, finder.some))
    if "target" not in finder.chosen:
        arriving = arriving or leaving  # a list of departures
        finder.give("target", (column.place for column in arriving))
        finder.roles.rank = arriving[0].rank if arriving else Rank.TARGET
    # With no column of times, the cells of the likeliest one will be named as faults.
    finder.give("target", guess(finder.free_headers(), {"target": USUAL_TARGETS}).values())
    if "target" not in finder.roles:
        return
    side = side_of(finder.headers[finder.places["target"]])
    if side != DEPARTURE:
        finder.give("departure_time", (c.place for c in leaving if c.plain or c.shape == "clock"))
    _find_stand_in(finder, "target", arriving or leaving)
    _find_stand_in(finder, "departure_time", leaving)
    _find_date(finder, side)


def _find_stand_in(finder: Finder, role: str, columns: list[TimeColumn]) -> None:
    """For a row with no scheduled time, an estimated or actual one will do."""
    if not columns or (best := columns[0]).place != finder.places.get(role):
        return
    alike = (c for c in columns if c.plain and (c.shape, c.side) == (best.shape, best.side))
    finder.give(
        f"second {role}", (c.place for c in alike if Rank.TARGET < best.rank < c.rank <= Rank.SEEN)
    )


def _find_date(finder: Finder, side: str | None) -> None:
    def in_digits(names: str) -> list[int]:
        return [place for place in finder.named(names) if finder.share(place, str.isdigit) == 1]

    if in_digits("month mon"):
        finder.give("date", in_digits("dayofmonth day"))
    finder.give("date", [date_column(finder.free_headers(), finder.some, side)])
    if (place := finder.places.get("date")) is None:
        return
    if finder.share(place, lambda cell: cell.isdigit() and len(cell) <= 2) == 1:
        finder.give("month", in_digits("month mon"))
        finder.give("year", in_digits("year yr"))
    if "departure_time" in finder.roles and side_of(finder.headers[place]) == ARRIVAL:
        finder.give("departure date", [date_column(finder.free_headers(), finder.some, DEPARTURE)])
