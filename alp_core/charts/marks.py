"""A flight as the Gantt and the ladder draw it."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from alp_core.analysis.measures import Gap, gaps_ahead, gaps_at_minimum
from alp_core.analysis.wording import duration, money_in
from alp_core.charts.style import BLUE, GREEN, GREY, ORANGE, PINK, RED, label, text
from alp_core.problem.clock import format_time
from alp_core.problem.instance import Flight
from alp_core.problem.limits import TIME_NOISE
from alp_core.problem.rules import Closure, Rules
from alp_core.problem.schedule import Schedule


class Look(NamedTuple):
    name: str
    colour: str
    symbol: str

    def title(self, rules: Rules) -> str:
        """Under a cap on delay, a window can end before the latest time."""
        return self.name if rules.max_delay is None else self.name.replace("latest time", "window")

    def marker(self, size: float) -> dict[str, Any]:
        outline = {"line": {"width": 2}} if self.symbol.endswith("-open") else {}
        return {"color": self.colour, "symbol": self.symbol, "size": size, **outline}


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
LOOKS |= {
    f"{key} departure": Look(f"Departure, {look.name.lower()}", look.colour, f"{look.symbol}-open")
    for key, look in LOOKS.items()
    if key in ("on time", "late", "overrun")
}
TAKE_OFF = "↗"


class Mark(NamedTuple):
    flight: int
    runway: int | None
    time: float
    look: str
    hover: str


def schedule_marks(schedule: Schedule, flights: list[int] | None = None) -> list[Mark]:
    """Early, on time or late, for `flights` or for all."""
    ahead, holding, marks = gaps_ahead(schedule), gaps_at_minimum(schedule), []
    for index in range(len(schedule.instance)) if flights is None else flights:
        flight, time = schedule.instance.flights[index], schedule.times[index]
        look = "early" if time < flight.target else "late" if time > flight.target else "on time"
        look = "overrun" if time > schedule.rules.latest(flight) + TIME_NOISE else look
        if flight.departs:  # only rounding puts one before its target
            look = f"{look.replace('early', 'on time')} departure"
        gaps = {gap.leader: gap for gap in (ahead.get(index), holding.get(index)) if gap}
        hover = _hover(schedule, index, gaps.values())
        marks.append(Mark(index, schedule.runways[index], time, look, hover))
    return marks


def callsign(flight: Flight) -> str:
    return f"{TAKE_OFF} " * flight.departs + label(flight.id)


def runway_label(rules: Rules, runway: int) -> str:
    """With its use on a second line, if it is not mixed."""
    use = rules.layout.runways[runway - 1].use
    return f"Runway {label(rules.runway_name(runway))}" + f"<br>{use} only" * (use != "mixed")


def closure_label(closure: Closure) -> str:
    return "Closed" + f" to {closure.operation}s" * bool(closure.operation)


def closure_colour(closure: Closure) -> str:
    return "rgba(230,159,0,0.16)" if closure.operation else "rgba(213,94,0,0.16)"


def _hover(schedule: Schedule, index: int, gaps: Iterable[Gap]) -> str:
    instance, rules, time = schedule.instance, schedule.rules, schedule.times[index]
    flight, clock = instance.flights[index], instance.clock

    def on_runway(flight: int) -> str:
        return f" on runway {text(rules.runway_name(schedule.runways[flight]))}"

    off = time - flight.target
    how = f"{duration(abs(off), clock)} {'late' if off > 0 else 'early'}" if off else "on time"
    earliest, target, latest = (
        format_time(each, clock) for each in (flight.earliest, flight.target, rules.latest(flight))
    )
    capped = " (the cap on delay)" if rules.latest(flight) < flight.latest else ""
    kind = " ".join(filter(None, (flight.aircraft_type, flight.wake)))
    lines = [
        f"<b>{text(flight.id)}</b> {text(kind)}",
        f"{flight.verb.capitalize()} {format_time(time, clock)}{on_runway(index)}, {how}",
        f"Target {target}, window {earliest} to {latest}{capped}",
        f"Cost {money_in(schedule, flight.cost_at(time))}",
    ]
    for gap in gaps:
        elsewhere = schedule.runways[gap.leader] != schedule.runways[index]
        leader = text(instance.flights[gap.leader].id) + on_runway(gap.leader) * elsewhere
        lines.append(
            f"{duration(gap.kept, clock)} behind {leader}; needs {duration(gap.needed, clock)}"
        )
    return "<br>".join(lines)
