"""Solve the whole day as one mixed-integer model."""

import math
from collections.abc import Callable
from functools import partial

from alp_core.engine import warmup
from alp_core.engine.api import open_with, promising_windows
from alp_core.mip import f1, f2, f3, f4, f5
from alp_core.mip.execute import solve_model
from alp_core.mip.landing import LandingModel
from alp_core.problem.settings import Settings
from alp_core.solver_model.greedy import first_plan
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Task

_ENGINE_SHARE = 0.25


def _f3_on_narrowed_windows(task: Task) -> LandingModel:
    plan = first_plan(task)
    fits = plan is not None and task.overrun(plan) == 0
    return f3.build(task.narrowed(task.cost(plan) if plan and fits else math.inf))


AS_PUBLISHED: dict[str, Callable[[Task], LandingModel]] = {
    "f1": f1.build,
    "f2": f2.build,
    "f3": _f3_on_narrowed_windows,
    "f4": f4.build,
    "f4b": partial(f4.build, shift_rows=False),
    "f5": f5.as_published,
}


def exact(run: Run, settings: Settings) -> None:
    """Only F5 has a strengthened form. As published, no formulation gets any help."""
    if settings.method != "f5" or not settings.strengthen:
        solve_model(run, partial(AS_PUBLISHED[settings.method], run.task), settings)
        return
    helper = run.child(run.task, run.remaining * _ENGINE_SHARE)
    open_with(helper)
    narrowed, source = run.task.narrowed(helper.ceiling), "the FCFS plan"
    if not helper.finished and warmup.is_compiled():
        narrowed = promising_windows(helper, settings.seed, settings.threads)
        source = "the built-in engine's plan"
    # Only the plan is taken. The bound, and so any proof, is the solver's own.
    if helper.incumbent is not None:
        run.offer(helper.incumbent)
        run.note(f"Strengthened F5 started from {source}, with windows narrowed to match.")
    solve_model(run, partial(f5.strengthened, narrowed, run.incumbent), settings)
    if helper.incumbent is not None and not run.proven and run.cost >= helper.cost:
        run.note("The solver neither improved on that start nor proved it.")
