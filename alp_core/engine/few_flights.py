"""Prove a few flights by branch and bound, which minds neither the grid nor the rules."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.branching import DONE, Turn, explore, new_tree
from alp_core.engine.view import as_flights
from alp_core.solver_model.precision import NOISE
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Plan, Task


class BranchAndBound:
    """The tree's shares take turns of a fixed length, so timing never changes the plan."""

    def __init__(self, run: Run) -> None:
        self._run, self._order = run, np.argsort(run.task.rank)
        task, precision = run.task.narrowed(run.ceiling).subset(self._order), run.task.precision
        self._flights = as_flights(task)._replace(
            early_cost=precision.in_steps(task.early_cost),
            late_cost=precision.in_steps(task.late_cost),
            bend_by=precision.in_steps(task.bends.by),
        )
        self._searches = [
            ([new_tree(self._flights, order_first) for _ in range(tuning.SHARES)], nodes)
            for order_first, nodes in _strategies(task)
        ]

    def search(self, threads: int, stop: Callable[[], bool], most_nodes: float = math.inf) -> None:
        """Go on from where the last call ended, under whatever plan the run has by now."""
        run, shares = self._run, range(tuning.SHARES)
        with ThreadPoolExecutor(threads) as pool:
            each = pool.map if threads > 1 else map  # a replay's steps are too short for a thread
            while most_nodes > 0 and not run.finished and not stop():
                turns = list(each(partial(self._take_turn, self._worth_finding()), shares))
                for plan in chain(*turns):
                    run.offer(plan)
                if any(all(tree.depth[0] == DONE for tree in trees) for trees, _ in self._searches):
                    run.close(self._worth_finding())
                most_nodes -= tuning.NODES_A_TURN * tuning.SHARES

    def _worth_finding(self) -> float:
        run = self._run
        if run.incumbent is None:
            return math.inf
        return run.cost - max(run.task.precision.step / 2, 2 * NOISE * run.cost)

    def _take_turn(self, worth_finding: float, share: int) -> list[Plan]:
        task, found = self._run.task, []
        ceiling = (worth_finding - float(task.base_cost.sum())) / task.precision.unit
        half_step = 0.5 * (task.precision.step > 0)
        for trees, nodes in self._searches:
            plan = Plan(*np.zeros((2, len(task)), dtype=np.int64))
            if explore(self._flights, trees[share], Turn(share, nodes, ceiling, half_step), plan):
                found.append(plan.subset(np.argsort(self._order)))
        return found


def _strategies(task: Task) -> list[tuple[bool, int]]:
    """Whether to decide the order before the runways, and the nodes of a turn that way.

    Where the gap across runways is what holds flights up, most choices of runways cost alike.
    Either way can be a thousand times quicker, so the other one gets a few nodes too.
    """
    if not task.gaps.dependent:
        return [(False, tuning.NODES_A_TURN)]
    likelier = bool(task.gaps.typical_across * task.runways >= task.gaps.typical)
    return [(likelier, tuning.NODES_A_TURN), (not likelier, tuning.SECOND_STRATEGY_NODES)]
