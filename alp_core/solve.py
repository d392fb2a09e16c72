"""The one way in: traffic, rules and settings go to a method, and a checked Result comes back."""

import os
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from functools import partial

import numpy as np

from alp_core.formats.stored.airport_file import read_airport
from alp_core.formats.traffic.runways import airport_named_by
from alp_core.methods.objective import objective_first
from alp_core.methods.overrun import or_least_overrun
from alp_core.methods.registry import choose
from alp_core.methods.replanning import earlier_plan, from_draft, keeping_close
from alp_core.problem.airport import Airport
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.result import Result
from alp_core.problem.rules import Closure, Pin, Rules
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.solver_model.grid import make_task
from alp_core.solver_model.outcome import checked_result
from alp_core.solver_model.run import Run

_SECONDS_BETWEEN_REPORTS = 0.2


def solve(
    instance: Instance,
    runways: int | None = None,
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
    airport: Airport | str | os.PathLike[str] | None = None,
    buffer: float | None = None,
    rate: float | None = None,
    costs: str = Rules.costs,
    max_delay: float | None = None,
    objective: str = Settings.objective,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Result], None] | None = None,
) -> Result:
    """Choose a runway and a time for every flight, at the least cost.

    Times and gaps are in the instance's own unit, and runways count from 1.

    Args:
        instance: The traffic, from `read` or built of `Flight`s.
        runways: How many like runways there are, up to 10. None is one, or those of `airport`.
        method: "auto" is the built-in engine, and the one to use. The paper's are "f5", "rf",
            "rf-fo", "g-fo", "fo", "fcfs", "f1", "f2", "f3", "f4" and "f4b".
        solver: "builtin", "cp-sat", "scip", "highs" or "gurobi". None takes the method's default.
        time_limit: Seconds, model building included. Loading the engine, once, is not counted.
        seed: With one seed, a search that finishes gives one schedule.
        window: W, the flights that a step of "rf", "rf-fo", "g-fo" or "fo" decides together.
        overlap: O, how many of those the next step decides again. Below `window`.
        fcfs_order: "target" or "appearance": the order in which "fcfs" lands the flights.
        strengthen: False gives "f5" as published, with no start from the engine.
        threads: How many cores to use.
        allow_overrun: If nothing fits, give the plan with the least total time past latest times.
        cross_separation: The least time between movements on different runways.
        max_shift: How many places a flight may move from target order, over all runways.
        closures: When runways are closed.
        pins: Runways and times that are already decided.
        airport: An `Airport`, an airport file, or the name of a shipped layout. None is like
            runways, or those that the flights name.
        buffer: Added to every separation on a runway. None is the airport's, or nothing.
        rate: The most landings an hour on each runway. None is the airport's, or no limit.
        costs: "file" is each flight's own. "euro" goes by aircraft type, with times in seconds.
            "delay" is 1 for each unit of time late, with earliness free.
        max_delay: No flight may be later than this after its target.
        objective: "cost"; or "worst-delay" or "throughput", which make the worst delay or the
            time of the last movement least, and then the cost.
        stop: Polled on the calling thread. True ends the solve with the best so far.
        progress: Called on the calling thread with the best result so far, as it changes.

    Returns:
        A `Result`, whose schedule has passed the validator. See its `status` first.

    Raises:
        InputError: For bad input, or a case that this method or solver cannot take.
    """
    airport = airport_for(instance, airport)
    rules = Rules(
        runways=count_of(runways, airport),
        cross_separation=cross_separation,
        max_shift=max_shift,
        closures=tuple(closures),
        pins=tuple(pins),
        airport=airport,
        buffer=buffer,
        rate=rate,
        max_delay=max_delay,
        costs=costs,
    )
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
        objective=objective,
    )
    return solve_with(instance, rules, settings, stop, progress)


def airport_for(
    instance: Instance, airport: Airport | str | os.PathLike[str] | None
) -> Airport | None:
    """The one given, read if it is a file or a name; else the one that the flights name."""
    if airport is not None and not isinstance(airport, Airport):
        airport = read_airport(airport)
    return airport or airport_named_by(instance)


def count_of(runways: int | None, airport: Airport | None) -> int:
    """How many runways a user means who gave a number, an airport, both or neither."""
    if airport is not None and runways not in (None, len(airport.runways)):
        raise InputError(
            f"The airport has the runways {', '.join(airport.names)}, but {runways} were asked "
            "for. Give an airport or a number of runways."
        )
    return len(airport.runways) if airport else 1 if runways is None else runways


def solve_with(
    instance: Instance,
    rules: Rules,
    settings: Settings,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Result], None] | None = None,
    earlier: Schedule | None = None,
    draft: Schedule | None = None,
) -> Result:
    """`solve` for callers that hold Rules and Settings. Callbacks run on the caller's thread.

    Method auto starts from an `earlier` plan for much the same flights, and keeps close to it.
    With a `draft`, which need not be valid, it finds a fair plan before it tries for a proof.
    """
    started = time.monotonic()
    method, solver = choose(settings)
    task, grid = make_task(instance, rules)
    stopping = threading.Event()
    run = Run(task, settings.time_limit, stopping.is_set, grid, started)
    if settings.solver not in (None, solver):
        run.note(f"Method {settings.method} takes no solver, so {settings.solver} was not used.")
    settings = replace(settings, solver=solver)

    def work() -> None:
        if _rule_out_by_runways(run, instance):
            return
        search, optimises = method.load(), settings.method != "fcfs"
        if settings.objective != "cost" and optimises:
            search = partial(objective_first, search, instance)
        elif settings.objective != "cost":
            run.objective_open = True
            run.note(f"FCFS makes no choices, so the objective {settings.objective} was not used.")
        if settings.allow_overrun and optimises:
            search = partial(or_least_overrun, search, instance.clock)
        if draft is not None and settings.method == "auto":
            search = partial(from_draft, search, earlier_plan(draft, instance, grid))
        if earlier is not None and settings.method == "auto":
            search = partial(keeping_close, search, earlier_plan(earlier, instance, grid))
        search(run, settings)

    def result() -> Result:
        return checked_result(run, instance, rules, settings, stopping.is_set())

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
