"""The flights that cannot all land, and why, in figures that a person can check."""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from alp_core.analysis.decisions import called, decisions_in, exact_duration
from alp_core.analysis.probing import Probe, pared_down
from alp_core.analysis.wording import counted
from alp_core.engine.counting import find_overload
from alp_core.problem.arrays import Ints
from alp_core.problem.clock import format_time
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


def find_conflict(probe: Probe, rules: Rules) -> Conflict:
    """Nothing must fit under `rules`."""
    instance = probe.instance
    task, grid = make_task(instance, rules)
    flights, needed = _flights(probe, task)
    flights = flights[np.argsort(task.rank[flights])]
    start, end = grid.time(task.earliest[flights].min()), grid.time(task.latest[flights].max())
    names = tuple(instance.flights[index].id for index in flights)
    who = f"Flight {names[0]}" if len(names) == 1 else counted(len(names), "flight")

    def span(first: float, last: float) -> str:
        since, until = format_time(first, instance.clock), format_time(last, instance.clock)
        return f"at {since}" if first == last else f"from {since} to {until}"

    opening = f"{who} must land {span(start, end)}"
    if not task.allowed[flights].any():
        sentences = f"{who} may use none of the runways there are."
    elif len(flights) == 1:
        sentences = f"{opening}, when no runway that it may use is open."
    elif len(flights) == 2 and task.pinned[flights].all() and task.places is None:
        sentences = _clashing_pins(instance, rules, flights)
    elif len(flights) == 2:
        one, other = (span(grid.time(task.earliest[f]), grid.time(task.latest[f])) for f in flights)
        windows = f"Flight {names[0]} must land {one}, and {called(names[1])} {other}."
        sentences = f"{windows} {_pair(instance, rules, flights)}"
    else:
        need = needed * grid.tick
        if len(flights) <= _CHECKED_BY_HAND:
            need = _shortest_sequence(instance, flights) if _one_stretch(rules) else 0.0
        sentences = f"{opening}. {_crowd(instance, rules, need, start, end)}"
    return Conflict(names, start, end, sentences)


def _flights(probe: Probe, task: Task) -> tuple[Ints, int]:
    """With the separation that they need in all, where counting shows the conflict; else 0."""

    def clash(flights: list[int]) -> bool:
        return probe.search(task.subset(np.array(flights))).fits is False

    if len(stranded := np.flatnonzero(~task.allowed.any(axis=1))):
        return stranded, 0
    # A shift limit counts places among all flights, so under one only a stretch can stand alone.
    can_pick = task.places is None
    pinned = np.flatnonzero(task.pinned).tolist()
    if can_pick and pinned and clash(pinned):
        return np.array(pared_down(pinned, clash)), 0
    if (overload := find_overload(task)) is not None:
        # Alone, they are counted without the minima of classes that none of them has.
        alone = find_overload(task.subset(overload.flights))
        whole = alone is not None and len(alone.flights) == len(overload.flights)
        return overload.flights, alone.needed if alone and whole else overload.needed
    stretch = _shortest_stretch(probe, task)
    if can_pick and len(stretch) <= _MOST_PARED:
        return np.array(pared_down(stretch.tolist(), clash)), 0
    return stretch, 0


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


def _clashing_pins(instance: Instance, rules: Rules, flights: Ints) -> str:
    times = {instance.index_of[pin.flight]: pin.time or 0.0 for pin in rules.pins}
    leader, follower = sorted(flights.tolist(), key=times.__getitem__)
    apart = times[follower] - times[leader]
    if apart == 0:
        return f"The pins are for the same time. {_pair(instance, rules, flights)}"
    return (
        f"The pins are {exact_duration(apart, instance.clock)} apart, but "
        f"{_behind(instance, leader, follower)}{_where(instance, rules)}."
    )


def _pair(instance: Instance, rules: Rules, flights: Ints) -> str:
    first, second = flights.tolist()
    if rules.max_shift == 0:
        gap = _behind(instance, first, second) + _where(instance, rules)
        return f"The shift limit keeps them in that order, and {gap}."
    both_ways = f"{_behind(instance, first, second)}, and {_behind(instance, second, first)}"
    return f"By the table, {both_ways}{_where(instance, rules)}."


def _behind(instance: Instance, leader: int, follower: int) -> str:
    gap = exact_duration(instance.gap_needed(leader, follower), instance.clock)
    ahead, behind = (called(instance.flights[index].id) for index in (leader, follower))
    return f"{behind} needs {gap} behind {ahead}"


def _where(instance: Instance, rules: Rules) -> str:
    if rules.runways == 1:
        return ""
    across = f" ({exact_duration(rules.cross_separation, instance.clock)} on different ones)"
    return " on the same runway" + across * bool(rules.cross_separation)


def _crowd(instance: Instance, rules: Rules, need: float, start: float, end: float) -> str:
    have = rules.runways * (end - start) - _closed_time(rules, start, end)
    needed, available = (exact_duration(each, instance.clock) for each in (need, have))
    if need <= have or needed == available:
        under = " under your rules" * bool(decisions_in(rules))
        return f"They fit no order that keeps their windows and separation{under}."
    if rules.runways > 1:
        room = f"the {rules.runways} runways together are open for only {available} of that"
    elif have < end - start:
        room = f"the runway is open for only {available} of that"
    else:
        room = f"that span is only {available}"
    return f"In any order their separations add up to at least {needed}, but {room}."


def _closed_time(rules: Rules, start: float, end: float) -> float:
    """Over all runways. Where closures overlap, the time counts once."""
    total, counted_to = 0.0, dict.fromkeys(range(1, rules.runways + 1), start)
    for closure in sorted(rules.closures, key=lambda each: each.start):
        runway = int(closure.runway)
        since, until = max(closure.start, counted_to[runway]), min(closure.end, end)
        if since < until:
            total, counted_to[runway] = total + until - since, until
    return total


def _one_stretch(rules: Rules) -> bool:
    return rules.runways == 1 and not rules.closures


def _shortest_sequence(instance: Instance, flights: Ints) -> float:
    """The least sum of the gaps between neighbours on one runway, over every order."""
    return min(
        sum(map(instance.gap_needed, order, order[1:])) for order in permutations(flights.tolist())
    )
