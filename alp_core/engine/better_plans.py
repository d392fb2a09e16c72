"""What the second core does for a block, beside the search for its proof."""

import math

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.block_search import prove, typical_multiplier, widen
from alp_core.engine.few_flights import BranchAndBound
from alp_core.engine.kernels.anneal import Cooling
from alp_core.engine.kernels.flights import Flag
from alp_core.engine.subproblem import cut_subproblem
from alp_core.engine.view import View
from alp_core.problem.arrays import Floats
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import FREE


def improve(run: Run, multipliers: Floats | None, level: int, seed: int, stop: Flag) -> None:
    has_plan = run.incumbent is not None
    _branch(run, level, stop)
    # On several runways even a narrow beam beats annealing, once there is any plan.
    if not (stop[0] or run.finished or (run.task.runways > 1 and has_plan)):
        anneal(run, level, seed, stop)
    if has_plan and level >= tuning.FIRST_IMPROVING_LEVEL and not (stop[0] or run.finished):
        widen(run, multipliers, level, stop)
    if has_plan and level >= tuning.WIDEST_LEVEL and not run.finished:
        _polish(run, level, seed, stop)


def _branch(run: Run, level: int, stop: Flag) -> None:
    if tuning.FEW_FLIGHTS < len(run.task) <= tuning.MOST_BRANCHED_FLIGHTS and not run.finished:
        BranchAndBound(run).search(1, lambda: bool(stop[0]), tuning.NODES.at(level))


def anneal(run: Run, level: int, seed: int, stop: Flag) -> None:
    task = run.task
    if run.plan is None or (task.kept_order != FREE).any():
        return
    first_heat, last_heat = (share * typical_multiplier(task) for share in tuning.HEAT)
    moves = round(tuning.MOVES_A_FLIGHT.at(level)) * len(task)
    plan = View(task, stop).anneal(run.plan, Cooling(moves, first_heat, last_heat, seed))
    if task.admits(plan):
        run.offer(plan)


def _polish(run: Run, level: int, seed: int, stop: Flag) -> None:
    """Search window after window of the incumbent, each with its surroundings held."""
    task, everyone = run.task, np.ones(len(run.task), dtype=np.bool_)
    size = tuning.WINDOW_FLIGHTS + tuning.WINDOW_FLIGHTS_A_LEVEL * level
    if len(task) < 1.5 * size:
        return
    offset = int(np.random.default_rng(seed).integers(size // 2))
    for start in range(-offset, len(task) - size // 2, size // 2):
        if (plan := run.incumbent) is None or stop[0]:
            return
        subproblem = cut_subproblem(
            task, plan, everyone, task.landing_order(plan)[max(0, start) : start + size]
        )
        assert subproblem is not None, "a whole plan fits inside its own rim"
        window = Run(subproblem.task, math.inf)
        window.offer(plan.subset(subproblem.flights))
        prove(window, None, max(0, level - tuning.WINDOW_LEVELS_BEHIND), stop)
        if window.incumbent is not None:
            run.offer(subproblem.pasted_into(plan, window.incumbent))
