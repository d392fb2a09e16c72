"""Replay the first day here, and any others here too or on an executor."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from alp_core.analysis.wording import counted
from alp_core.live.question import Question
from alp_core.live.record import Replay
from alp_core.live.replaying import replay_day
from alp_core.live.spread import DayFigures
from alp_core.live.uncertainty import Uncertainty
from alp_core.problem.errors import InputError
from alp_core.problem.settings import Settings
from alp_core.system.workers import WorkerDiedError

FORESIGHT_SECONDS = 10.0
_POLL_SECONDS = 0.2
_MOST_SUBMITTED = 1_000  # each carries a copy of the traffic

_Work = Callable[..., DayFigures | InputError]


@dataclass(frozen=True)
class Runner:
    """`progress` gets the share of the work that is done. `while_waiting` may raise, to give up."""

    executor: Executor | None
    stop: Callable[[], bool]
    progress: Callable[[float], None]
    while_waiting: Callable[[], None] = lambda: None

    def replay(
        self, question: Question, uncertainty: Uncertainty, foresight_limit: float | None
    ) -> Replay:
        """The first day in full, with the figures of all the days if there are several."""
        started, runs = time.monotonic(), uncertainty.runs
        if foresight_limit:
            Settings(time_limit=foresight_limit)  # refuses a bad one
        first_day = uncertainty.day(question, 0)
        work = partial(_run_day, question, uncertainty, foresight_limit or 0)
        with self._started(work, range(1, runs)) as others:
            first = replay_day(
                first_day,
                FORESIGHT_SECONDS if foresight_limit is None else foresight_limit,
                self.stop,
                lambda share: self.progress(share / runs),
            )
            if runs == 1 or first.schedule is None:
                return first
            days, lost = [_figures_of(first)], []
            try:
                for day in others:
                    if isinstance(day, InputError):
                        raise type(day)(f"Day {len(days) + 1:,} of {runs:,}: {day}")
                    days.append(day)
                    self.progress(len(days) / runs)
            except WorkerDiedError as error:
                lost.append(
                    f"Day {len(days) + 1:,} of {runs:,} was lost, so the figures are of the days "
                    f"before it. {error} Run this again, perhaps with fewer workers."
                )
        return replace(
            first,
            days=tuple(days),
            notes=(*first.notes, *_notes(days, uncertainty)),
            warnings=(*first.warnings, *_warnings(days), *lost),
            stopped=first.stopped or len(days) < runs,
            seconds=time.monotonic() - started,
        )

    @contextmanager
    def _started(self, work: _Work, runs: range) -> Iterator[Iterator[DayFigures | InputError]]:
        """The days come in order, or a Stop would keep the quick and easy ones."""
        executor, waiting = self.executor, iter(runs)
        if executor is None:
            yield self._here(work, runs)
            return
        pending: deque[Future[DayFigures | InputError]] = deque()

        def submit(count: int) -> None:
            pending.extend(executor.submit(work, run) for run in islice(waiting, count))

        def in_order() -> Iterator[DayFigures | InputError]:
            while pending and not self.stop():
                wait([pending[0]], _POLL_SECONDS)
                # All are cancelled when a scheduler goes, which `while_waiting` can explain.
                if not pending[0].done() or pending[0].cancelled():
                    self.while_waiting()
                if pending[0].done():
                    yield pending.popleft().result()
                    submit(1)

        try:
            submit(_MOST_SUBMITTED)
            yield in_order()
        finally:
            for future in pending:
                future.cancel()

    def _here(self, work: _Work, runs: range) -> Iterator[DayFigures | InputError]:
        for run in runs:
            day = work(run, self.stop)
            if self.stop():
                return
            yield day


def _run_day(
    question: Question,
    uncertainty: Uncertainty,
    foresight_limit: float,
    run: int,
    stop: Callable[[], bool] = lambda: False,
) -> DayFigures | InputError:
    """A refusal is returned, so that it comes back as itself from any executor."""
    try:
        return _figures_of(replay_day(uncertainty.day(question, run), foresight_limit, stop))
    except InputError as error:
        return error


def _figures_of(day: Replay) -> DayFigures:
    cost, fcfs_cost = day.cost, day.fcfs_cost
    return DayFigures(
        status=day.status,
        cost=cost,
        displacement=day.displacement,
        moves=day.moves,
        fcfs_cost=fcfs_cost,
        fcfs_status=day.fcfs_status,
        saving=None if cost is None or fcfs_cost is None else round(fcfs_cost - cost, 9),
        foresight_cost=day.foresight_cost,
        foresight_status=day.foresight_status,
        unproven_steps=sum(not update.proven for update in day.updates),
    )


def _notes(days: list[DayFigures], uncertainty: Uncertainty) -> Iterator[str]:
    if not uncertainty.disturbs:
        yield "With no punctuality and no ETA error, every day is the same."
    if unproven := sum(day.unproven_steps for day in days):
        yield f"Over all the days, {counted(unproven, 'step')} ended without a proof."
    if lacking := sum(day.fcfs_cost is None for day in days):
        yield f"FCFS has no plan on {counted(lacking, 'day')}, so it has no mean."


def _warnings(days: list[DayFigures]) -> Iterator[str]:
    ours = sum(day.status == "overrun" for day in days)
    theirs = sum(day.fcfs_status == "overrun" for day in days)
    if ours or theirs:
        yield (
            f"Of {counted(len(days), 'day')}, flights overran on {ours:,} under replanning and on "
            f"{theirs:,} under FCFS. Those days count in the means."
        )
