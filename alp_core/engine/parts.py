"""A second bound for a block that resists proof: the sum of its two halves' own bounds.

A cut loses the queue that crosses it, so it goes where that is cheapest. But a half can be searched
to the end where the whole cannot, and that often gains more. Halves are cut in their turn.
"""

import math
from collections.abc import Iterator

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.block_search import typical_multiplier
from alp_core.engine.blocks import Block, join, make_block, untangle
from alp_core.solver_model.task import FREE


def open_parts(block: Block, at_stake: float = math.inf) -> Iterator[tuple[Block, float]]:
    """The unfinished ones of a block and its parts, each with what it could add to the bound."""
    if block.run.finished:
        return
    bound = block.run.bound or 0.0
    at_stake = min(at_stake, block.run.ceiling - bound)
    by_halves = min(at_stake, sum(half.run.ceiling for half in block.halves) - bound)
    parts = [part for half in block.halves for part in open_parts(half, by_halves)]
    if parts and block.level == 0:  # it was cut as it was made, and waits for its halves
        at_stake = 0.0
    elif parts:
        at_stake -= (1 - tuning.STAKE_BESIDE_HALVES) * by_halves
    yield block, at_stake
    yield from parts


def best_bound(block: Block, found: dict[Block, float]) -> float:
    """Its bound, given those that have been `found` and not yet recorded."""
    by_halves = math.fsum(best_bound(half, found) for half in block.halves)
    return max(block.run.bound or 0.0, found.get(block, 0.0), by_halves)


def review(block: Block) -> None:
    """Take what its halves have found, drop them if they can add nothing, or make them."""
    run, halves = block.run, block.halves
    for half in () if run.finished else halves:
        review(half)
    if halves and not run.finished:
        run.raise_bound(best_bound(block, {}))
        plans = [half.run.plan for half in halves if half.run.plan is not None]
        if len(plans) == len(halves):
            joined, collisions = join(run.task, halves, plans)
            if plan := untangle(run.task, joined) if collisions else joined:
                run.offer(plan)
            if not collisions and all(half.run.finished for half in halves):
                run.close(run.bound or 0.0)
        if block.level == 0:
            block.multipliers = np.concatenate([half.multipliers_or_zero for half in halves])
    if run.finished or (halves and sum(half.run.ceiling for half in halves) <= (run.bound or 0.0)):
        block.halves = []
    elif not block.was_cut and _resists(block):
        _cut(block)


def _resists(block: Block) -> bool:
    run = block.run
    return (
        block.level >= tuning.FIRST_CUTTING_LEVEL
        and len(run.task) >= tuning.SMALLEST_CUT_BLOCK
        and run.incumbent is not None
        and bool((run.task.kept_order == FREE).all())
        and run.cost - (run.bound or 0.0) > tuning.CUTTING_GAP * typical_multiplier(run.task)
    )


def _cut(block: Block) -> None:
    task, plan, multipliers = block.run.task, block.run.plan, block.multipliers_or_zero
    block.was_cut = True
    if plan is None:
        return
    # What crosses a cut: the runway time that earlier flights still need, at its price there.
    free_at = np.maximum(plan.time, task.target) + task.gaps.typical
    backlog = np.triu(np.maximum(0, free_at[:, None] - task.target), 1).sum(axis=0)
    price = np.convolve(multipliers, np.ones(2 * task.runways))[task.runways - 1 : -task.runways]
    margin = len(task) // tuning.PART_MARGIN
    loss = (np.sqrt(backlog + task.gaps.typical / 2) * price)[margin : len(task) - margin]
    middle = margin + int(loss.argmin())
    if price[middle] > 2 * task.runways * tuning.CUT_PRICE * typical_multiplier(task):
        return
    for begin, end in ((0, middle), (middle, len(task))):
        half = make_block(task, begin, end, [plan.subset(np.arange(begin, end))])
        half.multipliers = multipliers[begin:end]
        block.halves.append(half)
        if end - begin > tuning.LARGEST_FIRST_PART:
            _cut(half)
