"""Land the flights one by one in a given order. Plain Python, so it needs no compiling."""

from bisect import bisect_left, insort
from dataclasses import replace

import numpy as np

from alp_core.problem.arrays import Bools, Ints
from alp_core.solver_model.task import Plan, Task

_LONG_AGO = -(2**60)


def land_in_order(
    task: Task, order: Ints, not_before: Ints, preferred: Ints | None = None
) -> Plan | None:
    """Each flight takes the first separated time, on the runway that gives the earliest.

    Of equally early runways it takes its `preferred` one, or else the first. Flights pinned to a
    time hold their slots first. Latest times are ignored, so the plan may overrun them. None if
    the pins, permitted runways or position limits cannot be kept this way.
    """
    plan = _land(_Board(task, preferred), order, not_before, in_turn=False)
    if plan is not None and not task.keeps_places(plan):
        plan = _land(_Board(task, preferred), order, not_before, in_turn=True)
    return plan if plan is not None and task.keeps_places(plan) else None


def first_plan(task: Task) -> Plan | None:
    """FCFS in target order or, if that overruns, with everybody as early as they can be."""
    order = np.argsort(task.rank)
    plan = land_in_order(task, order, task.target)
    if plan is not None and task.overrun(plan) == 0:
        return plan
    plans = [found for found in (plan, land_in_order(task, order, task.earliest)) if found]
    return min(plans, key=task.overrun, default=None)


def complete(task: Task, plan: Plan, placed: Bools) -> Plan | None:
    """Leave the `placed` flights as `plan` has them, and land the others in FCFS order."""
    held = task.with_windows(
        np.where(placed, plan.time, task.earliest), np.where(placed, plan.time, task.latest)
    )
    on_runway = plan.runway[:, None] == np.arange(task.runways)
    allowed = np.where(placed[:, None], on_runway, task.allowed)
    return first_plan(replace(held, allowed=allowed, pinned=task.pinned | placed))


def separated(task: Task, near: Plan) -> Plan | None:
    """The runways and order of a plan whose times are a little off, with every gap kept."""
    on_runway = task.allowed & (near.runway[:, None] == np.arange(task.runways))
    not_before = np.clip(near.time, task.earliest, task.latest)
    return land_in_order(replace(task, allowed=on_runway), task.sequence(near), not_before)


def _land(board: "_Board", order: Ints, not_before: Ints, in_turn: bool) -> Plan | None:
    """With `in_turn`, nobody overtakes by way of another runway."""
    task = board.task
    pinned = order[task.pinned[order]]
    for flight in pinned[np.argsort(task.allowed[pinned].sum(axis=1), kind="stable")].tolist():
        due = int(task.target[flight])
        slot = board.first_slot(flight, due)
        if slot is None or slot[0] != due:
            return None
        board.hold(flight, *slot)
    previous = int(not_before.min())
    for flight in order.tolist():
        if not task.pinned[flight]:
            due = int(not_before[flight])
            slot = board.first_slot(flight, max(due, previous) if in_turn else due)
            if slot is None:
                return None
            board.land(flight, *slot)
        previous = max(previous, int(board.plan.time[flight]))
    return board.plan


class _Board:
    """The landings so far: when each class may next land on each runway, and the held slots."""

    def __init__(self, task: Task, preferred: Ints | None) -> None:
        self.task = task
        self.gaps = task.gaps
        self.plan = Plan(np.zeros(len(task), np.int64), np.zeros(len(task), np.int64))
        self.ready = np.full((task.runways, len(task.gaps.minima)), _LONG_AGO)
        # By the leader's class and relation. Movements that need no gap either way keep no order.
        self.behind = np.where(self.gaps.ordered, self.gaps.tables, _LONG_AGO).swapaxes(0, 1)
        self.held: list[tuple[int, int, int]] = []
        self.closures, self.operation = task.closures.tolist(), task.operation.tolist()
        self.allowed = task.allowed.tolist()
        self.preferred = [0] * len(task) if preferred is None else preferred.tolist()

    def first_slot(self, flight: int, due: int) -> tuple[int, int] | None:
        ready = self.ready[:, self.gaps.wake[flight]].tolist()
        slots = (
            (self._first_clear(flight, runway, max(due, ready[runway])), runway)
            for runway, allowed in enumerate(self.allowed[flight])
            if allowed
        )
        preferred = self.preferred[flight]
        return min(slots, key=lambda slot: (slot[0], slot[1] != preferred), default=None)

    def hold(self, flight: int, time: int, runway: int) -> None:
        self.plan.runway[flight], self.plan.time[flight] = runway, time
        insort(self.held, (time, runway, flight))

    def land(self, flight: int, time: int, runway: int) -> None:
        self.plan.runway[flight], self.plan.time[flight] = runway, time
        clear = time + self.behind[self.gaps.wake[flight]].take(self.gaps.relation[runway], axis=0)
        np.maximum(self.ready, clear, out=self.ready)

    def _first_clear(self, flight: int, runway: int, time: int) -> int:
        in_the_way = self.closures or self.held
        while in_the_way and (later := self._blocked_until(flight, runway, time)) > time:
            time = later
        return time

    def _blocked_until(self, flight: int, runway: int, time: int) -> int:
        for closed, last_open, reopens, operation in self.closures:
            if (closed, operation) == (
                runway,
                self.operation[flight],
            ) and last_open < time < reopens:
                return int(reopens)
        for index in range(bisect_left(self.held, (time - self.gaps.reach,)), len(self.held)):
            held_time, held_runway, held = self.held[index]
            if held_time >= time + self.gaps.reach:
                break
            ahead = int(self.gaps.least(flight, held, runway, held_runway))
            behind = int(self.gaps.least(held, flight, held_runway, runway))
            if held_time - ahead < time < held_time + behind:
                return held_time + behind
        return time
