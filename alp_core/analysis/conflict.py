"""The flights that cannot all land, and why, in figures that a person can check."""

from dataclasses import replace
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np

from alp_core.analysis.decisions import called, decisions_in, listed
from alp_core.analysis.overload import (
    Crowd,
    as_one_runway,
    find_crowd,
    runways_of,
    separation_needed,
)
from alp_core.analysis.pair import Pair
from alp_core.analysis.probing import Probe, pared_down
from alp_core.analysis.wording import counted, to_land
from alp_core.problem.arrays import Ints
from alp_core.problem.clock import exact_duration, format_time
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.solver_model.grid import make_task
from alp_core.solver_model.task import Task

# A reader checks so few flights against the table, and would take a loose bound for a mistake.
_CHECKED_BY_HAND = 6
_MOST_PARED = 24


class Conflict(NamedTuple):
    flights: tuple[str, ...]
    start: float
    end: float
    sentences: str


def find_conflict(probe: Probe, rules: Rules, in_force: Rules) -> Conflict:
    """Nothing must fit under `rules`, which are some of those `in_force`. Gaps are the latter's."""
    instance = probe.instance
    task, grid = make_task(instance, rules)
    crowd = _flights(probe, task, rules)
    flights = crowd.flights[np.argsort(task.rank[crowd.flights])]
    start, end = grid.time(task.earliest[flights].min()), grid.time(task.latest[flights].max())
    them = [instance.flights[index] for index in flights]
    names = tuple(flight.id for flight in them)
    who = f"Flight {names[0]}" if len(names) == 1 else counted(len(names), "flight")

    def span(first: float, last: float) -> str:
        since, until = format_time(first, instance.clock), format_time(last, instance.clock)
        return f"at {since}" if first == last else f"from {since} to {until}"

    opening = f"{who} must {to_land(them)} {span(start, end)}"
    if not task.allowed[flights].any():
        sentences = f"{who} may use none of the runways there are."
    elif len(flights) == 1:
        sentences = f"{opening}, when no runway that it may use is open."
    elif len(flights) == 2 and task.pinned[flights].all() and task.places is None:
        sentences = Pair(instance, in_force, *flights.tolist()).clashing_pins()
    elif len(flights) == 2:
        one, other = (span(grid.time(task.earliest[f]), grid.time(task.latest[f])) for f in flights)
        verb, other_verb = to_land(them[:1]), to_land(them[1:])
        other = other if verb == other_verb else f"must {other_verb} {other}"
        gaps = Pair(instance, in_force, *flights.tolist()).gaps(in_order=rules.max_shift == 0)
        sentences = f"Flight {names[0]} must {verb} {one}, and {called(names[1])} {other}. {gaps}"
    else:
        spaced = replace(rules, buffer=in_force.layout.buffer, rate=in_force.layout.rate)
        need = _need(instance, spaced, crowd, counted_before=crowd.needed * grid.tick)
        sentences = f"{opening}. {_crowded(instance, rules, crowd, need, start, end)}"
    return Conflict(names, start, end, sentences)


def _flights(probe: Probe, task: Task, rules: Rules) -> Crowd:
    def clash(flights: list[int]) -> bool:
        return probe.search(task.subset(np.array(flights))).fits is False

    def uncounted(flights: Ints) -> Crowd:
        runways = runways_of(task, flights, rules)
        return Crowd(flights, runways, len(runways) > 1 and bool(rules.layout.dependencies))

    if len(stranded := np.flatnonzero(~task.allowed.any(axis=1))):
        return uncounted(stranded)
    # A shift limit counts places among all flights, so under one only a stretch can stand alone.
    can_pick = task.places is None
    pinned = np.flatnonzero(task.pinned).tolist()
    if can_pick and pinned and clash(pinned):
        return uncounted(np.array(pared_down(pinned, clash)))
    if (crowd := find_crowd(task, rules)) is not None:
        return crowd
    stretch = _shortest_stretch(probe, task)
    if can_pick and len(stretch) <= _MOST_PARED:
        return uncounted(np.array(pared_down(stretch.tolist(), clash)))
    return uncounted(stretch)


def _shortest_stretch(probe: Probe, task: Task) -> Ints:
    """Shrink a stretch of target order from both ends for as long as it is proven not to fit."""
    order = np.argsort(task.rank)

    def conflicts(begin: int, end: int) -> bool:
        return probe.search(task.subset(order[begin:end], landed_before=begin)).fits is False

    too_short, end = 0, len(order)
    while end - too_short > 1:
        middle = (too_short + end) // 2
        too_short, end = (too_short, middle) if conflicts(0, middle) else (middle, end)
    begin, too_late = 0, end
    while too_late - begin > 1:
        middle = (begin + too_late) // 2
        begin, too_late = (middle, too_late) if conflicts(middle, end) else (begin, middle)
    return order[begin:end]


def _need(instance: Instance, rules: Rules, crowd: Crowd, counted_before: float) -> float:
    """The least that the crowd's separations add up to, or 0 where that explains nothing."""
    if len(crowd.flights) <= _CHECKED_BY_HAND:
        closed = any(int(each.runway) - 1 in crowd.runways for each in rules.closures)
        if not crowd.as_one and (len(crowd.runways) > 1 or closed):
            return 0.0
        orders = np.array(list(permutations(crowd.flights.tolist())))
        gaps = as_one_runway(rules.gaps(instance), crowd.runways)
        return float(gaps.on_one_runway(orders[:, :-1], orders[:, 1:]).sum(axis=1).min())
    if not counted_before or not (rules.layout.buffer or rules.layout.rate):
        return counted_before
    task, grid = make_task(instance, rules)
    return max(counted_before, (separation_needed(task, crowd) or 0) * grid.tick)


def _crowded(
    instance: Instance, rules: Rules, crowd: Crowd, need: float, start: float, end: float
) -> str:
    operations = {instance.flights[index].operation for index in crowd.flights}
    numbers, span = (crowd.runways + 1).tolist(), end - start
    open_for = (_open_time(rules, number, operations, start, end) for number in numbers)
    have = span if crowd.as_one else sum(open_for)
    needed, available = (exact_duration(each, instance.clock) for each in (need, have))
    if need <= have or needed == available:
        under = " under your rules" * bool(decisions_in(rules, instance))
        return f"They fit no order that keeps their windows and separation{under}."
    if len(numbers) > 1 and not crowd.as_one:
        room = f"the {len(numbers)} runways together are open for only {available} of that"
    elif have < span:
        room = f"the runway is open for only {available} of that"
    else:
        room = f"that span is only {available}"
    names = f"runway{'s' * (len(numbers) > 1)} {listed(list(map(rules.runway_name, numbers)))}"
    where = f"They can use only {names}. " if len(numbers) < rules.runways else ""
    order = f"In any order{f', on {names} alike,' * crowd.as_one}"
    return f"{where}{order} their separations add up to at least {needed}, but {room}."


def _open_time(rules: Rules, runway: int, operations: set[str], start: float, end: float) -> float:
    """For how long the runway is open to any of `operations`."""
    closures = [each for each in rules.closures if each.runway == runway]
    edges = {time for each in closures for time in (each.start, each.end) if start < time < end}

    def closed(time: float, operation: str) -> bool:
        return any(each.bars(operation) and each.start <= time < each.end for each in closures)

    return sum(
        until - since
        for since, until in pairwise([start, *sorted(edges), end])
        if not all(closed(since, operation) for operation in operations)
    )
