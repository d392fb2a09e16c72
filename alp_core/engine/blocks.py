"""Blocks of a day, and how their plans are joined.

Leaving flights out can only lower the cost, so the blocks' bounds add up to a bound for the day.
If their best plans do not collide, they are the day's best plan.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from alp_core.engine import tuning
from alp_core.problem.arrays import Bools, Floats, Ints
from alp_core.solver_model.greedy import first_plan, land_in_order
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Plan, Task


@dataclass(eq=False)
class Block:
    """Flights `begin` to `end` of a day that is sorted into target order."""

    begin: int
    end: int
    run: Run
    multipliers: Floats | None = None
    level: int = 0
    merged: bool = False
    flights: Ints = field(init=False)

    def __post_init__(self) -> None:
        self.flights = np.arange(self.begin, self.end)

    @property
    def multipliers_or_zero(self) -> Floats:
        return np.zeros(len(self.flights)) if self.multipliers is None else self.multipliers


def make_block(day: Task, begin: int, end: int, starts: Sequence[Plan | None]) -> Block:
    """`starts` are plans for just these flights."""
    task = day.subset(np.arange(begin, end), landed_before=begin)
    block = Block(begin, end, Run(task, math.inf))
    for plan in starts:
        if plan is not None and task.admits(plan):
            block.run.offer(plan)
    if block.run.plan is None and (plan := first_plan(task)) is not None:
        block.run.offer(plan)
    return block


def join(day: Task, blocks: list[Block], plans: list[Plan]) -> tuple[Plan, list[int]]:
    """The blocks' plans end to end, and the blocks that collide with what came before them."""
    whole = Plan(*(np.concatenate(field) for field in zip(*plans, strict=True)))
    collisions, reach = [], day.gaps.reach
    for index, block in enumerate(blocks[1:], start=1):
        opens = whole.time[block.flights].min()
        tail = np.flatnonzero(whole.time[: block.begin] + reach >= opens)
        if len(tail) == 0:
            continue
        head = block.flights[whole.time[block.flights] <= whole.time[tail].max() + reach]
        overtakes = day.places is not None and whole.time[tail].max() > opens
        fits = _runways_that_fit(day, whole, tail, head)
        kinds = block.run.task.interchangeable_runways()
        renumbered = None if overtakes else _matching(fits & (kinds[:, None] == kinds))
        if renumbered is None:
            collisions.append(index)
        else:
            whole.runway[block.flights] = renumbered[whole.runway[block.flights]]
    return whole, collisions


def _runways_that_fit(day: Task, plan: Plan, tail: Ints, head: Ints) -> Bools:
    """Whether the `head` flights of one runway (row) could follow `tail` on another (column)."""
    later_by, lanes = plan.time[head] - plan.time[tail, None], np.eye(day.runways)
    of_head, leader_runway = lanes[plan.runway[head]], plan.runway[tail, None]
    clashes = [
        day.gaps.clash(tail[:, None], head, leader_runway, runway, later_by).any(axis=0) @ of_head
        for runway in range(day.runways)
    ]
    return np.asarray(np.transpose(clashes) == 0)


def _matching(fits: Bools) -> Ints | None:
    """A different column for each row, by augmenting paths."""
    row_of: dict[int, int] = {}

    def place(row: int, tried: set[int]) -> bool:
        for column in sorted(np.flatnonzero(fits[row]).tolist(), key=row_of.__contains__):
            if column not in tried:
                tried.add(column)
                if column not in row_of or place(row_of[column], tried):
                    row_of[column] = row
                    return True
        return False

    if not all(place(row, set()) for row in range(len(fits))):
        return None
    return np.array(sorted(row_of, key=row_of.__getitem__))


def patch(day: Task, blocks: list[Block], plans: list[Plan], best: Plan) -> Plan | None:
    """The blocks' plans, going back to the day's `best` plan wherever they collide."""
    plans = plans.copy()
    for _ in range(tuning.MOST_PATCHES):
        whole, collisions = join(day, blocks, plans)
        if not collisions:
            return whole if day.admits(whole) else None
        for index in {*collisions, *(index - 1 for index in collisions)}:
            plans[index] = best.subset(blocks[index].flights)
    return None


def untangle(task: Task, plan: Plan) -> Plan | None:
    """A separated plan near one that is not: the same order, nobody earlier, and few moved."""
    return land_in_order(task, task.sequence(plan), plan.time, plan.runway)


def merge(
    day: Task, blocks: list[Block], collisions: list[int], joined: Plan, best: Plan | None
) -> list[Block]:
    """Make one block of each run of colliding ones, as far as the size limit allows."""
    groups: list[list[Block]] = []
    colliding = set(collisions)
    for index, block in enumerate(blocks):
        if index in colliding and block.end - groups[-1][0].begin <= tuning.LARGEST_BLOCK:
            groups[-1].append(block)
        else:
            groups.append([block])
    return [group[0] if len(group) == 1 else _merged(day, group, joined, best) for group in groups]


def _merged(day: Task, group: list[Block], joined: Plan, best: Plan | None) -> Block:
    begin, end = group[0].begin, group[-1].end
    flights = np.arange(begin, end)
    untangled = untangle(day.subset(flights, begin), joined.subset(flights))
    block = make_block(day, begin, end, [untangled, best and best.subset(flights)])
    block.merged = True
    block.run.raise_bound(sum(part.run.bound or 0.0 for part in group))
    block.multipliers = np.concatenate([part.multipliers_or_zero for part in group])
    return block
