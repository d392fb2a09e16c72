"""Objectives that come before cost: the least worst delay, and the earliest last movement.

Either is a cap on every flight's time. The engine finds the least cap by bisection, and the method
then minimises cost under it.
"""

from collections.abc import Callable

import numpy as np

from alp_core.methods.auto import auto
from alp_core.problem.arrays import Ints
from alp_core.problem.clock import exact_duration, format_time
from alp_core.problem.instance import Instance
from alp_core.problem.settings import Settings
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Plan, Task

_CAP_SHARE = 0.6  # of the time, at most
_FIRST_TRY_SHARE = 0.05  # of that, for each cap; a cap that stays open is tried again for longer
_TRY_GROWTH = 4


def objective_first(
    method: Callable[[Run, Settings], None], instance: Instance, run: Run, settings: Settings
) -> None:
    by_delay = settings.objective == "worst-delay"
    counted_from = run.grid.ticks(instance.column("target")) * by_delay
    caps = _Caps(
        run, settings, counted_from, lowest=0 if by_delay else int(run.task.earliest.max())
    )
    run.objective_open = True
    if not caps.find_any_plan():
        if settings.allow_overrun:
            run.note(f"With no plan that fits, the objective {settings.objective} was not applied.")
        return
    caps.bisect(run.remaining * _CAP_SHARE)
    run.objective_open = caps.lowest < caps.reached

    def shown(cap: int) -> str:
        if by_delay:
            return exact_duration(cap * run.grid.tick, instance.clock)
        return format_time(run.grid.time(cap), instance.clock)

    last = "movement" if instance.has_departures else "landing"
    what = "The worst delay is" if by_delay else f"The last {last} is at"
    proof = f"it cannot be {'less' if by_delay else 'earlier'}"
    proof += f" than {shown(caps.lowest)}" * run.objective_open
    run.note(f"{what} {shown(caps.reached)}{' at most' * run.objective_open}, and {proof}.")
    start_cost = run.cost
    method(run, settings)
    if settings.method != "auto":
        kept = ", and did not improve on the engine's plan" * (run.cost >= start_cost)
        run.note(f"The engine found that; method {settings.method} then minimised cost{kept}.")


class _Caps:
    """A cap is the most by which any flight's tick may exceed its `counted_from`."""

    def __init__(self, run: Run, settings: Settings, counted_from: Ints, lowest: int) -> None:
        self.run, self.task, self.counted_from = run, run.task, counted_from
        self.settings = Settings(seed=settings.seed, threads=settings.threads)
        self.lowest = max(lowest, int((self.task.earliest - counted_from).max()))  # proven
        self.reached = int((self.task.latest - counted_from).max())

    def find_any_plan(self) -> bool:
        if (fits := self._fits(self.reached, self.run.remaining)) is False:
            self.run.close()
        return bool(fits)

    def bisect(self, seconds: float) -> None:
        """Plans come easily far above the least cap, and proofs far below: close in from both."""
        kept_back, patience = self.run.remaining - seconds, seconds * _FIRST_TRY_SHARE
        undecided: list[int] = []
        while self.lowest < self.reached and self.run.remaining > kept_back:
            if self.run.should_stop():
                return
            undecided = [cap for cap in undecided if self.lowest <= cap < self.reached]
            above = range(max(undecided, default=self.lowest - 1) + 1, self.reached)
            below = range(self.lowest, min(undecided, default=self.reached))
            if not (untried := max(above, below, key=len)):
                undecided, patience = [], patience * _TRY_GROWTH
                continue
            cap = untried[(len(untried) - 1) // 2]
            fits = self._fits(cap, min(patience, self.run.remaining - kept_back))
            undecided += [cap] * (fits is None)
            self.lowest = cap + 1 if fits is False else self.lowest

    def _fits(self, cap: int, seconds: float) -> bool | None:
        """None if there is neither a plan nor a proof. A plan becomes the run's."""
        trial = self.run.child(self._under(cap).with_late_cost_only(0), seconds)
        if self.run.plan is not None:
            trial.offer(self.run.plan)  # most of the day fits as it is
        auto(trial, self.settings)
        self.run.adopt_notes(trial)
        if trial.incumbent is None:
            return False if trial.infeasible else None
        self._take(trial.incumbent)
        return True

    def _take(self, plan: Plan) -> None:
        self.reached = max(self.lowest, int((plan.time - self.counted_from).max()))
        self.run.restrict(self._under(self.reached), plan)

    def _under(self, cap: int) -> Task:
        latest = np.minimum(self.task.latest, self.counted_from + cap)
        return self.task.with_windows(self.task.earliest, latest)
