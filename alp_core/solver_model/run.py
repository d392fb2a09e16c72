"""A solve in progress: its clock, its Stop, and the best that it has found and proven."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from alp_core.problem.trace import ModelSize, ProgressPoint, Step
from alp_core.solver_model.grid import TimeGrid
from alp_core.solver_model.task import Plan, Task

_MOST_PROGRESS_POINTS = 2_000


class Run:
    """Methods report here as they go, from any thread, so that a Stop loses nothing."""

    def __init__(
        self,
        task: Task,
        time_limit: float,
        stop: Callable[[], bool] = lambda: False,
        grid: TimeGrid | None = None,
        started: float | None = None,
    ) -> None:
        self.task = task
        self.grid = grid or TimeGrid()
        self.started = time.monotonic() if started is None else started
        self.deadline = self.started + time_limit
        self.stop_requested = stop
        self.lock = threading.RLock()
        self.plan: Plan | None = None
        self.cost = math.inf
        self.overrun: float = math.inf
        self.bound: float | None = None  # infinite once the task is proven infeasible
        self.solver: str | None = None  # set when another solver ran than the one asked for
        self.notes: list[str] = []
        self.steps: list[Step] = []
        self.progress: list[ProgressPoint] = []
        self.model_size: ModelSize | None = None

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def remaining(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    def should_stop(self) -> bool:
        return time.monotonic() >= self.deadline or self.stop_requested()

    @contextmanager
    def also_stopping(self, condition: Callable[[], bool]) -> Iterator[None]:
        """Inside this block, `condition` acts as a Stop too."""
        usual = self.stop_requested
        self.stop_requested = lambda: usual() or condition()
        try:
            yield
        finally:
            self.stop_requested = usual

    @property
    def incumbent(self) -> Plan | None:
        """The best plan, if it keeps every latest time."""
        return self.plan if self.overrun == 0 else None

    @property
    def ceiling(self) -> float:
        """The incumbent's cost, or infinity."""
        return self.cost if self.overrun == 0 else math.inf

    @property
    def infeasible(self) -> bool:
        return self.bound == math.inf

    @property
    def optimal(self) -> bool:
        return self.overrun == 0 and self.cost <= (self.bound or 0.0) * (1 + 1e-12)

    @property
    def proven(self) -> bool:
        return self.optimal or self.infeasible

    def child(self, task: Task, time_limit: float = math.inf) -> "Run":
        """A run for a part of the work, with the same Stop and no later a deadline."""
        return Run(task, min(time_limit, self.remaining), self.stop_requested, self.grid)

    def offer(self, plan: Plan) -> bool:
        """Keep `plan` if it overruns less, or as little and costs less. Say whether it did."""
        overrun, cost = self.task.overrun(plan), self.task.cost(plan)
        with self.lock:
            if (overrun, cost) >= (self.overrun, self.cost * (1 - 1e-12)):
                return False
            self.plan = Plan(plan.runway.copy(), plan.time.copy())
            self.overrun, self.cost = overrun, cost
            self._record()
        return True

    def raise_bound(self, bound: float) -> None:
        """Record that no plan within the latest times costs less than `bound`."""
        with self.lock:
            bound = max(0.0, min(float(bound), self.ceiling))
            if self.bound is None or bound > self.bound:
                self.bound = bound
                self._record()

    def close(self) -> None:
        """Record a finished search: the incumbent is optimal, or without one nothing fits."""
        self.raise_bound(math.inf)

    def note(self, sentence: str) -> None:
        with self.lock:
            if sentence not in self.notes:
                self.notes.append(sentence)

    def adopt(self, other: "Run") -> None:
        """Take the plan and the bound of another run on the same task."""
        if other.plan is not None:
            self.offer(other.plan)
        if other.bound is not None:
            self.raise_bound(other.bound)

    def adopt_notes(self, child: "Run") -> None:
        for sentence in child.notes:
            self.note(sentence)

    def _record(self) -> None:
        if len(self.progress) >= _MOST_PROGRESS_POINTS:
            del self.progress[1:-1:2]
        cost = self.cost if self.overrun == 0 else None
        bound = None if self.infeasible else self.bound
        self.progress.append(ProgressPoint(self.elapsed, cost, bound))
