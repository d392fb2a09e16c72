"""Prove a few flights by branch and bound, which minds neither the grid nor the rules."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.branching import DONE, Turn, explore, new_tree
from alp_core.engine.view import as_flights
from alp_core.solver_model.precision import NOISE
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Plan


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
    trees = [new_tree(flights) for _ in range(tuning.SHARES)]

    def worth_finding() -> float:
        if run.incumbent is None:
            return math.inf
        return run.cost - max(precision.step / 2, 2 * NOISE * run.cost)

    def take_turn(share: int, ceiling: float) -> Plan | None:
        plan = Plan(*np.zeros((2, len(task)), dtype=np.int64))
        turn = Turn(share, tuning.NODES_A_TURN, ceiling, half_step)
        return plan if explore(flights, trees[share], turn, plan) else None

    with ThreadPoolExecutor(threads) as pool:
        while most_nodes > 0 and not stop():
            ceilings = [(worth_finding() - base) / precision.unit] * len(trees)
            for plan in list(pool.map(take_turn, range(len(trees)), ceilings)):
                if plan is not None:
                    run.offer(plan.subset(np.argsort(order)))
            if all(tree.depth[0] == DONE for tree in trees):
                run.close(worth_finding())
                return
            most_nodes -= tuning.NODES_A_TURN * len(trees)
