"""A flight as the Gantt and the ladder draw it."""

from typing import NamedTuple

from alp_core.analysis.measures import Gap, gaps_ahead
from alp_core.analysis.wording import duration, money
from alp_core.charts.style import BLUE, GREEN, GREY, ORANGE, PINK, RED, text
from alp_core.problem.clock import format_time
from alp_core.problem.schedule import Schedule


class Look(NamedTuple):
    name: str
    colour: str
    symbol: str


LOOKS = {
    "early": Look("Early", BLUE, "triangle-left"),
    "on time": Look("On time", GREEN, "circle"),
    "late": Look("Late", RED, "triangle-right"),
    "overrun": Look("Past its latest time", PINK, "x"),
    "fixed": Look("Fixed", GREY, "square"),
    "window": Look("In this step's window", BLUE, "circle"),
    "overlap": Look("In the overlap", ORANGE, "diamond"),
    "relaxed": Look("Relaxed", GREEN, "circle-open"),
    "moved": Look("Moved", RED, "star"),
}


class Mark(NamedTuple):
    flight: int
    runway: int | None
    time: float
    look: str
    hover: str


def schedule_marks(schedule: Schedule, flights: list[int] | None = None) -> list[Mark]:
    """Early, on time or late, for `flights` or for all."""
    gaps, marks = gaps_ahead(schedule), []
    for index in range(len(schedule.instance)) if flights is None else flights:
        flight, time = schedule.instance.flights[index], schedule.times[index]
        look = "early" if time < flight.target else "late" if time > flight.target else "on time"
        look = "overrun" if time > flight.latest else look
        hover = _hover(schedule, index, gaps.get(index))
        marks.append(Mark(index, schedule.runways[index], time, look, hover))
    return marks


def _hover(schedule: Schedule, index: int, gap: Gap | None) -> str:
    instance, time = schedule.instance, schedule.times[index]
    flight, clock = instance.flights[index], instance.clock
    off = time - flight.target
    how = f"{duration(abs(off), clock)} {'late' if off > 0 else 'early'}" if off else "on time"
    earliest, target, latest = (
        format_time(each, clock) for each in (flight.earliest, flight.target, flight.latest)
    )
    kind = " ".join(filter(None, (flight.aircraft_type, flight.wake)))
    lines = [
        f"<b>{text(flight.id)}</b> {text(kind)}",
        f"Lands {format_time(time, clock)} on runway {schedule.runways[index]}, {how}",
        f"Target {target}, window {earliest} to {latest}",
        f"Cost {money(flight.cost_at(time))}",
    ]
    if gap is not None:
        leader = text(instance.flights[gap.leader].id)
        lines.append(
            f"{duration(gap.kept, clock)} behind {leader}; needs {duration(gap.needed, clock)}"
        )
    return "<br>".join(lines)
