"""From a Run to a Result in the user's numbers, which claims only what holds for those."""

import math
from dataclasses import replace

from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_DECIMALS, TIME_NOISE
from alp_core.problem.result import Result, Status
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.problem.validator import TOLERANCE
from alp_core.solver_model.run import Run

_TIMES_ROUNDED = f"Times and separations were rounded to {MAX_DECIMALS} decimals"
_COSTS_ROUNDED = (
    "The search is complete, but the costs span so many digits that rounding leaves a hair's gap "
    "in place of a proof."
)


def checked_result(
    run: Run, instance: Instance, rules: Rules, settings: Settings, stopped: bool
) -> Result:
    """The run as it stands. A plan that the validator rejects raises RuntimeError."""
    with run.lock:
        plan, cost, bound, finished = run.plan, run.cost, run.bound, run.finished
        status = _status(run, settings)
        notes, progress, steps = tuple(run.notes), tuple(run.progress), tuple(run.steps)
        if run.objective_open and run.incumbent is not None:  # a bound on cost would mislead
            status, bound, finished = "feasible", None, False
            progress = tuple(point._replace(bound=None) for point in progress)
    schedule = None
    if plan is not None and status not in ("infeasible", "unknown"):
        schedule = run.grid.schedule(instance, rules, plan)
    if status in ("infeasible", "overrun"):
        bound = None
    elif status == "optimal":
        bound = cost
    result = Result(
        status=status,
        method=settings.method,
        solver=run.solver or settings.solver,
        runways=int(rules.runways),
        schedule=schedule,
        bound=bound,
        seconds=run.elapsed,
        notes=notes + (_COSTS_ROUNDED,) * (finished and status == "feasible"),
        stopped=stopped and not (finished and status != "overrun"),
        progress=progress,
        steps=steps,
        model_size=run.model_size,
    )
    if run.grid.rounded:
        result = _allowing_for_rounding(result, run.grid.rounding_loss(run.task))
    _require_valid(result, None if run.grid.rounded else cost)
    if result.bound is None:
        return result
    if result.cost is not None and (result.status == "optimal" or result.bound > result.cost):
        return replace(result, bound=result.cost)
    return replace(result, bound=round(result.bound, 9))


def _status(run: Run, settings: Settings) -> Status:
    if run.incumbent is not None:
        return "optimal" if run.optimal else "feasible"
    if run.plan is not None and (settings.allow_overrun or settings.method == "fcfs"):
        return "overrun"
    return "infeasible" if run.infeasible else "unknown"


def _allowing_for_rounding(result: Result, loss: float) -> Result:
    """The grid lost no plan, so "infeasible" holds. But each may cost `loss` less than it did."""

    def lowered(bound: float | None) -> float | None:
        return None if bound is None else max(0.0, bound - loss)

    progress = tuple(point._replace(bound=lowered(point.bound)) for point in result.progress)
    result = replace(result, bound=lowered(result.bound), progress=progress)
    note = f"{_TIMES_ROUNDED}."
    if result.schedule is not None and result.status == "optimal":
        exact = _on_exact_targets(result.schedule)
        if exact.cost == 0 and not exact.violations:
            result = replace(result, schedule=exact)
        else:
            result = replace(result, status="feasible")
            note = f"{_TIMES_ROUNDED}, which leaves a hair's gap in place of a proof."
    return replace(result, notes=(note, *result.notes))


def _on_exact_targets(schedule: Schedule) -> Schedule:
    landed = zip(schedule.instance.flights, schedule.times, strict=True)
    times = (each.target if abs(time - each.target) < TOLERANCE else time for each, time in landed)
    return replace(schedule, times=tuple(times))


def _differs(schedule: Schedule, claimed_cost: float) -> bool:
    """By more than the noise in the user's times, which the grid does not have."""
    rates = sum(each.steepest_rate for each in schedule.instance.flights)
    noise = rates * (TIME_NOISE + 4 * math.ulp(max(map(abs, schedule.times))))
    return abs(schedule.cost - claimed_cost) > 1e-3 + 1e-6 * claimed_cost + noise


def _require_valid(result: Result, claimed_cost: float | None) -> None:
    faults = result.faults()
    if (
        result.schedule is not None
        and claimed_cost is not None
        and _differs(result.schedule, claimed_cost)
    ):
        faults.append(f"It costs {result.cost}, not {claimed_cost}.")
    if faults:
        raise RuntimeError(f"A solver returned an invalid schedule. {' '.join(faults[:3])}")
