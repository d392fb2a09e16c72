"""The one way in: traffic, rules and settings go to a method, and a checked Result comes back."""

import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace

import numpy as np

from alp_core.methods.overrun import or_least_overrun
from alp_core.methods.registry import choose
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_DECIMALS
from alp_core.problem.result import Result, Status
from alp_core.problem.rules import Closure, Pin, Rules
from alp_core.problem.settings import Settings
from alp_core.solver_model.grid import make_task
from alp_core.solver_model.run import Run

_SECONDS_BETWEEN_REPORTS = 0.2


def solve(
    instance: Instance,
    runways: int = 1,
    method: str = "auto",
    *,
    solver: str | None = None,
    time_limit: float = Settings.time_limit,
    seed: int = Settings.seed,
    window: int = Settings.window,
    overlap: int = Settings.overlap,
    fcfs_order: str = Settings.fcfs_order,
    strengthen: bool = Settings.strengthen,
    threads: int = Settings.threads,
    allow_overrun: bool = False,
    cross_separation: float = 0.0,
    max_shift: int | None = None,
    closures: Iterable[Closure] = (),
    pins: Iterable[Pin] = (),
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Result], None] | None = None,
) -> Result:
    """Choose a runway and a time for every flight.

    `stop` is polled, and True ends the solve with the best so far. `progress` receives the best
    so far as it changes. Bad input raises InputError.
    """
    rules = Rules(runways, cross_separation, max_shift, tuple(closures), tuple(pins))
    settings = Settings(
        method=method,
        solver=solver,
        time_limit=time_limit,
        seed=seed,
        window=window,
        overlap=overlap,
        fcfs_order=fcfs_order,
        allow_overrun=allow_overrun,
        strengthen=strengthen,
        threads=threads,
    )
    return solve_with(instance, rules, settings, stop, progress)


def solve_with(
    instance: Instance,
    rules: Rules,
    settings: Settings,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Result], None] | None = None,
) -> Result:
    """`solve` for callers that hold Rules and Settings. Callbacks run on the caller's thread."""
    started = time.monotonic()
    method, solver = choose(settings)
    task, grid = make_task(instance, rules)
    stopping = threading.Event()
    run = Run(task, settings.time_limit, stopping.is_set, grid, started)
    if settings.solver not in (None, solver):
        run.note(f"Method {settings.method} takes no solver, so {settings.solver} was not used.")
    settings = replace(settings, solver=solver)
    if grid.rounded:
        run.note(f"Times and separations were rounded to {MAX_DECIMALS} decimals.")

    def work() -> None:
        if _rule_out_by_runways(run, instance):
            return
        if settings.allow_overrun and settings.method != "fcfs":
            or_least_overrun(method.load(), run, settings)
        else:
            method.load()(run, settings)

    def result() -> Result:
        return _checked_result(run, instance, rules, settings, stopping.is_set())

    # The method has a thread of its own, so that Ctrl-C and Stop reach this one at once.
    with ThreadPoolExecutor(1) as pool:
        working = pool.submit(work)
        reported: object = None
        next_report = started
        try:
            while not wait([working], timeout=0.02).done:
                if stop is not None and stop():
                    stopping.set()
                state = (run.cost, run.bound, len(run.steps))
                if progress is not None and state != reported and time.monotonic() >= next_report:
                    reported = state
                    progress(result())
                    next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS * (
                        run.plan is not None
                    )
        except BaseException:
            stopping.set()
            raise
        working.result()
    return result()


def _rule_out_by_runways(run: Run, instance: Instance) -> bool:
    nowhere = np.flatnonzero(~run.task.allowed.any(axis=1))
    stranded = [instance.flights[index].id for index in nowhere]
    if stranded:
        more = f" and {len(stranded) - 5} more" if len(stranded) > 5 else ""
        run.note(f"No runway in use is permitted for {', '.join(stranded[:5])}{more}.")
        run.close()
    return bool(stranded)


def _checked_result(
    run: Run, instance: Instance, rules: Rules, settings: Settings, stopped: bool
) -> Result:
    with run.lock:
        plan, cost, bound = run.plan, run.cost, run.bound
        status = _status(run, settings)
        notes, progress, steps = tuple(run.notes), tuple(run.progress), tuple(run.steps)
    schedule = None
    if plan is not None and status not in ("infeasible", "unknown"):
        schedule = run.grid.schedule(instance, rules, plan)
    if status in ("infeasible", "overrun"):
        bound = None
    elif schedule is not None and status == "optimal":
        bound = schedule.cost
    elif schedule is not None and bound is not None:
        bound = min(bound, schedule.cost)
    result = Result(
        status=status,
        method=settings.method,
        solver=run.solver or settings.solver,
        runways=int(rules.runways),
        schedule=schedule,
        bound=None if bound is None else round(bound, 9),
        seconds=run.elapsed,
        notes=notes,
        stopped=stopped and status not in ("optimal", "infeasible"),
        progress=progress,
        steps=steps,
        model_size=run.model_size,
    )
    _require_valid(result, None if run.grid.rounded else cost)
    return result


def _status(run: Run, settings: Settings) -> Status:
    if run.incumbent is not None:
        return "optimal" if run.optimal else "feasible"
    if run.plan is not None and (settings.allow_overrun or settings.method == "fcfs"):
        return "overrun"
    return "infeasible" if run.infeasible else "unknown"


def _require_valid(result: Result, claimed_cost: float | None) -> None:
    faults, cost = result.faults(), result.cost
    if (
        cost is not None
        and claimed_cost is not None
        and abs(cost - claimed_cost) > 1e-3 + 1e-6 * cost
    ):
        faults.append(f"It costs {cost}, not {claimed_cost}.")
    if faults:
        raise RuntimeError(f"A solver returned an invalid schedule. {' '.join(faults[:3])}")
