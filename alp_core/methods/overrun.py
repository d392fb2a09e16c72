"""When nothing fits: the plan that runs past the latest times least, and then costs least."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from alp_core.methods.auto import auto
from alp_core.problem.clock import exact_duration
from alp_core.problem.settings import Settings
from alp_core.solver_model.run import Run

_METHOD_SHARE = 0.5
_OVERRUN_SHARE = 0.6


def or_least_overrun(
    method: Callable[[Run, Settings], None], clock: bool, run: Run, settings: Settings
) -> None:
    """Run `method`, but take over if it has found nothing that fits in half the time."""
    kept_back = run.remaining * (1 - _METHOD_SHARE)
    # RF has no whole plan until its last step, so steps count as a sign of life.
    with run.also_stopping(lambda: run.remaining < kept_back and not (run.incumbent or run.steps)):
        method(run, settings)
    if run.incumbent is None and not run.should_stop():
        _least_overrun(run, settings, clock)


def _least_overrun(run: Run, settings: Settings, clock: bool) -> None:
    task = run.task
    # Overrun is lateness against the latest time, so the same engine minimises it.
    corner = np.minimum(task.latest, task.horizon)
    lateness = replace(
        task.with_late_cost_only(1),
        target=corner,
        latest=np.where(task.pinned, task.latest, task.horizon),
    )
    least = run.child(lateness, run.remaining * _OVERRUN_SHARE)
    if run.plan is not None:
        least.offer(run.plan)
    auto(least, settings)
    if least.incumbent is None:
        if least.infeasible:
            run.close()
            run.note("Overrun cannot help: the pins, runways or shift limit conflict at any time.")
        return
    run.offer(least.incumbent)
    run.solver = least.solver or "builtin"
    if least.bound:
        run.close()
    cheapest = run.child(
        task.with_windows(task.earliest, np.maximum(task.latest, least.incumbent.time))
    )
    cheapest.offer(least.incumbent)
    auto(cheapest, settings)
    if cheapest.incumbent is not None:
        run.offer(cheapest.incumbent)
    if run.incumbent is not None:
        run.note(f"Method {settings.method} found no plan that fits; the engine found this one.")
        return
    verdict = "Nothing fits" if run.infeasible else "No plan that fits was found"
    proof = "proven least" if least.optimal and not run.grid.rounded else "the least found"
    total = exact_duration(run.overrun * run.grid.tick, clock)
    run.note(f"{verdict}. The engine's plan overruns latest times by {total} in all ({proof}).")
