"""Fix-and-optimize (FO): free one window of a whole plan, solve it, and keep an improvement."""

import time
from functools import partial
from itertools import count

import numpy as np

from alp_core.engine.subproblem import Subproblem, cut_subproblem
from alp_core.methods.auto import auto
from alp_core.methods.partitions import overlap_starts, partitions
from alp_core.methods.relax_and_fix import relax_and_fix
from alp_core.methods.window import get_ready, placements, share_of, solve_window, status_of
from alp_core.mip import f5
from alp_core.mip.execute import solve_model
from alp_core.problem.settings import Settings
from alp_core.problem.trace import Step
from alp_core.solver_model.greedy import first_plan
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Plan

MOST_ITERATIONS = 1_000
_START_SHARE = 0.5  # the paper gives RF 600 s of RF+FO's 1,200 s


def after_rf(run: Run, settings: Settings) -> None:
    relax_and_fix(run, settings, _START_SHARE)
    _sweep(run, settings)


def after_first_feasible(run: Run, settings: Settings) -> None:
    """G+FO. The solver gets no warm start, or that would be its first plan."""
    if settings.solver == "builtin":
        with run.also_stopping(lambda: run.incumbent is not None):
            auto(run, settings)
        _record_start(run, "The engine's first feasible plan.")
    else:
        search = run.child(run.task, run.remaining * _START_SHARE)
        solve_model(search, partial(f5.strengthened, run.task.narrowed()), settings, True)
        run.adopt_notes(search)
        run.model_size = search.model_size
        if search.infeasible:
            run.close()
        elif search.incumbent is None:
            run.note("The solver found no first plan in time, so FO started from FCFS.")
            after_fcfs(run, settings)
            return
        else:
            run.offer(search.incumbent)
            _record_start(run, "The solver's first feasible plan.")
    _sweep(run, settings)


def after_fcfs(run: Run, settings: Settings) -> None:
    if (plan := first_plan(run.task)) is not None:
        run.offer(plan)
    if run.incumbent is None:
        run.note("FCFS gave FO no plan within the latest times to start from. Try rf-fo or auto.")
    _record_start(run, "First come, first served.")
    _sweep(run, settings)


def _record_start(run: Run, source: str) -> None:
    if run.incumbent is not None:
        landed = placements(run, run.incumbent, np.arange(len(run.task)))
        run.steps.append(
            Step(
                "start", (), (), landed, "feasible", run.cost, run.elapsed, len(landed), note=source
            )
        )


def _sweep(run: Run, settings: Settings) -> None:
    task = run.task
    order = np.argsort(task.rank)
    windows = partitions(len(task), settings.window, settings.overlap)
    everyone = np.ones(len(task), dtype=np.bool_)
    settled: dict[int, bytes] = {}  # the surroundings in which a window was proven best
    iterations = count(1)
    if run.incumbent is not None and not run.optimal:
        get_ready(run, settings)
    for sweep in count(1):
        cost_before = run.cost
        for number, (window, following) in enumerate(
            zip(windows, overlap_starts(windows), strict=True)
        ):
            plan, began = run.incumbent, time.monotonic()
            if plan is None or run.optimal or run.should_stop():
                return
            free = order[window.start : window.stop]
            subproblem = cut_subproblem(task, plan, everyone, free)
            assert subproblem is not None, "a whole plan fits inside its own rim"
            if settled.get(number) == _fingerprint(subproblem, plan):
                continue
            if next(iterations) > MOST_ITERATIONS:
                return
            seconds = share_of(run.remaining, len(windows) - number)
            step = solve_window(run, subproblem, plan.subset(subproblem.flights), settings, seconds)
            found = subproblem.pasted_into(plan, step.incumbent) if step.incumbent else plan
            improved = run.offer(found)
            found = found if improved else plan
            if step.optimal:
                settled[number] = _fingerprint(subproblem, found)
            if len(free) == len(task) and step.bound is not None:
                run.raise_bound(step.bound)
            changed = np.flatnonzero((found.time != plan.time) | (found.runway != plan.runway))
            run.steps.append(
                Step(
                    phase="fo",
                    window=tuple(free.tolist()),
                    overlap=tuple(order[following : window.stop].tolist()),
                    placements=placements(run, found, changed),
                    status=status_of(step),
                    cost=run.cost,
                    seconds=time.monotonic() - began,
                    flights_in_model=len(subproblem.flights),
                    size=step.model_size,
                    sweep=sweep,
                    improved=improved,
                    moved=tuple(changed.tolist()),
                )
            )
        if run.cost >= cost_before:
            return


def _fingerprint(subproblem: Subproblem, plan: Plan) -> bytes:
    flights = np.sort(subproblem.flights)
    return np.stack([flights, *plan.subset(flights)]).tobytes()
