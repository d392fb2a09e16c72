"""Ask the engine whether something fits, many times over, within one time limit."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from alp_core.methods.auto import auto
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings
from alp_core.solver_model.grid import make_task
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Plan, Task

Item = TypeVar("Item")

_QUESTION_SHARE = 0.5  # of the time left, so that one hard question leaves room for the next


class Finding(NamedTuple):
    fits: bool | None  # None if there is neither a plan nor a proof
    plan: Plan | None = None


@dataclass(frozen=True)
class Probe:
    instance: Instance
    deadline: float
    stop: Callable[[], bool]

    @property
    def spent(self) -> bool:
        return time.monotonic() >= self.deadline or self.stop()

    def share(self, part: float) -> "Probe":
        """A probe with that part of the time that is left."""
        now = time.monotonic()
        return replace(self, deadline=now + part * (self.deadline - now))

    def fits_under(self, rules: Rules) -> bool | None:
        return None if self.spent else self.search(make_task(self.instance, rules)[0]).fits

    def search(self, task: Task) -> Finding:
        if not task.allowed.any(axis=1).all():
            return Finding(False)
        if self.spent:
            return Finding(None)
        seconds = (self.deadline - time.monotonic()) * _QUESTION_SHARE
        run = Run(task.with_late_cost_only(0), seconds, self.stop)
        auto(run, Settings())
        if run.incumbent is not None:
            return Finding(True, run.incumbent)
        return Finding(False if run.infeasible else None)


def pared_down(items: Sequence[Item], suffices: Callable[[list[Item]], bool]) -> list[Item]:
    """Of `items`, which together suffice, some that still do and of which none can be spared.

    Whole runs of items are dropped at once, so few questions find a few among hundreds.
    """
    kept, size = list(items), len(items)
    while size > 1:
        size, start = (size + 1) // 2, 0
        while start < len(kept):
            rest = kept[:start] + kept[start + size :]
            if rest and suffices(rest):
                kept = rest
            else:
                start += size
    return kept
