"""A second bound for a long busy block: the sum of its parts' own bounds.

Each cut loses the queue that crosses it, so cuts go where multipliers are lowest. But parts can be
searched to the end where the whole cannot, and that often gains more.
"""

import math
from itertools import pairwise

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.block_search import prove
from alp_core.engine.blocks import Block, make_block
from alp_core.engine.kernels.flights import Flag
from alp_core.problem.arrays import Floats
from alp_core.solver_model.task import Plan


def bound_by_parts(block: Block, plan: Plan, stop: Flag) -> float:
    """Give `block.parts` the levels that the block has had. Once all are proven, undo a cut."""
    task, multipliers = block.run.task, block.multipliers_or_zero
    around = np.convolve(multipliers, np.ones(2 * task.runways), "same")

    def part(begin: int, end: int) -> Block:
        made = make_block(task, begin, end, [plan.subset(np.arange(begin, end))])
        made.multipliers, made.level = multipliers[begin:end], 1
        return made

    if not block.parts:
        edges = [0, *_cuts(around, 0, len(task)), len(task)]
        block.parts = [part(begin, end) for begin, end in pairwise(edges)]
    parts = block.parts
    while True:
        for level in range(1, block.level + 1):
            for each in parts:
                if each.level == level and not (each.run.finished or stop[0]):
                    each.multipliers = prove(each.run, each.multipliers, level, stop)
                    each.level += 1
        if stop[0] or len(parts) == 2 or not all(each.run.finished for each in parts):
            return _total(parts)
        dearest = max(range(1, len(parts)), key=lambda index: around[parts[index].begin])
        pair = parts[dearest - 1 : dearest + 1]
        parts[dearest - 1 : dearest + 1] = [joined := part(pair[0].begin, pair[1].end)]
        joined.run.raise_bound(_total(pair))


def _cuts(multiplier_around: Floats, begin: int, end: int) -> list[int]:
    if end - begin <= tuning.LARGEST_FIRST_PART and end - begin < len(multiplier_around):
        return []
    margin = (end - begin) // tuning.PART_MARGIN
    middle = begin + margin + int(multiplier_around[begin + margin : end - margin].argmin())
    return [
        *_cuts(multiplier_around, begin, middle),
        middle,
        *_cuts(multiplier_around, middle, end),
    ]


def _total(parts: list[Block]) -> float:
    return math.fsum(part.run.bound or 0.0 for part in parts)
