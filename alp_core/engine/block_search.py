"""The work on one block at one level. Each level costs a few times the one before.

Work is counted in passes, labels and moves, never in seconds, so a seed decides the outcome.
"""

import math

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.counting import find_overload
from alp_core.engine.few_flights import BranchAndBound
from alp_core.engine.kernels.anneal import Cooling
from alp_core.engine.kernels.ascent import Ascent
from alp_core.engine.kernels.flights import Flag
from alp_core.engine.kernels.reduced_cost import ReducedCosts
from alp_core.engine.subproblem import cut_subproblem
from alp_core.engine.view import Outcome, View
from alp_core.problem.arrays import Floats
from alp_core.solver_model.precision import NEGLIGIBLE, NOISE
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import FREE, Task

_NEARLY = 1 - 1e-6  # a plan one whole step cheaper must still be found


def prove(run: Run, multipliers: Floats | None, level: int, stop: Flag) -> Floats | None:
    """Search under the incumbent, after a first ascent. Return multipliers for the next level."""
    if _only_lateness_counts(run.task) and level == 0:
        view = View(run.task.narrowed(run.ceiling), stop)
        _search(run, view, tuning.UNPRICED_WIDTH, view.no_reduced_costs())
    if run.incumbent is None and not run.finished:
        fit(run, level, stop)
    base = float(run.task.base_cost.sum())
    run.raise_bound(base)
    if run.finished or stop[0]:
        return multipliers
    view = View(run.task.narrowed(run.ceiling), stop)
    passes = tuning.PASSES * (level <= tuning.LAST_ASCENT_LEVEL)
    passes = min(passes, tuning.REMEMBERING_PASSES) if view.remembers else passes
    multipliers = _ascend(run, view, multipliers, level, passes)
    if level < tuning.FIRST_IMPROVING_LEVEL or run.incumbent is None:
        _beam(run, view, width_at(run.task, level))
    else:
        _raise_ceilings(run, view, level)
    return multipliers


def _beam(run: Run, view: View, width: int) -> None:
    if run.finished:
        return
    before, base = run.cost, float(run.task.base_cost.sum())
    _search(run, view, width)
    if run.cost == before and not run.finished and run.ceiling > tuning.FAR_OFF * view.bound + base:
        _search_near_the_bound(run, view, min(width, tuning.RESCUE_WIDTH))


def _raise_ceilings(run: Run, view: View, level: int) -> None:
    """Whole searches under ever higher ceilings. Each that finds no plan makes its ceiling a bound.

    Under a low ceiling labels soon die out, so a few layers can be far wider than a beam's.
    """
    floor = view.bound + float(run.task.base_cost.sum())
    budget = round(tuning.LABELS_A_WIDTH * len(run.task) * width_at(run.task, level))
    room = tuning.ROOM_GROWTH * ((run.bound or 0.0) - floor)
    room = max(room, tuning.FIRST_ROOM * typical_multiplier(run.task))
    growth, labels = tuning.ROOM_GROWTH, 0
    while not (run.finished or view.stop[0]):
        last = floor + tuning.LAST_STRETCH * room >= run.cost
        outcome = _search(
            run,
            view,
            2 * budget // tuning.FULLEST_LAYERS,
            None,
            math.inf if last else floor + room,
            2 * budget,
        )
        budget -= outcome.labels
        if last or outcome.dropped < math.inf or tuning.LABEL_GROWTH * outcome.labels > 2 * budget:
            return
        if outcome.labels <= tuning.EASY_WIDTH * len(run.task):
            growth = tuning.EASY_ROOM_GROWTH
        elif labels:
            power = math.log(max(outcome.labels / labels, 1.01), growth)
            growth = min(
                tuning.EASY_ROOM_GROWTH,
                tuning.LABEL_GROWTH ** (1 / max(power, 1) / tuning.STEEPENING),
            )
        room, labels = room * growth, outcome.labels


def _search_near_the_bound(run: Run, view: View, width: int) -> None:
    """A narrow beam can put off cheap flights until none fits. Tight windows do not let it.

    They may cut off every best plan, so this gives no bound.
    """
    for room in tuning.RESCUE_ROOMS:
        windows = view.reduced_costs(view.bound + room * typical_multiplier(run.task))
        if (plan := view.search(width, run.ceiling, windows).plan) and run.offer(plan):
            return


def width_at(task: Task, level: int) -> int:
    if task.places is not None and task.runways > 1:
        return round(tuning.WIDTH_UNDER_SHIFT_LIMIT.at(level))
    return round((tuning.INTERACTING_WIDTH if task.runways_interact else tuning.WIDTH).at(level))


def _search(
    run: Run,
    view: View,
    width: int,
    reduced_costs: ReducedCosts | None = None,
    ceiling: float = math.inf,
    most_labels: int = tuning.MOST_HISTORY,
) -> Outcome:
    base, error = float(run.task.base_cost.sum()), _rounding_error(run, view)
    ceiling = min(ceiling, _worth_finding(run))
    # Rounding widens the search, and never narrows it: at worst the incumbent is found again.
    outcome = view.search(width, ceiling + error - base, reduced_costs, most_labels)
    if outcome.plan is not None:
        run.offer(outcome.plan)
    _record_bound(run, min(ceiling, base + outcome.dropped - error))
    return outcome


def widen(run: Run, multipliers: Floats | None, level: int, stop: Flag) -> None:
    """A wide beam, for a better plan."""
    view = View(run.task.narrowed(run.ceiling), stop)
    _ascend(run, view, multipliers, level, passes=0)
    _beam(run, view, width_at(run.task, level))


