"""Cut the day into blocks where its queues end."""

from itertools import pairwise

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.block_search import typical_multiplier
from alp_core.engine.blocks import Block, make_block
from alp_core.problem.arrays import Floats
from alp_core.solver_model.task import FREE, Plan, Task


def cut_at_lulls(day: Task, plan: Plan | None) -> list[Block]:
    return _cut(day, 0, _edges(day, _lulls(day, plan)), plan)


def cut_again(day: Task, block: Block) -> list[Block]:
    """A good plan has lulls that FCFS has not. There the multipliers are low, too."""
    task, plan, multipliers = block.run.task, block.run.incumbent, block.multipliers
    if block.run.finished or plan is None or multipliers is None:
        return [block]
    around = np.full(2 * task.runways, 1 / (2 * task.runways * typical_multiplier(task)))
    price = np.convolve(multipliers, around)[task.runways - 1 : -task.runways]
    queue_ends = np.roll(np.maximum.accumulate(plan.time), 1) <= task.target + task.gaps.typical
    edges = _edges(task, (tuning.LULL_PRICE - price) * queue_ends)
    if len(edges) == 2:
        return [block]
    parts = _cut(day, block.begin, edges, plan)
    for part in parts:
        part.multipliers, part.level = multipliers[part.flights - block.begin], block.level
    return parts


def _cut(day: Task, first: int, edges: list[int], plan: Plan | None) -> list[Block]:
    """`edges` and `plan` count flights from the day's `first`."""
    return [
        make_block(day, first + begin, first + end, [plan and plan.subset(np.arange(begin, end))])
        for begin, end in pairwise(edges)
    ]


def _edges(task: Task, lull: Floats) -> list[int]:
    """Where to cut: at the deepest of the places near by, where `lull` is above zero."""
    count, edges = len(task), [0]
    if (task.kept_order == FREE).all():
        for place in range(tuning.SMALLEST_BLOCK, count - tuning.SMALLEST_BLOCK // 2):
            size = place - edges[-1]
            deepest = (
                lull[place] > 0 and lull[place] >= lull[place : place + tuning.LULL_LOOKAHEAD].max()
            )
            if size >= tuning.SMALLEST_BLOCK and (deepest or size >= tuning.LARGEST_FIRST_BLOCK):
                edges.append(place)
    return [*edges, count]


def _lulls(day: Task, plan: Plan | None) -> Floats:
    """For each flight, the room that the runways have to spare as it comes in."""
    time = day.target if plan is None else np.maximum(plan.time, day.target)
    runways = day.runways
    busy_until = np.append(np.full(runways, -np.inf), np.sort(time))[: len(day)]
    room = np.append(day.target - busy_until, np.full(runways, np.inf))
    least = np.min([room[ahead : ahead + len(day)] for ahead in range(runways)], axis=0)
    return np.asarray(least - day.gaps.typical)
