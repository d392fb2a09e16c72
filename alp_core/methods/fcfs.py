"""First come, first served: the baseline of every saving."""

import numpy as np

from alp_core.problem.errors import RefusedError
from alp_core.problem.settings import Settings
from alp_core.solver_model.greedy import land_in_order
from alp_core.solver_model.run import Run
from alp_core.solver_model.timing import retime


def first_come_first_served(run: Run, settings: Settings) -> None:
    """In target order nobody lands early. In appearance order the times are then optimised."""
    task = run.task
    by_target = settings.fcfs_order == "target"
    order = np.argsort(task.rank if by_target else task.appearance_rank)
    plan = land_in_order(task, order, task.target)
    if plan is None:
        if not by_target and task.places is not None:
            raise RefusedError(
                "FCFS in appearance order cannot keep the limit on position shifts here. "
                "Use target order, or lift the limit."
            )
        run.note("FCFS found no plan that keeps the pins, permitted runways and shift limit.")
        return
    run.offer(plan)
    if by_target:
        return
    if (retimed := retime(task, plan, run.remaining)) is None:
        run.note("The landing times of this order could not be optimised in the time allowed.")
    else:
        run.offer(retimed)
