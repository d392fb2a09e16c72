"""Work out a whole replay, check it, and set FCFS and perfect foresight beside it."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from alp_core.analysis.wording import counted, duration
from alp_core.live.actions import title_of
from alp_core.live.day import Day
from alp_core.live.question import Question
from alp_core.live.record import Replay, Update
from alp_core.live.step import NoPlanError
from alp_core.problem.clock import plain_number
from alp_core.problem.errors import RefusedError
from alp_core.problem.result import Result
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
    started, day = time.monotonic(), Day(question)
    outcome = play(day, stop, lambda _: progress(float(day.board.announced.mean())))
    if outcome.schedule is not None:
        best = foresight(question, outcome, foresight_limit, stop) if foresight_limit else None
        outcome = with_rivals(outcome, first_come(question), best)
    return replace(outcome, seconds=time.monotonic() - started)


def play(day: Day, stop: Callable[[], bool], watch: Callable[[list[Update]], None]) -> Replay:
    """The replay without its rivals. `watch` gets the updates so far, after each step."""
    question, updates = day.question, []
    instance, rules = question.instance, question.rules
    outcome = Replay("infeasible", int(rules.runways), plain_number(question.freeze))
    if len(stranded := np.flatnonzero(~rules.permitted(instance).any(axis=1))):
        names = _some([instance.flights[index].id for index in stranded])
        return replace(outcome, notes=(f"No runway in use is permitted for {names}.",))
    try:
        for update in day.updates(stop):
            updates.append(update)
            watch(updates)
    except NoPlanError as error:
        if not stop():
            return replace(outcome, notes=(_dead_end(day, error.proven),))
    outcome = replace(outcome, updates=tuple(updates))
    if not day.is_over:
        return replace(outcome, status="unknown", stopped=True)
    schedule = day.as_flown()
    return replace(
        outcome,
        status="overrun" if schedule.violations else "feasible",
        schedule=schedule,
        notes=(*day.notes, *_remarks(question, outcome.updates)),
        warnings=(*_not_done(day), *_overruns(question, outcome.updates, schedule)),
    )


def first_come(question: Question) -> Result:
    return solve_with(question.instance, question.rules, Settings("fcfs"))


def foresight(question: Question, live: Replay, seconds: float, stop: Callable[[], bool]) -> Result:
    settings = Settings(time_limit=seconds, allow_overrun=live.status == "overrun")
    start = None if question.actions else live.schedule
    return solve_with(question.instance, question.rules, settings, stop, earlier=start)


def with_rivals(outcome: Replay, fcfs: Result, best: Result | None) -> Replay:
    if fcfs.schedule is not None:
        status = "overrun" if fcfs.status == "overrun" else "feasible"
        outcome = replace(outcome, fcfs_cost=fcfs.cost, fcfs_status=status)
    if best is not None:
        outcome = replace(outcome, foresight_cost=best.cost, stopped=best.stopped)
        outcome = replace(outcome, foresight_status=None if best.cost is None else best.status)
    return replace(outcome, notes=(*outcome.notes, *_notes(outcome)))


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


def _not_done(day: Day) -> Iterator[str]:
    question = day.question
    for place, cause in day.refusals.items():
        action = question.actions[place]
        title = title_of(action, question.rules, question.instance.clock)
        yield f"{title} at {question.shown(action.time)} could not be done. {cause}"


def _remarks(question: Question, updates: tuple[Update, ...]) -> Iterator[str]:
    appearances = (flight.appearance for flight in question.instance.flights)
    if question.horizon != Question.horizon and None not in appearances:
        yield "Every flight has an appearance time, so the horizon was not used."
    if unproven := sum(not update.proven for update in updates):
        yield (
            f"In {unproven:,} of {counted(len(updates), 'step')}, the plan is the best found, and "
            "not proven the best."
        )


def _notes(outcome: Replay) -> Iterator[str]:
    if done := sum(update.action is not None for update in outcome.updates):
        yield (
            f"The live day includes {counted(done, 'action')} from the scenario. FCFS and "
            "foresight plan the untouched day."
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
