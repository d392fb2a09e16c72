"""A plan as the plain values that the browser draws. js/scene.js declares the same shape."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from alp_core.analysis.measures import gaps_at_minimum
from alp_core.analysis.wording import duration, money_in
from alp_core.lab.steps import Frame
from alp_core.problem.arrays import Floats, Ints
from alp_core.problem.clock import format_time, plain_number
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Pin, Rules
from alp_core.problem.schedule import Schedule
from alp_core.timeline.grades import Grades

Scene = dict[str, Any]
Columns = dict[str, Sequence[Any]]

_STEP_TONES = {
    "fixed": ("fixed", "fixed"),
    "window": ("in-window", "in this step's window"),
    "overlap": ("overlap", "in the overlap"),
    "relaxed": ("relaxed", "relaxed"),
    "moved": ("improved", "moved by this step"),
}
_GAPS_BESIDE_WINDOW = 3


def plan_scene(
    title: str, schedule: Schedule, fcfs: Schedule | None = None, before: Schedule | None = None
) -> Scene:
    """Flights that `before` has elsewhere light up."""
    instance, rules = schedule.instance, schedule.rules
    grades = Grades(instance, rules)
    return setting(title, instance, rules) | {
        "tones": grades.legend,
        "plan": _placements(schedule, grades, before),
        "fcfs": fcfs and _placements(fcfs, grades),
    }


def step_scene(title: str, instance: Instance, rules: Rules, frame: Frame) -> Scene:
    """As one step of RF or FO left it. Relaxed flights, which have no runway, get a lane too."""
    scene = setting(title, instance, rules)
    lanes = np.array([(each.runway or rules.runways + 1) - 1 for each in frame.placements])
    times = np.array([each.time for each in frame.placements], dtype=np.float64)
    scene["lanes"].append({"name": "Relaxed", "note": "no runway yet", "loose": True})
    tones = [_STEP_TONES[state] for state in frame.states]
    notes = [words.capitalize() for _, words in tones]
    scene |= {
        "folded": True,
        "tones": list(_STEP_TONES.values()),
        "plan": _columns(instance, rules, lanes, times, [tone for tone, _ in tones], notes),
    }
    if window := list(frame.step.window):
        margin = max(_GAPS_BESIDE_WINDOW * scene["gap"], np.ptp(times[window]) / 5)
        scene["focus"] = {
            "start": times[window].min() - margin,
            "end": times[window].max() + margin,
        }
    return scene


def setting(title: str, instance: Instance, rules: Rules) -> Scene:
    """All of a scene but its plan and tones."""
    flights, pins = instance.flights, {pin.flight: pin for pin in rules.pins}
    return {
        "subject": title,
        "title": title,
        "clock": instance.clock,
        "upright": False,
        "folded": False,
        "gap": _gap(instance, rules),
        "lanes": [
            {"name": each.name, "note": f"{each.use} only" * (each.use != "mixed"), "loose": False}
            for each in rules.layout.runways
        ],
        "closures": [
            {
                "lane": int(closure.runway) - 1,
                "start": closure.start,
                "end": closure.end,
                "operation": closure.operation or "",
                "label": "Closed" + f" to {closure.operation}s" * bool(closure.operation),
            }
            for closure in rules.closures
        ],
        "flights": {
            "id": [flight.id for flight in flights],
            "type": [flight.aircraft_type or "" for flight in flights],
            "wake": [flight.wake or "" for flight in flights],
            "departs": instance.departs.tolist(),
            "earliest": _numbers(instance.column("earliest")),
            "target": _numbers(instance.column("target")),
            "latest": _numbers(map(rules.latest, flights)),
            "runways": (rules.permitted(instance) @ (1 << np.arange(rules.runways))).tolist(),
            "pin": [pin_words(pins.get(flight.id), rules, instance.clock) for flight in flights],
        },
        "fcfs": None,
        "focus": None,
        "editing": None,
        "live": None,
    }


def _gap(instance: Instance, rules: Rules) -> float:
    """It sets the scale, so where there is no separation the flights' own spacing stands in."""
    spacing = float(np.ptp(instance.column("target"))) / len(instance)
    return rules.gaps(instance).typical or spacing or 1.0


def pin_words(pin: Pin | None, rules: Rules, clock: bool) -> str:
    if pin is None:
        return ""
    runway = f" to runway {rules.runway_name(pin.runway)}" if pin.runway else ""
    return f"Pinned{runway}" + ("" if pin.time is None else f" at {format_time(pin.time, clock)}")


def _placements(schedule: Schedule, grades: Grades, before: Schedule | None = None) -> Columns:
    instance, rules, times = schedule.instance, schedule.rules, np.array(schedule.times)
    latest = np.array(list(map(rules.latest, instance.flights)))
    tones = grades.tones(times, instance.column("target"), latest)
    lanes = np.array(schedule.runways) - 1
    columns = _columns(instance, rules, lanes, times, tones, _notes(schedule))
    if before is not None:
        was = {landing.id: (landing.runway, landing.time) for landing in before.landings}
        now = zip(instance.flights, schedule.runways, schedule.times, strict=True)
        columns["before"] = [_time_if_moved(was, each.id, *place) for each, *place in now]
    return columns


def _time_if_moved(
    was: Mapping[str, tuple[int, float]], flight: str, runway: float, time: float
) -> float | None:
    """One that is new counts as moved."""
    return None if was.get(flight) == (runway, time) else was.get(flight, (runway, time))[1]


def _notes(schedule: Schedule) -> list[str]:
    flights, held = schedule.instance.flights, gaps_at_minimum(schedule)
    notes = [
        f"Cost {money_in(schedule, flight.cost_at(time))}"
        for flight, time in zip(flights, schedule.times, strict=True)
    ]
    for follower, gap in held.items():
        runway = schedule.runways[gap.leader]
        where = f" on runway {schedule.rules.runway_name(runway)}"
        leader = flights[gap.leader].id + where * (runway != schedule.runways[follower])
        notes[follower] += f"\nJust the {duration(gap.needed, schedule.instance.clock)} that it "
        notes[follower] += f"needs behind {leader}"
    return notes


def _columns(
    instance: Instance, rules: Rules, lanes: Ints, times: Floats, tones: list[str], notes: list[str]
) -> Columns:
    return {
        "lane": lanes.tolist(),
        "time": _numbers(times),
        "end": _numbers(_free_again(instance, rules, lanes, times)),
        "tone": tones,
        "note": notes,
        "before": [None] * len(times),
    }


def _free_again(instance: Instance, rules: Rules, lanes: Ints, times: Floats) -> Floats:
    """When the next flight in each one's lane could follow, given all ahead of it there.

    The last has no follower, and gets the mean gap behind its class.
    """
    gaps, ends = rules.gaps(instance), times.copy()
    for lane in np.unique(lanes):
        order = np.flatnonzero(lanes == lane)
        order = order[np.argsort(times[order], kind="stable")]
        at = times[order]
        ready = at.copy()
        for distance in range(1, len(order)):
            needed = gaps.on_one_runway(order[:-distance], order[distance:])
            ready[distance - 1 : -1] = np.maximum(ready[distance - 1 : -1], at[:-distance] + needed)
            if (at[distance:] - at[:-distance]).min() >= gaps.reach or lane == rules.runways:
                break
        ready[-1] += gaps.minima[gaps.wake[order[-1]], gaps.wake].mean()
        ends[order] = np.minimum(ready, np.append(at[1:], np.inf))
    return ends


def _numbers(values: Iterable[float]) -> list[float]:
    return list(map(plain_number, values))
