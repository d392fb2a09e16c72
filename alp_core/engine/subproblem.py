"""Cut a small task out of a long day, so that the work on a window does not grow with the day."""

from dataclasses import dataclass, replace

import numpy as np

from alp_core.engine import tuning
from alp_core.problem.arrays import Bools, Ints
from alp_core.solver_model.task import FREE, Plan, Task


@dataclass(frozen=True)
class Subproblem:
    task: Task
    flights: Ints  # their indices in the whole day

    def pasted_into(self, plan: Plan, solved: Plan) -> Plan:
        runway, time = plan.runway.copy(), plan.time.copy()
        runway[self.flights], time[self.flights] = solved
        return Plan(runway, time)


def cut_subproblem(task: Task, plan: Plan, placed: Bools, free: Ints) -> Subproblem | None:
    """The `free` flights, their neighbours among the `placed` ones, and a frozen rim around those.

    Any plan for it fits back into the day. None if a free flight cannot land inside the rim.
    """
    others = placed.copy()
    others[free] = False
    # The turns that are kept must not contradict the way in which places count ties.
    order = task.sequence(plan) if task.places is None else task.landing_order(plan)
    order = order[others[order]]
    times = plan.time[order]
    wanted = np.append(task.target[free], plan.time[free[placed[free]]])
    first = max(0, int(np.searchsorted(times, wanted.min())) - tuning.NEIGHBOURS)
    last = min(len(order), int(np.searchsorted(times, wanted.max(), "right")) + tuning.NEIGHBOURS)
    opens = times[first - 1] if first else task.earliest.min()
    closes = times[last] if last < len(order) else max(task.latest.max(), plan.time.max())
    rim_first = int(np.searchsorted(times, opens - task.gaps.reach))
    rim_last = int(np.searchsorted(times, closes + task.gaps.reach, "right"))

    kept = order[rim_first:rim_last]
    flights = np.append(kept, free)
    subproblem = task.subset(flights, landed_before=rim_first)
    earliest, latest = np.maximum(subproblem.earliest, opens), np.minimum(subproblem.latest, closes)
    frozen = np.r_[: first - rim_first, last - rim_first : len(kept)]
    earliest[frozen] = latest[frozen] = plan.time[flights[frozen]]
    if (earliest > latest).any():
        return None
    allowed, pinned = subproblem.allowed.copy(), subproblem.pinned.copy()
    allowed[: len(kept)] = plan.runway[kept, None] == np.arange(task.runways)
    pinned[frozen] = True
    kept_order = np.append(np.arange(len(kept)), np.full(len(free), FREE))
    subproblem = replace(subproblem, allowed=allowed, pinned=pinned, kept_order=kept_order)
    return Subproblem(subproblem.with_windows(earliest, latest), flights)
