"""Prove a few flights by branch and bound, which minds neither the grid nor the rules."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import chain

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.branching import DONE, Turn, explore, new_tree
from alp_core.engine.view import as_flights
from alp_core.solver_model.precision import NOISE
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Plan, Task


def branch_and_bound(
    run: Run, threads: int, stop: Callable[[], bool], most_nodes: float = math.inf
) -> None:
    """The tree's shares take turns of a fixed length, so timing never changes the plan."""
    order = np.argsort(run.task.rank)
    task, precision = run.task.narrowed(run.ceiling).subset(order), run.task.precision
    flights = as_flights(task)._replace(
        early_cost=precision.in_steps(task.early_cost), late_cost=precision.in_steps(task.late_cost)
    )
    base, half_step = float(task.base_cost.sum()), 0.5 * (precision.step > 0)
    searches = [
        ([new_tree(flights, order_first) for _ in range(tuning.SHARES)], nodes)
        for order_first, nodes in _strategies(task)
    ]

    def worth_finding() -> float:
        if run.incumbent is None:
            return math.inf
        return run.cost - max(precision.step / 2, 2 * NOISE * run.cost)

    def take_turn(share: int, ceiling: float) -> list[Plan]:
        found = []
        for trees, nodes in searches:
            plan = Plan(*np.zeros((2, len(task)), dtype=np.int64))
            if explore(flights, trees[share], Turn(share, nodes, ceiling, half_step), plan):
                found.append(plan.subset(np.argsort(order)))
        return found

    with ThreadPoolExecutor(threads) as pool:
        while most_nodes > 0 and not stop():
            ceilings = [(worth_finding() - base) / precision.unit] * tuning.SHARES
            for plan in chain(*pool.map(take_turn, range(tuning.SHARES), ceilings)):
                run.offer(plan)
            if any(all(tree.depth[0] == DONE for tree in trees) for trees, _ in searches):
                run.close(worth_finding())
                return
            most_nodes -= tuning.NODES_A_TURN * tuning.SHARES


def _strategies(task: Task) -> list[tuple[bool, int]]:
    """Whether to decide the order before the runways, and the nodes of a turn that way.

    Where the gap across runways is what holds flights up, most choices of runways cost alike.
    Either way can be a thousand times quicker, so the other one gets a few nodes too.
    """
    if not task.gaps.cross:
        return [(False, tuning.NODES_A_TURN)]
    likelier = bool(task.gaps.cross * task.runways >= task.gaps.typical)
    return [(likelier, tuning.NODES_A_TURN), (not likelier, tuning.SECOND_STRATEGY_NODES)]
