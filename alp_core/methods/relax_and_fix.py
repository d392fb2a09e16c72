"""Relax-and-fix (RF): solve a window, fix what it leaves behind, move on.

A pair's δ belongs to the later flight in target order. So a fixed flight keeps its runway and its
turn among the fixed ones, and a flight in the window may still land ahead of it.
"""

import math
import time
from dataclasses import replace

import numpy as np

from alp_core.engine.subproblem import cut_subproblem
from alp_core.methods.partitions import overlap_starts, partitions
from alp_core.methods.window import get_ready, placements, share_of, solve_window, status_of
from alp_core.mip.f5 import relaxation_can_bind
from alp_core.problem.arrays import Ints
from alp_core.problem.settings import Settings
from alp_core.problem.trace import Placement, Step
from alp_core.solver_model.greedy import complete
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Plan
from alp_core.solver_model.timing import retime

_RETIMING_SHARE = 0.03


def relax_and_fix(run: Run, settings: Settings, share: float = 1.0) -> None:
    """Share out that `share` of the time left. More is used only to give every window its turn."""
    task = run.task
    get_ready(run, settings)
    march = _March(run, settings, run.remaining * (1 - share * (1 - _RETIMING_SHARE)))
    windows = partitions(len(task), settings.window, settings.overlap)
    for number, (window, following) in enumerate(
        zip(windows, overlap_starts(windows), strict=True)
    ):
        if not march.advance(window, following, steps_left=len(windows) - number):
            break
    if run.infeasible:
        return
    if march.unproven:
        kept = f", and {march.unimproved:,} kept their FCFS start" * bool(march.unimproved)
        run.note(
            f"{march.unproven:,} of RF's {len(windows):,} windows ended without a proof{kept}."
        )
    plan: Plan | None = march.plan
    if not march.placed.all():
        plan = complete(task, march.plan, march.placed)
        run.note(
            f"RF ended early, so {(~march.placed).sum():,} of {len(task):,} flights were landed "
            "first come, first served."
        )
    if plan is None:
        return
    run.offer(plan)
    if run.should_stop() or run.optimal or not march.placed.all():
        return
    # Times are never fixed, but a step frees only those near its window. Now all are.
    retimed = retime(task, plan, run.remaining)
    if retimed is not None and run.offer(retimed):
        changed = placements(run, retimed, np.flatnonzero(retimed.time != plan.time))
        last = run.steps[-1]
        run.steps[-1] = replace(last, placements=last.placements + changed, cost=run.cost)


class _March:
    """The plan so far, growing through the day in target order."""

    def __init__(self, run: Run, settings: Settings, kept_back: float) -> None:
        self.run, self.settings, self.kept_back = run, settings, kept_back
        self.order = np.argsort(run.task.rank)
        self.plan = Plan(np.zeros(len(run.task), dtype=np.int64), run.task.target.copy())
        self.placed = np.zeros(len(run.task), dtype=np.bool_)
        self.unproven = self.unimproved = 0  # windows

    def advance(self, window: range, following: int, steps_left: int) -> bool:
        """Land one window, backing up while that proves impossible. Say whether it was landed."""
        run, start, patience = self.run, window.start, 1
        while not run.should_stop():
            seconds = share_of(max(0.0, run.remaining - self.kept_back), steps_left)
            if patience > 1:  # with no plan for this window, nothing else is worth the time
                seconds = max(seconds, share_of(run.remaining, steps_left)) * patience
            status = self._step(range(start, window.stop), following, seconds, start < window.start)
            if status in ("optimal", "feasible"):
                return True
            if status == "infeasible" and start == 0:
                run.close()  # the day's first flights do not fit even with nothing fixed
                return False
            patience *= 2
            if status == "infeasible":
                start = max(0, start - (window.stop - start))
                run.note("A step of RF was infeasible, so it backed up and widened its window.")
        return False

    def _step(self, window: range, following: int, seconds: float, widened: bool) -> str:
        run, task, began = self.run, self.run.task, time.monotonic()
        free = self.order[window.start : window.stop]
        ahead = self._relaxed_that_matter(free, window.stop)
        subproblem = cut_subproblem(task, self.plan, self.placed, np.append(free, ahead))
        status, size, cost = "infeasible", None, None
        moved: tuple[Placement, ...] = ()
        if subproblem is not None:
            relaxed = np.isin(subproblem.flights, ahead)
            start = complete(
                subproblem.task,
                self.plan.subset(subproblem.flights),
                self.placed[subproblem.flights],
            )
            start_cost = subproblem.task.cost(start) if start else math.inf
            step = solve_window(run, subproblem, start, self.settings, seconds, relaxed)
            status, size = status_of(step), step.model_size
            if step.incumbent is not None:
                self.unproven += not step.finished
                self.unimproved += not step.finished and step.cost >= start_cost
                self.plan = subproblem.pasted_into(self.plan, step.incumbent)
                self.placed[free] = True
                cost = float(task.flight_costs(self.plan.time)[self.placed].sum())
                moved = placements(run, self.plan, subproblem.flights[~relaxed])
                moved += placements(run, self.plan, ahead, relaxed=True)
                if len(free) == len(task):
                    run.offer(self.plan)
                    run.raise_bound(step.bound or 0.0)
        run.steps.append(
            Step(
                phase="rf",
                window=tuple(free.tolist()),
                overlap=tuple(self.order[following : window.stop].tolist()),
                placements=moved,
                status=status,
                cost=cost,
                seconds=time.monotonic() - began,
                flights_in_model=len(free) if subproblem is None else len(subproblem.flights),
                size=size,
                note="Backed up and widened after an infeasible step." if widened else "",
            )
        )
        return status

    def _relaxed_that_matter(self, free: Ints, stop: int) -> Ints:
        """Of the next W flights, those whose relaxed rows can touch a flight in the window."""
        task = self.run.task
        if self.settings.solver == "builtin" or task.places is not None:
            return free[:0]
        ahead = self.order[stop : stop + self.settings.window]
        return ahead[relaxation_can_bind(task, free[:, None], ahead[None, :]).any(axis=0)]
