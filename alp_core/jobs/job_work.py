"""What the dashboard's jobs do inside a worker process."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from alp_core.analysis.diagnosis import Diagnosis, diagnose
from alp_core.analysis.saving import Baseline, fcfs_baseline
from alp_core.engine import warmup
from alp_core.lab.cases import run_case
from alp_core.lab.trial import Case
from alp_core.live.question import Question
from alp_core.live.tape import Tape, record
from alp_core.problem.airport import Airport
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.result import Result
from alp_core.problem.rules import Closure, Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.system.workers import Channel
from alp_core.what_if.capacity.envelope import envelope
from alp_core.what_if.capacity.fleet import Fleet
from alp_core.what_if.closure.impact import closure_impact
from alp_core.what_if.closure.timing import Works, closure_timing
from alp_core.what_if.fairness import fairness_curve
from alp_core.what_if.growth import growth_grid
from alp_core.what_if.replanning.judging import Brief, compare
from alp_core.what_if.replanning.record import Comparison
from alp_core.what_if.sweep import compare_layouts, sweep
from alp_core.what_if.threshold import Threshold

_COMPILING_PATIENCE_SECONDS = 150.0
_PROGRESS_SECONDS = 0.3


@dataclass(frozen=True)
class Answer:
    result: Result
    baseline: Baseline | None
    diagnosis: Diagnosis | None = None
    final: bool = True


def plan(
    channel: Channel, asked: Scenario, patient: bool = False, earlier: Schedule | None = None
) -> None:
    """Solve, unless the scenario comes with its result. Then add what explains that result.

    A `patient` solve outlasts the engine's compilation, so that a first screen ends in a proof.
    """
    instance, rules, settings = asked.instance, asked.rules, asked.settings
    stop = channel.stop_requested
    baseline = fcfs_baseline(instance, rules, settings.fcfs_order, split=False)

    def report(best: Result) -> None:
        channel.send(Answer(best, baseline, final=False))

    waits = patient and not warmup.is_compiled()
    solve = _solve_patiently if waits else partial(solve_with, earlier=earlier)
    answer = Answer(asked.result or solve(instance, rules, settings, stop, report), baseline)
    if answer.result.status == "infeasible":
        channel.send(answer)
        answer = replace(answer, diagnosis=diagnose(instance, rules, stop=stop))
    elif not stop():
        channel.send(answer)
        answer = replace(answer, baseline=fcfs_baseline(instance, rules, settings.fcfs_order))
    channel.send(answer)


def _solve_patiently(
    instance: Instance,
    rules: Rules,
    settings: Settings,
    stop: Callable[[], bool],
    progress: Callable[[Result], None],
) -> Result:
    """The time limit counts from when the engine is compiled."""
    deadline = math.inf

    def is_over() -> bool:
        nonlocal deadline
        if deadline == math.inf and warmup.is_compiled():
            deadline = time.monotonic() + settings.time_limit
        return stop() or time.monotonic() > deadline

    longer = replace(settings, time_limit=settings.time_limit + _COMPILING_PATIENCE_SECONDS)
    result = solve_with(instance, rules, longer, is_over, progress)
    return replace(result, stopped=result.stopped and stop())


def replay(channel: Channel, asked: Scenario, like: Tape | None, answering: bool) -> None:
    """Sends ever longer tapes, or else why there can be none."""
    try:
        question = Question.of(asked)
        earlier = like.shared_with(question) if like else ()
        record(question, earlier, channel.send, channel.stop_requested, answering)
    except InputError as error:
        channel.send(str(error))


def sweep_runways(
    channel: Channel,
    asked: Scenario,
    counts: Sequence[int],
    threshold: Threshold,
    solved: Sequence[Result] = (),
) -> None:
    for row in sweep(asked, counts, threshold, channel.stop_requested, solved):
        channel.send(row)


def sweep_layouts(
    channel: Channel,
    asked: Scenario,
    layouts: Mapping[str, Airport],
    threshold: Threshold,
    solved: Sequence[Result] = (),
) -> None:
    for row in compare_layouts(asked, layouts, threshold, channel.stop_requested, solved):
        channel.send(row)


def price_fairness(channel: Channel, asked: Scenario) -> None:
    for curve in fairness_curve(asked, channel.stop_requested):
        channel.send(curve)


def try_closure(channel: Channel, asked: Scenario, closure: Closure) -> None:
    for impact in closure_impact(asked, closure, channel.stop_requested):
        channel.send(impact)


def time_closure(channel: Channel, asked: Scenario, works: Works) -> None:
    for timing in closure_timing(asked, works, channel.stop_requested):
        channel.send(timing)


def judge_three_ways(channel: Channel, asked: Scenario, brief: Brief) -> None:
    sent, replays = 0.0, 0

    def report(so_far: Comparison) -> None:
        """Every result at once, so that a Stop loses none, but mere progress only now and then."""
        nonlocal sent, replays
        if so_far.replays != replays or time.monotonic() > sent + _PROGRESS_SECONDS:
            sent, replays = time.monotonic(), so_far.replays
            channel.send(so_far)

    channel.send(compare(brief, channel.stop_requested, report))


def find_capacity(channel: Channel, asked: Scenario, fleet: Fleet) -> None:
    channel.send(envelope(fleet, asked.rules))


def grow_demand(
    channel: Channel,
    asked: Scenario,
    counts: Sequence[int],
    percents: Sequence[int],
    threshold: Threshold,
    seconds: float,
) -> None:
    brief = replace(asked, settings=replace(asked.settings, time_limit=seconds))
    for cell in growth_grid(brief, counts, percents, threshold, channel.stop_requested):
        channel.send(cell)


def run_cases(
    channel: Channel,
    asked: Scenario,
    cases: Sequence[Case],
    traffic: Mapping[str, Instance] | None,
    relaxation: bool,
) -> None:
    """With no `traffic`, every case is on the scenario's own, under its rules."""
    stop = channel.stop_requested
    for case in cases:
        if stop():
            return
        instance, rules = (
            (traffic[case.traffic], None) if traffic else (asked.instance, asked.rules)
        )
        channel.send(run_case(case, instance, rules, stop, relaxation=relaxation))
