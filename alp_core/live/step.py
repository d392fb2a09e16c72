"""One step: the best plan for the flights that can still move."""

import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from alp_core.engine.api import open_with
from alp_core.live.board import Board, Problem
from alp_core.methods.auto import to_the_end
from alp_core.methods.overrun import or_least_overrun
from alp_core.problem.arrays import Floats, Ints
from alp_core.problem.settings import Settings
from alp_core.solver_model.greedy import complete, first_plan
from alp_core.solver_model.run import Run
from alp_core.solver_model.steady import restarted, steadied
from alp_core.solver_model.task import Plan

NEIGHBOURS = 40  # of the flights with news. Planned flights further off stay as they are.
_SHARE_FOR_NEIGHBOURS = 0.5  # of the time. If they find no room, all flights get the rest.


class Decision(NamedTuple):
    """A time and a runway (from 0) for each of the day's flights that is known."""

    times: Floats
    runways: Ints
    settled: bool  # searching again would change nothing
    proven: bool
    notes: tuple[str, ...] = ()
    is_recalled: bool = False  # not searched for


class NoPlanError(Exception):
    """Overrun cannot help against pins and the shift limit."""

    def __init__(self, proven: bool) -> None:
        super().__init__(proven)
        self.proven = proven


class Planner(NamedTuple):
    board: Board
    settings: Settings
    stop: Callable[[], bool]

    def decide(self, news: list[int], at_rest: Decision | None) -> Decision:
        """`news` are the flights that have appeared, or whose estimates have changed.

        `at_rest` is the last decision, if it is still the best for the flights that are in it.
        """
        board, limit = self.board, self.settings.time_limit
        frozen, began = board.frozen, time.monotonic()
        free = np.flatnonzero(board.known & ~frozen)
        near = self._near(free, news)
        problem = board.problem(free, frozen) if len(near) == len(free) else self._around(near)
        if at_rest and (decision := self._with_newcomers_on_target(problem, at_rest.proven)):
            return decision
        if len(near) < len(free):
            run = self._search(problem, limit * _SHARE_FOR_NEIGHBOURS, may_overrun=False)
            if run.incumbent and (decision := self._outcome(problem, run)):
                return decision._replace(proven=False)
            problem, limit = board.problem(free, frozen), limit - (time.monotonic() - began)
        run = self._search(problem, limit, may_overrun=True)
        if run.plan is None and not run.infeasible and not self.stop():
            # Pins and a shift limit can defeat every quick start, and a step must have a plan.
            run = self._opened(problem, Settings.time_limit)
            with run.also_stopping(lambda: run.plan is not None):
                _engine_or_least_overrun(run, self.settings)
        if decision := self._outcome(problem, run):
            return decision
        raise NoPlanError(proven=run.finished and not run.should_stop())

    def _near(self, free: Ints, news: list[int]) -> Ints:
        board = self.board
        urgent = np.isin(free, news) | ~board.planned[free] if len(free) > NEIGHBOURS else None
        if urgent is None or len(free) - urgent.sum() <= NEIGHBOURS or not urgent.any():
            return free
        times = np.where(board.planned[free], board.time[free], board.target[free])
        spots = np.sort(np.append(times[urgent], board.target[free[urgent]]))
        after = np.searchsorted(spots, times).clip(max=len(spots) - 1)
        distance = np.minimum(abs(spots[after] - times), abs(spots[(after - 1).clip(0)] - times))
        nearest = np.argsort(np.where(urgent, -1, distance), kind="stable")
        return np.sort(free[nearest[: urgent.sum() + NEIGHBOURS]])

    def _around(self, free: Ints) -> Problem:
        """Without overrun, those planned well after the last latest time cannot be met."""
        board = self.board
        closes = max(board.now, *(board.rules.latest(board.flights[index]) for index in free))
        held = board.known & (board.time <= closes + board.reach)
        held[free] = False
        return board.problem(free, held)

    def _with_newcomers_on_target(self, problem: Problem, proven: bool) -> Decision | None:
        """If they fit in at no cost and nobody moves, there is nothing to search for."""
        task, (before, planned) = problem.task, problem.earlier
        plan = complete(task, before, planned)
        if plan is None or (plan.time != task.target)[~planned].any():
            return None
        return self._decision(problem, plan, settled=True, proven=proven)

    def _opened(self, problem: Problem, seconds: float) -> Run:
        task, earlier = problem.task, problem.earlier
        run = Run(task, seconds, self.stop, problem.grid)
        if earlier.known.any() and (start := restarted(task, earlier)):
            run.offer(start)
        if run.incumbent is None and (start := first_plan(task)):
            run.offer(start)
        return run

    def _search(self, problem: Problem, seconds: float, may_overrun: bool) -> Run:
        run = self._opened(problem, seconds)
        if may_overrun:
            _engine_or_least_overrun(run, self.settings)
        else:
            _engine(run, self.settings)
        return run

    def _outcome(self, problem: Problem, run: Run) -> Decision | None:
        if run.plan is None:
            return None
        plan = steadied(problem.task, run.plan, problem.earlier)
        proven = run.finished and run.incumbent is not None
        handed_over = tuple(note for note in run.notes if "CP-SAT" in note)
        return self._decision(problem, plan, proven or not run.should_stop(), proven, handed_over)

    def _decision(
        self, problem: Problem, plan: Plan, settled: bool, proven: bool, notes: tuple[str, ...] = ()
    ) -> Decision | None:
        """None if a flight that is out of the problem's sight is now too far from its place."""
        changed = problem.free & (problem.earlier.moved_in(plan) | ~problem.earlier.known)
        times, runways = self.board.time.copy(), self.board.runway.copy()
        times[problem.flights[changed]] = list(map(problem.grid.time, plan.time[changed].tolist()))
        runways[problem.flights[changed]] = plan.runway[changed]
        if not self.board.keeps_shift_limit(times):
            return None
        return Decision(times, runways, settled, proven, notes)


def _engine(run: Run, settings: Settings) -> None:
    open_with(run)
    if not run.finished and not run.should_stop():
        to_the_end(run, settings)


def _engine_or_least_overrun(run: Run, settings: Settings) -> None:
    or_least_overrun(method=_engine, clock=False, run=run, settings=settings)  # its note is unused
