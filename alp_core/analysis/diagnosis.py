"""When nothing fits: which flights, when, why, and how many runways would do."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from alp_core.analysis.wording import counted, duration
from alp_core.engine.counting import find_overload
from alp_core.methods.auto import auto
from alp_core.problem.arrays import Ints
from alp_core.problem.clock import format_time
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_RUNWAYS
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings
from alp_core.solver_model.grid import make_task
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Task


@dataclass(frozen=True)
class Diagnosis:
    flights: tuple[str, ...]  # these cannot all land, whatever the others do
    start: float
    end: float
    reason: str
    runways_needed: int | None  # the fewest on which a plan was found
    remedy: str


def diagnose(
    instance: Instance,
    rules: Rules,
    time_limit: float = 5.0,
    stop: Callable[[], bool] = lambda: False,
) -> Diagnosis:
    """Explain traffic that has been proven infeasible under `rules`."""
    task, grid = make_task(instance, rules)
    deadline = time.monotonic() + time_limit

    def fits(part: Task) -> bool | None:
        if not part.allowed.any(axis=1).all():
            return False
        nothing = np.zeros(len(part))
        free = replace(part, early_cost=nothing, late_cost=nothing, base_cost=nothing)
        run = Run(free, (deadline - time.monotonic()) / 2, stop)
        auto(run, Settings())
        return run.optimal if run.proven else None

    needed, remedy = _more_runways(instance, rules, fits)
    flights = np.flatnonzero(~task.allowed.any(axis=1))
    if len(flights):
        why = "may use none of the runways there are"
    elif (overload := find_overload(task)) is not None:
        flights = overload.flights
        need, have = (duration(ticks * grid.tick, instance.clock) for ticks in overload[-2:])
        why = f"need at least {need} of separation between them, and the open runway time is {have}"
    else:
        flights = _smallest_conflict(task, fits)
        why = f"fit no order that keeps {_rules_in_force(rules)}"
    start, end = grid.time(task.earliest[flights].min()), grid.time(task.latest[flights].max())
    since, until = format_time(start, instance.clock), format_time(end, instance.clock)
    reason = f"{counted(len(flights), 'flight')} must land from {since} to {until}. They {why}."
    names = tuple(instance.flights[index].id for index in flights[np.argsort(task.rank[flights])])
    return Diagnosis(names, start, end, reason, needed, remedy)


def _more_runways(
    instance: Instance, rules: Rules, fits: Callable[[Task], bool | None]
) -> tuple[int | None, str]:
    sure = True
    for runways in range(rules.runways + 1, MAX_RUNWAYS + 1):
        answer = fits(make_task(instance, rules.with_runways(runways))[0])
        if answer:
            return runways, f"{runways} runways {'are the fewest that ' * sure}would do."
        sure &= answer is not None
    if sure:
        return None, f"No number of runways up to {MAX_RUNWAYS} would do."
    return None, "No number of runways that would do was found in the time allowed."


def _smallest_conflict(task: Task, fits: Callable[[Task], bool | None]) -> Ints:
    """Shrink a stretch of target order from both ends for as long as it is proven not to fit."""
    order = np.argsort(task.rank)

    def conflicts(begin: int, end: int) -> bool:
        return fits(task.subset(order[begin:end], landed_before=begin)) is False

    too_short, end = 0, len(order)
    while end - too_short > 1:
        middle = (too_short + end) // 2
        too_short, end = (too_short, middle) if conflicts(0, middle) else (middle, end)
    begin, too_late = 0, end
    while too_late - begin > 1:
        middle = (begin + too_late) // 2
        begin, too_late = (middle, too_late) if conflicts(middle, end) else (begin, middle)
    return order[begin:end]


def _rules_in_force(rules: Rules) -> str:
    extra = {
        "the closures": rules.closures,
        "the pins": rules.pins,
        "the cross-runway separation": rules.cross_separation,
        "the shift limit": rules.max_shift is not None,
    }
    *names, last = ["their windows", "their separation", *(name for name in extra if extra[name])]
    return f"{', '.join(names)} and {last}"
