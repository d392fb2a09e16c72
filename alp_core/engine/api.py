"""The engine's front door. The kernels are loaded only once a first plan has been offered."""

import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from alp_core.engine import loading, tuning
from alp_core.engine.coarse import coarsened, coarseness, rounding_loss
from alp_core.engine.counting import find_overload
from alp_core.problem.arrays import Floats
from alp_core.solver_model.greedy import first_plan, separated
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Task
from alp_core.solver_model.timing import retime

if TYPE_CHECKING:
    from alp_core.engine.few_flights import BranchAndBound


def open_with(run: Run) -> None:
    """What needs no kernels: a first plan and, if that does not fit, the counting proof."""
    if run.plan is None and (plan := first_plan(run.task)) is not None:
        run.offer(plan)
    if run.incumbent is None and find_overload(run.task) is not None:
        run.close()
    run.raise_bound(float(run.task.base_cost.sum()))


def optimise(run: Run, seed: int, threads: int) -> str | None:
    """Give an opened `run` plans and bounds until it is finished or should stop.

    Where the engine cannot prove anything it uses part of the time, and returns the reason.
    Needs compiled kernels.
    """
    if len(run.task) <= tuning.FEW_FLIGHTS:
        _few_flights(run, seed, threads)
        return None
    task = run.task.narrowed(run.ceiling)
    if (factor := coarseness(task)) > 1:
        _optimise_coarsely(run, task, factor, seed, threads)
        reason = "its times are too fine for the engine's grid"
    elif _ties_defy_order(task):
        plans_only = run.child(task, run.remaining * tuning.SHARE_BEFORE_HANDOVER)
        _in_blocks(plans_only, seed, threads)
        if plans_only.incumbent is not None:
            run.offer(plans_only.incumbent)
        reason = "zero separations allow simultaneous landings that fit no single order"
    else:
        _in_blocks(run, seed, threads)
        return None
    if len(task) <= tuning.MOST_BRANCHED_FLIGHTS and not run.finished:
        turn = run.child(run.task, run.remaining * tuning.SHARE_BEFORE_HANDOVER)
        turn.adopt(run)
        _branch_and_bound(turn).search(threads, turn.should_stop)
        run.adopt(turn)
    return reason


def sketch(run: Run, width: int, stop: Callable[[], bool]) -> float:
    """A fair plan in a few milliseconds, where the grid allows. Return the seconds that it took."""
    task = run.task.narrowed(run.ceiling)
    suits = tuning.FEW_FLIGHTS < len(task) <= tuning.MOST_SKETCHED_FLIGHTS and coarseness(task) == 1
    if run.finished or stop() or not suits:
        return 0.0
    from alp_core.engine.view import View

    began, view = time.monotonic(), View(task, np.zeros(1, dtype=np.uint8))
    ceiling = run.ceiling - float(task.base_cost.sum())
    if plan := view.search(width, ceiling, view.no_reduced_costs()).plan:
        run.offer(plan)
    return time.monotonic() - began


def rough_out(run: Run, seed: int) -> None:
    """A sketch, and a short annealing: where latest times bind, a narrow search finds no plan."""
    if len(run.task) <= tuning.FEW_FLIGHTS or run.finished:
        return
    load_kernels(run, ("bound", "search", "annealing"))
    sketch(run, tuning.SKETCH_WIDTH * tuning.SKETCH_GROWTH, run.stop_requested)
    suits = len(run.task) <= tuning.LARGEST_BLOCK and coarseness(run.task) == 1
    if suits and not run.stop_requested():
        from alp_core.engine.better_plans import anneal

        anneal(run, 0, seed, np.zeros(1, dtype=np.uint8))


def promising_windows(run: Run, seed: int, threads: int) -> Task:
    """Solve an opened `run`, then narrow the windows to where as good a plan could land."""
    task = run.task.narrowed(run.ceiling)
    if coarseness(task) > 1 or _ties_defy_order(task):
        optimise(run, seed, threads)
        return run.task.narrowed(run.ceiling)
    if len(task) <= tuning.FEW_FLIGHTS:
        _few_flights(run, seed, threads)
    multipliers = _in_blocks(run, seed, threads)
    from alp_core.engine.block_search import narrow

    return run.task.narrowed(run.ceiling) if run.incumbent is None else narrow(run, multipliers)


def load_kernels(run: Run, kernels: Sequence[str] = ("bound", "search")) -> None:
    """Once in a process this takes a moment, which is not taken from the time limit."""
    with run.off_the_clock():
        for kernel in kernels:
            if not run.stop_requested():
                loading.load(kernel)


def _few_flights(run: Run, seed: int, threads: int) -> None:
    """Where the branch and bound is slow the label search is often quick, so they take turns."""
    tree = _branch_and_bound(run)
    # Chains on three or more runways that hold each other up make each label many times dearer.
    labels_are_slow = run.task.gaps.dependent and run.task.runways > 2
    nodes = tuning.NODES_BEFORE_SLOW_LABELS if labels_are_slow else tuning.NODES_BEFORE_LABELS
    for level in tuning.FEW_LAST_LEVELS:
        tree.search(threads, run.should_stop, nodes)
        if run.finished or run.should_stop():
            return
        _try_labels(run, seed, threads, level)
    tree.search(threads, run.should_stop)


def _try_labels(run: Run, seed: int, threads: int, last_level: int) -> None:
    task = run.task.narrowed(run.ceiling)
    if coarseness(task) > 1 or _ties_defy_order(task):
        return
    labels = run.child(run.task)
    labels.adopt(run)
    _in_blocks(labels, seed, threads, last_level)
    # Not `adopt`: where rounding has ended that search, the tree may still find a proof.
    if labels.plan is not None:
        run.offer(labels.plan)
    run.raise_bound(labels.bound or 0.0)


def _branch_and_bound(run: Run) -> "BranchAndBound":
    load_kernels(run, ["branching"])
    from alp_core.engine.few_flights import BranchAndBound

    return BranchAndBound(run)


def _in_blocks(run: Run, seed: int, threads: int, last_level: int = tuning.LAST_LEVEL) -> Floats:
    load_kernels(run)
    from alp_core.engine.rounds import solve_in_blocks

    return solve_in_blocks(run, seed, threads, last_level)


def _optimise_coarsely(run: Run, task: Task, factor: int, seed: int, threads: int) -> None:
    coarse = run.child(coarsened(task, factor), run.remaining * tuning.SHARE_BEFORE_HANDOVER)
    open_with(coarse)
    if not coarse.finished:
        optimise(coarse, seed, threads)
    if plan := coarse.plan and separated(
        run.task, coarse.plan._replace(time=coarse.plan.time * factor)
    ):
        run.offer(plan)
        if not run.should_stop():
            run.offer(retime(run.task, plan, run.remaining) or plan)
    if coarse.bound is not None:
        run.raise_bound(coarse.bound - rounding_loss(task, factor))


def _ties_defy_order(task: Task) -> bool:
    """The search builds sequences, and some simultaneous landings are valid yet form none."""
    gaps = task.gaps
    return gaps.tie_order is None or (task.places is not None and bool(gaps.one_way.any()))
