"""The engine's front door. numba is imported only once a first plan has been offered."""

from graphlib import CycleError, TopologicalSorter

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.coarse import coarsened, coarseness, refined, rounding_loss
from alp_core.engine.counting import find_overload
from alp_core.engine.greedy import first_plan
from alp_core.engine.timing import retime
from alp_core.problem.arrays import Floats
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Task


def open_with(run: Run) -> None:
    """What needs no kernels: a first plan and, if that does not fit, the counting proof."""
    if run.plan is None and (plan := first_plan(run.task)) is not None:
        run.offer(plan)
    if run.incumbent is None and find_overload(run.task) is not None:
        run.close()
    run.raise_bound(float(run.task.base_cost.sum()))


def optimise(run: Run, seed: int, threads: int) -> str | None:
    """Give `run` plans and bounds until a proof, or until it should stop. Needs compiled kernels.

    Where the engine cannot prove anything it uses part of the time, and returns the reason.
    """
    open_with(run)
    if run.proven:
        return None
    task = run.task.narrowed(run.ceiling)
    if (factor := coarseness(task)) > 1:
        _optimise_coarsely(run, task, factor, seed, threads)
        return "its times are too fine for the engine's grid"
    if _ties_defy_order(task):
        plans_only = run.child(task, run.remaining * tuning.SHARE_BEFORE_HANDOVER)
        _in_blocks(plans_only, seed, threads)
        if plans_only.incumbent is not None:
            run.offer(plans_only.incumbent)
        return "zero separations allow simultaneous landings that fit no single order"
    _in_blocks(run, seed, threads)
    return None


def promising_windows(run: Run, seed: int, threads: int) -> Task:
    """Solve, then narrow the windows to where a plan as good as the incumbent could land."""
    open_with(run)
    task = run.task.narrowed(run.ceiling)
    if run.proven or coarseness(task) > 1 or _ties_defy_order(task):
        return task
    multipliers = _in_blocks(run, seed, threads)
    from alp_core.engine.block_search import narrow

    return run.task.narrowed(run.ceiling) if run.incumbent is None else narrow(run, multipliers)


def _in_blocks(run: Run, seed: int, threads: int) -> Floats:
    from alp_core.engine.rounds import solve_in_blocks

    return solve_in_blocks(run, seed, threads)


def _optimise_coarsely(run: Run, task: Task, factor: int, seed: int, threads: int) -> None:
    coarse = run.child(coarsened(task, factor), run.remaining * tuning.SHARE_BEFORE_HANDOVER)
    optimise(coarse, seed, threads)
    if coarse.plan is not None and (plan := refined(run.task, coarse.plan, factor)) is not None:
        run.offer(plan)
        if not run.should_stop():
            run.offer(retime(run.task, plan, run.remaining) or plan)
    if coarse.bound is not None:
        run.raise_bound(coarse.bound - rounding_loss(task, factor))


def _ties_defy_order(task: Task) -> bool:
    """The search builds sequences, and some simultaneous landings are valid yet form none."""
    one_way = (task.gaps.minima == 0) & (task.gaps.minima.T > 0)
    if not one_way.any():
        return False
    if task.places is not None:
        return True
    try:
        TopologicalSorter(
            dict(enumerate(np.flatnonzero(row).tolist() for row in one_way))
        ).prepare()
    except CycleError:
        return True
    return False
