"""A solve in progress: its clock, its Stop, and the best that it has found and proven."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from alp_core.problem.trace import ModelSize, ProgressPoint, Step
from alp_core.solver_model.grid import TimeGrid
from alp_core.solver_model.precision import NOISE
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
        self.solver: str | None = None  # whoever did the work, if it need not be the one asked
        self.notes: list[str] = []
        self.steps: list[Step] = []
        self.progress: list[ProgressPoint] = []
        self.model_size: ModelSize | None = None
        self.objective_open = False  # another objective comes before cost, and is not proven
        self._closed = False
        self._parent: Run | None = None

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

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        """The time that this block takes is added to the limit, and to the parents' limits."""
        began = time.monotonic()
        yield
        taken = time.monotonic() - began
        run: Run | None = self
        while run is not None:
            run.deadline += taken
            run = run._parent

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
        return self.overrun == 0 and self.task.precision.proves(self.cost, self.bound or 0.0)

    @property
    def proven(self) -> bool:
        return self.optimal or self.infeasible

    @property
    def finished(self) -> bool:
        """Proven, or as near to it as rounding allows."""
        return self._closed or self.proven

    def child(self, task: Task, time_limit: float = math.inf) -> "Run":
        """A run for a part of the work, with the same Stop and no later a deadline."""
        child = Run(task, min(time_limit, self.remaining), self.stop_requested, self.grid)
        child._parent = self
        return child

    def offer(self, plan: Plan) -> bool:
        """Keep `plan` if it overruns less, or as little and costs less. Say whether it did."""
        overrun, cost = self.task.overrun(plan), self.task.cost(plan)
        with self.lock:
            if (overrun, cost) >= (self.overrun, self.cost * (1 - NOISE)):
                return False
            self.plan = Plan(plan.runway.copy(), plan.time.copy())
            self.overrun, self.cost = overrun, cost
            self._record()
        return True

    def prefer(self, plan: Plan) -> None:
        """Take `plan` in place of one that is no better."""
        with self.lock:
            self.offer(plan)
            self.plan = plan

    def restrict(self, task: Task, plan: Plan) -> None:
        """Go on with only some of the plans, `plan` among them, whatever it costs."""
        with self.lock:
            self.task, self.bound, self.overrun = task, None, math.inf
            self.progress.clear()
            self.offer(plan)

    def raise_bound(self, bound: float) -> None:
        """Record that no plan within the latest times costs less than `bound`."""
        with self.lock:
            bound = max(0.0, min(float(bound), self.ceiling))
            if self.bound is None or bound > self.bound:
                self.bound = bound
                self._record()

    def close(self, bound: float = math.inf) -> None:
        """Record a finished search, which rules out all plans below `bound` or the incumbent."""
        with self.lock:
            self.raise_bound(bound)
            self._closed = True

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
        self._closed |= other._closed

    def adopt_notes(self, child: "Run") -> None:
        """Take what a part of the work says of how it was done."""
        for sentence in child.notes:
            self.note(sentence)
        if child.solver not in (None, "builtin"):  # a stand-in that did any part is named
            self.solver = child.solver

    def _record(self) -> None:
        if self.overrun == 0 and self.task.precision.rules_out_a_step(self.cost, self.bound or 0.0):
            self.bound = self.cost
        if len(self.progress) >= _MOST_PROGRESS_POINTS:
            del self.progress[1:-1:2]
        cost = self.cost if self.overrun == 0 else None
        bound = None if self.infeasible else self.bound
        self.progress.append(ProgressPoint(self.elapsed, cost, bound))
