"""A coarser grid for times so fine that the kernels would drown in ticks."""

from dataclasses import replace

import numpy as np

from alp_core.engine import tuning
from alp_core.solver_model.bends import Bends
from alp_core.solver_model.task import Task


def coarseness(task: Task) -> int:
    """How many ticks to take as one; 1 where the grid fits as it is."""
    longest = int((task.latest - task.earliest).max())
    gap = min(float(np.median(task.gaps.minima)), longest)
    if gap <= tuning.FINEST_GAP and longest <= tuning.LONGEST_WINDOW:
        return 1
    return max(2, int(gap) // tuning.COARSE_GAP, 2 * longest // tuning.LONGEST_WINDOW + 1)


def coarsened(task: Task, factor: int) -> Task:
    """Every plan, its times rounded down, is a plan here: dearer by `rounding_loss` at most."""
    closures = task.closures.copy()
    closures[:, 1:3] //= factor
    return replace(
        task,
        earliest=task.earliest // factor,
        target=task.target // factor,
        latest=task.latest // factor,
        early_cost=task.early_cost * factor,
        late_cost=task.late_cost * factor,
        bends=Bends(task.bends.at // factor, task.bends.by * factor),
        gaps=task.gaps.in_ticks(lambda gaps: gaps // factor),
        closures=closures,
    )


def rounding_loss(task: Task, factor: int) -> float:
    return float(task.steepest.sum()) * (factor - 1)
