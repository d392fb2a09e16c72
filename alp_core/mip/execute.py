"""Build and solve a formulation in a worker process.

Solvers overshoot their time limits while loading or presolving, and some cannot be interrupted.
A process can always be ended, and what it has found by then has already been sent.
"""

import contextlib
import math
import time
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

import numpy as np

from alp_core.mip import scaling
from alp_core.mip.landing import LandingModel
from alp_core.mip.solvers import Finding, Limits
from alp_core.problem.arrays import Ints
from alp_core.problem.settings import Settings
from alp_core.problem.trace import ModelSize
from alp_core.solver_model.greedy import separated
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Plan
from alp_core.solver_model.timing import retime
from alp_core.system.scratch import scratch_folder
from alp_core.system.workers import Channel, WorkerDiedError, WorkerPool

Build = Callable[[], LandingModel]  # must pickle: a function, or a partial of one

_WORKERS = WorkerPool(most_idle=2)
_GRACE_SECONDS = 0.4
_LARGE_MODEL_ROWS = 100_000


class _Built(NamedTuple):
    size: ModelSize
    whole: Ints  # the flights that are not relaxed
    doubt: str | None  # why the solver's proofs and bounds are withheld


class _Found(NamedTuple):
    """A Finding in the task's own numbers."""

    plan: Plan | None
    bound: float | None  # infinite if nothing fits
    error: float  # the most by which `bound` can be too high
    proven: bool


def start_solver(solver: str | None, stop: Callable[[], bool]) -> None:
    """Have a worker ready, so that a short first step is not spent on starting one."""
    with _WORKERS.borrow() as worker, contextlib.suppress(WorkerDiedError):
        for _ in worker.call(f"{__name__}:_load", solver):
            if stop():
                break


def solve_model(run: Run, build: Build, settings: Settings, first_only: bool = False) -> None:
    """Give `run` what the solver finds.

    The model may leave out plans that are no better than the run's incumbent.
    """
    if run.should_stop():
        return
    built, last = None, None
    with scratch_folder() as scratch, _WORKERS.borrow() as worker:
        deadline = time.time() + run.remaining
        limits = Limits(deadline, scratch, settings.seed, settings.threads, first_only)
        try:
            for message in worker.call(f"{__name__}:_work", build, settings.solver, limits):
                if isinstance(message, _Built):
                    built, run.model_size = message, message.size
                    if built.doubt is not None:
                        run.note(
                            f"The solver's proofs and bounds are withheld: {built.doubt}, which "
                            "its tolerances cannot be trusted with. Use cp-sat or method auto."
                        )
                elif built is not None and message is not None:
                    last = _take_plan(run, message.plan, built.whole) or last
                    if built.doubt is None:
                        _take_bound(run, message)
                if run.stop_requested() or time.monotonic() > run.deadline + _GRACE_SECONDS:
                    break
        except WorkerDiedError:
            run.note(
                "The solver's process was killed or ran out of memory. "
                "This is the best that had been found by then."
            )
        if run.model_size is not None and run.model_size.rows > _LARGE_MODEL_ROWS:
            worker.busy = True  # ending it is the only sure way to get its memory back
    if built and built.doubt and last and len(built.whole) == len(run.task):
        run.offer(retime(run.task, last, max(run.remaining, _GRACE_SECONDS)) or last)


def relaxation_bound(build: Build, time_limit: float, stop: Callable[[], bool]) -> float | None:
    """The optimum with every binary relaxed: infinite if there is none, None if not known."""
    bound = None
    with scratch_folder() as scratch, _WORKERS.borrow() as worker:
        limits = Limits(time.time() + time_limit, scratch)
        for message in worker.call(f"{__name__}:_relax", build, limits):
            bound = bound if message is None else max(0.0, message)
            if stop() or time.time() > limits.deadline + _GRACE_SECONDS:
                break
    return bound


def _take_plan(run: Run, plan: Plan | None, whole: Ints) -> Plan | None:
    """Offer `plan`, mended if it held only within the solver's tolerances, and return that."""
    if plan is None:
        return None
    if not run.task.subset(whole).admits(plan.subset(whole)):
        plan = separated(run.task, plan) if len(whole) == len(run.task) else None
    if plan is None:
        run.note("A plan from the solver held only within its tolerances, and was discarded.")
    else:
        run.offer(plan)
    return plan


def _take_bound(run: Run, found: _Found) -> None:
    if found.bound is None:
        return
    # Where costs have no step, a solver's own proof is as good as its tolerances.
    reached = run.ceiling <= found.bound + found.error
    if found.proven and reached and 2 * found.error < run.task.precision.resolution:
        run.close()
    elif found.proven and reached:
        run.close(found.bound - found.error)
    else:
        run.raise_bound(found.bound - found.error)


def _load(_: Channel, solver: str) -> ModuleType:
    return import_module(f"alp_core.mip.solvers.{solver.replace('-', '_')}")


def _work(channel: Channel, build: Build, solver: str, limits: Limits) -> None:
    model = build()
    scale = scaling.for_whole_numbers if solver == "cp-sat" else scaling.for_floating_point
    scaled = scale(model)
    channel.send(_Built(scaled.matrix.size, np.flatnonzero(~model.relaxed), scaled.doubt))

    def report(finding: Finding) -> None:
        values, bound, proven = finding
        plan = None if values is None else model.plan(scaled.values(values))
        if bound is not None and math.isfinite(bound):
            channel.send(_Found(plan, scaled.cost(bound), scaled.error(bound), proven))
        else:
            channel.send(_Found(plan, math.inf if proven and plan is None else None, 0.0, proven))

    _load(channel, solver).solve(scaled.matrix, limits, report)


def _relax(channel: Channel, build: Build, limits: Limits) -> None:
    scaled = scaling.for_floating_point(build())

    def report(finding: Finding) -> None:
        if finding.proven:
            channel.send(math.inf if finding.bound is None else scaled.cost(finding.bound))

    if scaled.doubt is None:
        _load(channel, "highs").solve(scaled.matrix.relaxed(), limits, report)
