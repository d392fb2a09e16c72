"""Work out a whole replay, check it, and set FCFS and perfect foresight beside it."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from alp_core.analysis.wording import counted, duration
from alp_core.live.day import Day
from alp_core.live.question import Question
from alp_core.live.record import Replay, Update
from alp_core.live.step import NoPlanError
from alp_core.problem.clock import plain_number
from alp_core.problem.errors import RefusedError
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with

_NAMED = 5


def replay_day(
    question: Question,
    foresight_limit: float,
    stop: Callable[[], bool] = lambda: False,
    progress: Callable[[float], None] = lambda _: None,
) -> Replay:
    """`progress` gets the share of the flights that have appeared, after each step."""
    started = time.monotonic()
    outcome = _replayed(question, foresight_limit, stop, progress)
    return replace(outcome, seconds=time.monotonic() - started)


def _replayed(
    question: Question,
    foresight_limit: float,
    stop: Callable[[], bool],
    progress: Callable[[float], None],
) -> Replay:
    instance, rules = question.instance, question.rules
    planless = Replay("infeasible", int(rules.runways), plain_number(question.freeze))
    if len(stranded := np.flatnonzero(~rules.permitted(instance).any(axis=1))):
        names = _some([instance.flights[index].id for index in stranded])
        return replace(planless, notes=(f"No runway in use is permitted for {names}.",))
    day, updates = Day(question), []
    try:
        for update in day.updates(stop):
            updates.append(update)
            progress(float(day.board.announced.mean()))
    except NoPlanError as error:
        if not stop():
            return replace(planless, notes=(_dead_end(day, error.proven),))
    if not day.is_over:
        return replace(planless, status="unknown", updates=tuple(updates), stopped=True)
    return _finished(replace(planless, updates=tuple(updates)), day, foresight_limit, stop)


def _dead_end(day: Day, proven: bool) -> str:
    """Pins are all placed in the first step, so only a shift limit can end a day later."""
    question, limit = day.question, day.question.rules.max_shift
    if limit is not None:
        raise RefusedError(
            f"This replay cannot keep the limit of {limit} on position shifts: at "
            f"{question.shown(day.board.now)}, no order within it was found among the frozen and "
            "pinned flights. Raise the limit, or shorten the freeze."
        )
    if not proven:
        raise RefusedError("This replay found no runways for the pinned times in the time allowed.")
    return "The pins conflict with each other or with a closure."


def _finished(
    outcome: Replay, day: Day, foresight_limit: float, stop: Callable[[], bool]
) -> Replay:
    instance, rules, board = day.question.instance, day.question.rules, day.board
    times = tuple(map(plain_number, board.time.tolist()))
    schedule = Schedule(instance, rules, tuple((board.runway + 1).tolist()), times)
    if faults := [each.message for each in schedule.violations if each.kind != "overrun"]:
        raise RuntimeError(f"A replay ended in an invalid schedule. {' '.join(faults[:3])}")
    overran = bool(schedule.violations)
    outcome = replace(outcome, status="overrun" if overran else "feasible", schedule=schedule)
    if (fcfs := solve_with(instance, rules, Settings("fcfs"))).schedule is not None:
        status = "overrun" if fcfs.status == "overrun" else "feasible"
        outcome = replace(outcome, fcfs_cost=fcfs.cost, fcfs_status=status)
    if foresight_limit:
        settings = Settings(time_limit=foresight_limit, allow_overrun=overran)
        best = solve_with(instance, rules, settings, stop, earlier=schedule)
        outcome = replace(outcome, stopped=best.stopped)
        if best.schedule is not None:
            outcome = replace(outcome, foresight_cost=best.cost, foresight_status=best.status)
    warnings = tuple(_overruns(day.question, outcome.updates, schedule))
    return replace(outcome, notes=(*day.notes, *_notes(day.question, outcome)), warnings=warnings)


def _notes(question: Question, outcome: Replay) -> Iterator[str]:
    appearances = (flight.appearance for flight in question.instance.flights)
    if question.horizon != Question.horizon and None not in appearances:
        yield "Every flight has an appearance time, so the horizon was not used."
    if unproven := sum(not update.proven for update in outcome.updates):
        yield (
            f"In {unproven:,} of {counted(len(outcome.updates), 'step')}, the plan is the best "
            "found, and not proven the best."
        )
    if outcome.fcfs_cost is None:
        yield "FCFS found no plan that keeps the pins, permitted runways and shift limit."
    if outcome.foresight_status == "feasible":
        yield "The cost with foresight is the least found in its time limit, and not proven least."


def _overruns(question: Question, updates: tuple[Update, ...], schedule: Schedule) -> Iterator[str]:
    if not schedule.violations:
        return
    late = [each.flights[0] for each in schedule.violations]
    first = next((update.time for update in updates if update.overrun), updates[-1].time)
    limits = "latest times" + " and the cap on delay" * (question.rules.max_delay is not None)
    yield (
        f"At {question.shown(first)} a step first found no plan within the {limits}, and took the "
        f"least overrun that it found. In the end {counted(len(late), 'flight')} ({_some(late)}) "
        f"overran, by {duration(schedule.overrun, question.instance.clock)} in all. More runways, "
        "later limits or a shorter freeze may avoid it."
    )


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more
