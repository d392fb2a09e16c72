"""Build and solve a formulation in a worker process.

Solvers overshoot their time limits while loading or presolving, and some cannot be interrupted.
A process can always be ended, and what it has found by then has already been sent.
"""

import math
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from alp_core.mip.landing import LandingModel
from alp_core.mip.solvers import Finding, Limits
from alp_core.problem.arrays import Ints
from alp_core.problem.settings import Settings
from alp_core.problem.trace import ModelSize
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Plan
from alp_core.system.workers import Channel, WorkerDiedError, WorkerPool

Build = Callable[[], LandingModel]  # must pickle: a function, or a partial of one

_WORKERS = WorkerPool(most_idle=2)
_GRACE_SECONDS = 0.4
_LARGE_MODEL_ROWS = 100_000


def solve_model(run: Run, build: Build, settings: Settings, first_only: bool = False) -> None:
    """Give `run` what the solver finds.

    The model may leave out plans that are no better than the run's incumbent.
    """
    if run.should_stop():
        return
    with TemporaryDirectory(prefix="alp-") as scratch, _WORKERS.borrow() as worker:
        deadline = time.time() + run.remaining
        limits = Limits(deadline, Path(scratch), settings.seed, settings.threads, first_only)
        try:
            for message in worker.call(f"{__name__}:_work", build, settings.solver, limits):
                if isinstance(message, ModelSize):
                    run.model_size = message
                elif message is not None:
                    _accept(run, *message)
                if run.stop_requested() or time.monotonic() > run.deadline + _GRACE_SECONDS:
                    break
        except WorkerDiedError:
            run.note(
                "The solver's process was killed or ran out of memory. "
                "This is the best that had been found by then."
            )
        if run.model_size is not None and run.model_size.rows > _LARGE_MODEL_ROWS:
            worker.busy = True  # ending it is the only sure way to get its memory back


def relaxation_bound(build: Build, time_limit: float, stop: Callable[[], bool]) -> float | None:
    """The optimum with every binary relaxed: infinite if there is none, None if not found."""
    bound = None
    with TemporaryDirectory(prefix="alp-") as scratch, _WORKERS.borrow() as worker:
        limits = Limits(time.time() + time_limit, Path(scratch))
        for finding in worker.call(f"{__name__}:_relax", build, limits):
            if finding is not None and finding.proven:
                bound = math.inf if finding.bound is None else max(0.0, finding.bound)
            if stop() or time.time() > limits.deadline + _GRACE_SECONDS:
                break
    return bound


def _accept(run: Run, plan: Plan | None, whole: Ints, bound: float | None, proven: bool) -> None:
    """`whole` lists the flights that are not relaxed."""
    if plan is not None:
        if run.task.subset(whole).admits(plan.subset(whole)):
            run.offer(plan)
        else:
            run.note("A plan from the solver held only within its tolerances, and was discarded.")
    if proven and (bound is None or run.ceiling <= bound + _tolerance(run, bound)):
        run.close()
    elif bound is not None:
        run.raise_bound(bound - 1e-6 - 1e-9 * abs(bound))


def _tolerance(run: Run, bound: float) -> float:
    """Solvers keep rows to about a millionth. Costs come in steps, so half of one is safe too."""
    return max(1e-6 + 1e-9 * abs(bound), run.task.precision.step / 2)


def _work(channel: Channel, build: Build, solver: str, limits: Limits) -> None:
    model = build()
    matrix = model.finish()
    channel.send(matrix.size)

    def report(finding: Finding) -> None:
        plan = None if finding.values is None else model.plan(finding.values)
        channel.send((plan, np.flatnonzero(~model.relaxed), finding.bound, finding.proven))

    import_module(f"alp_core.mip.solvers.{solver.replace('-', '_')}").solve(matrix, limits, report)


def _relax(channel: Channel, build: Build, limits: Limits) -> None:
    from alp_core.mip.solvers import highs

    def report(finding: Finding) -> None:
        channel.send(finding._replace(values=None))

    highs.solve(build().finish().relaxed(), limits, report)
