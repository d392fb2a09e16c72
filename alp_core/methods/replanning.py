"""Solve again after a small change, so that only the flights that have a reason to move do."""

from collections.abc import Callable

import numpy as np

from alp_core.engine import warmup
from alp_core.engine.api import open_with, rough_out
from alp_core.problem.instance import Instance
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.solver_model.greedy import first_plan
from alp_core.solver_model.grid import TimeGrid
from alp_core.solver_model.run import Run
from alp_core.solver_model.steady import Earlier, restarted, steadied
from alp_core.solver_model.task import Plan


def earlier_plan(schedule: Schedule, instance: Instance, grid: TimeGrid) -> Earlier:
    """Where `schedule` has the flights of `instance`, matched by their ids."""
    rows = np.array([schedule.instance.index_of.get(each.id, -1) for each in instance.flights])
    known = rows >= 0
    times = np.where(known, np.array(schedule.times)[rows], instance.column("target"))
    return Earlier(Plan(np.array(schedule.runways)[rows] - 1, grid.ticks(times)), known)


def keeping_close(
    method: Callable[[Run, Settings], None], earlier: Earlier, run: Run, settings: Settings
) -> None:
    if start := restarted(run.task, earlier):
        run.offer(start)
    if run.incumbent is None and (plain := first_plan(run.task)):
        run.offer(plain)
    method(run, settings)
    if run.incumbent is not None:
        run.prefer(steadied(run.task, run.incumbent, earlier))


def from_draft(
    method: Callable[[Run, Settings], None], draft: Earlier, run: Run, settings: Settings
) -> None:
    """A fair plan before any proof. In a fraction of a second the engine has only its bounds."""
    if start := restarted(run.task, draft):
        run.offer(start)
    open_with(run)
    if warmup.is_compiled():
        rough_out(run, settings.seed)
    method(run, settings)
