"""`replay`, as the library offers it."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor

from alp_core.live.many_days import Runner
from alp_core.live.question import Question, freeze_of, require_cost_objective
from alp_core.live.record import Replay
from alp_core.live.uncertainty import Uncertainty
from alp_core.problem.airport import Airport
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Closure, Pin, Rules
from alp_core.problem.settings import Settings
from alp_core.solve import airport_for, count_of


def replay(
    instance: Instance,
    runways: int | None = None,
    *,
    horizon: float = Question.horizon,
    freeze: float | None = None,
    stability: float = Question.stability,
    punctuality: float = 0.0,
    eta_error: float = 0.0,
    runs: int = 1,
    seed: int = 0,
    time_limit: float | None = None,
    foresight_limit: float | None = None,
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
    executor: Executor | None = None,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[float], None] | None = None,
) -> Replay:
    """Plan the day as a controller must: again as each flight appears, knowing nothing of the rest.

    Each step makes cost plus `stability` times displacement least. Displacement is what it costs
    to move a planned flight further from its target, at its early or late rate.

    Args:
        instance: The traffic. Times here are in its unit.
        runways: As in `solve`, like `cross_separation`, `closures`, `airport`, `buffer`, `rate`,
            `costs` and `max_delay`.
        horizon: A flight with no appearance time becomes known this long before its target.
        freeze: A flight planned within this of now keeps its time and runway. None is the second
            number of an OR-Library file, or else 600.
        stability: The weight of displacement in each step. At 0, moves only break ties.
        punctuality: The standard deviation by which flights miss their timetable.
        eta_error: The standard deviation of a flight's first estimate. It settles by the freeze.
        runs: How many such days to draw. With several, see the result's `days`.
        seed: Of the draws.
        time_limit: Seconds for each step. None is 1 for each flight that it has news of, up to 30.
        foresight_limit: Seconds for each day's plan with foresight; 0 leaves it out. None is 10
            for the first day, and leaves it out of the others.
        max_shift: Kept among the flights known so far. Refused if frozen ones leave no such order.
        pins: A pinned time is kept free from the start of the day.
        objective: Only "cost": the others are about a whole day, which no step knows.
        executor: Runs the days after the first. None runs them here, one by one.
        stop: Polled. True ends the replay with the updates, or the days, so far.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        A `Replay`, whose final plan has passed the validator. See its `status` and `warnings`.

    Raises:
        InputError: For bad input, or a rule that this replay cannot keep.
    """
    require_cost_objective(objective)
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
    freeze = freeze_of(instance, freeze)
    question = Question(instance, rules, horizon, freeze, stability, time_limit)
    runner = Runner(executor, stop or (lambda: False), progress or (lambda _: None))
    return runner.replay(question, Uncertainty(punctuality, eta_error, runs, seed), foresight_limit)