def narrow(run: Run, multipliers: Floats) -> Task:
    """Windows that hold some best plan, and the incumbent too."""
    task, plan = run.task.narrowed(run.ceiling), run.incumbent
    if plan is None or len(task) > tuning.LARGEST_BLOCK:
        return task
    view = View(task, np.zeros(1, dtype=np.uint8))
    passes = tuning.PASSES * (len(task) <= tuning.MOST_NARROWED_FLIGHTS)
    view.ascend(
        multipliers,
        Ascent(np.geomspace(*tuning.NARROWING_STEPS, passes), typical_multiplier(task), math.inf),
    )
    soonest, due = view.windows(
        run.cost - task.base_cost.sum() + 1e-9 * (1 + view.paths.multipliers.sum())
    )
    return task.with_windows(np.minimum(soonest, plan.time), np.maximum(due, plan.time))


def _ascend(run: Run, view: View, multipliers: Floats | None, level: int, passes: int) -> Floats:
    task, base = run.task, float(run.task.base_cost.sum())
    scale = typical_multiplier(task)
    steps = np.geomspace(tuning.FIRST_STEP.at(level), tuning.LAST_STEP.at(level), passes)
    start = np.full(len(task), scale) if multipliers is None else multipliers
    bound, multipliers = view.ascend(start, Ascent(steps, scale, _worth_finding(run) - base))
    _record_bound(run, base + bound - _rounding_error(run, view))
    return multipliers


def fit(run: Run, level: int, stop: Flag) -> None:
    """Find any plan within the latest times, or prove that there is none.

    With costs out of the way, like flights have a known order, and the search is tiny.
    """
    task = run.task
    if find_overload(task) is not None:
        run.close()
        return
    view = View(task.narrowed().with_late_cost_only(0), stop)
    outcome = view.search(round(tuning.FITTING_WIDTH.at(level)), math.inf, view.no_reduced_costs())
    if outcome.plan is not None:
        run.offer(outcome.plan)
    elif outcome.dropped == math.inf:
        run.close()


def branch(run: Run, level: int, stop: Flag) -> None:
    if tuning.FEW_FLIGHTS < len(run.task) <= tuning.MOST_BRANCHED_FLIGHTS and not run.finished:
        BranchAndBound(run).search(1, lambda: bool(stop[0]), tuning.NODES.at(level))


def anneal(run: Run, level: int, seed: int, stop: Flag) -> None:
    task = run.task
    if run.plan is None or (task.kept_order != FREE).any():
        return
    first_heat, last_heat = (share * typical_multiplier(task) for share in tuning.HEAT)
    moves = round(tuning.MOVES_A_FLIGHT.at(level)) * len(task)
    plan = View(task, stop).anneal(run.plan, Cooling(moves, first_heat, last_heat, seed))
    if task.admits(plan):
        run.offer(plan)


def polish(run: Run, level: int, seed: int, stop: Flag) -> None:
    """Search window after window of the incumbent, each with its surroundings held."""
    task, everyone = run.task, np.ones(len(run.task), dtype=np.bool_)
    size = tuning.WINDOW_FLIGHTS + tuning.WINDOW_FLIGHTS_A_LEVEL * level
    if len(task) < 1.5 * size:
        return
    offset = int(np.random.default_rng(seed).integers(size // 2))
    for start in range(-offset, len(task) - size // 2, size // 2):
        if (plan := run.incumbent) is None or stop[0]:
            return
        subproblem = cut_subproblem(
            task, plan, everyone, task.landing_order(plan)[max(0, start) : start + size]
        )
        assert subproblem is not None, "a whole plan fits inside its own rim"
        window = Run(subproblem.task, math.inf)
        window.offer(plan.subset(subproblem.flights))
        prove(window, None, max(0, level - tuning.WINDOW_LEVELS_BEHIND), stop)
        if window.incumbent is not None:
            run.offer(subproblem.pasted_into(plan, window.incumbent))


def _only_lateness_counts(task: Task) -> bool:
    """Then multipliers are slow to find, but like flights have a known order, which suffices."""
    straight = not (task.early_cost.any() or task.bends.by.any())
    return task.runways == 1 and straight and np.ptp(task.late_cost) == 0


def typical_multiplier(task: Task) -> float:
    """What a typical flight pays for waiting its share of one typical gap."""
    rates = np.maximum(task.late_cost, task.early_cost / 2)
    rates = np.where(rates > 0, rates, task.steepest / 2)  # free at first, but not for ever
    if not rates.any():
        return 1.0 / task.runways
    typical = np.minimum(rates, tuning.DEAREST_TYPICAL_RATE * np.median(rates[rates > 0])).mean()
    return float(typical * max(1.0, task.gaps.typical)) / task.runways


def _worth_finding(run: Run) -> float:
    """The most that a plan can cost and still beat the incumbent by more than rounding."""
    if run.incumbent is None:
        return math.inf
    noise, own = 2 * NOISE * run.cost, run.cost - float(run.task.base_cost.sum())
    return run.cost - max(run.task.precision.step * _NEARLY - noise, NEGLIGIBLE / 2 * own, noise)


def _rounding_error(run: Run, view: View) -> float:
    """The most by which a bound can be too high: it is a sum with a few terms for each flight."""
    sums = float(view.paths.multipliers.sum()) + (0.0 if run.incumbent is None else run.cost)
    return (2 * len(run.task) + 40) * math.ulp(1.0) * sums


def _record_bound(run: Run, bound: float) -> None:
    task = run.task
    dearest = np.maximum(task.flight_costs(task.earliest), task.flight_costs(task.latest)).sum()
    if bound >= _worth_finding(run) or bound > dearest * (1 + 1e-9) + 1e-9:
        run.close(_worth_finding(run))
    else:
        run.raise_bound(bound)
