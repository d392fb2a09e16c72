"""What a plan saves against first come, first served, and where the saving comes from."""

from dataclasses import asdict, dataclass
from typing import Any

from alp_core.analysis.measures import measure
from alp_core.problem.errors import RefusedError
from alp_core.problem.instance import Instance
from alp_core.problem.result import Result
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.solver_model.grid import make_task
from alp_core.solver_model.timing import retime

_RETIMING_SECONDS = 3.0


@dataclass(frozen=True)
class Baseline:
    """FCFS under the same rules. `retimed_cost` is that of its order with the best times."""

    order: str
    schedule: Schedule
    retimed_cost: float | None = None

    @property
    def name(self) -> str:
        return f"FCFS in {self.order} order"

    def to_dict(self) -> dict[str, Any]:
        plan = self.schedule
        figures = {"order": self.order, "cost": round(plan.cost, 9), "overrun": plan.overrun}
        return figures | asdict(measure(plan))

    def saving(self, result: Result) -> float | None:
        return None if result.cost is None else self.schedule.cost - result.cost

    def share_saved(self, result: Result) -> float | None:
        saving = self.saving(result)
        return None if saving is None or not self.schedule.cost else saving / self.schedule.cost

    def split(self, result: Result) -> tuple[float, float] | None:
        """The saving from retiming FCFS's own order, and the rest: from changing the order."""
        if (
            self.retimed_cost is None
            or result.cost is None
            or result.cost > self.retimed_cost + 1e-6
        ):
            return None
        return self.schedule.cost - self.retimed_cost, max(0.0, self.retimed_cost - result.cost)


def fcfs_baseline(
    instance: Instance, rules: Rules, order: str, split: bool = True
) -> Baseline | None:
    """None where FCFS cannot keep the rules."""
    try:
        settings = Settings("fcfs", fcfs_order=order, time_limit=_RETIMING_SECONDS)
        result = solve_with(instance, rules, settings)
    except RefusedError:
        return None
    if (schedule := result.schedule) is None:
        return None
    if not split or schedule.overrun:
        return Baseline(order, schedule)
    task, grid = make_task(instance, rules)
    retimed = retime(task, grid.plan(schedule), _RETIMING_SECONDS)
    return Baseline(order, schedule, None if retimed is None else task.cost(retimed))
