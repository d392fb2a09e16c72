"""Dolan-Moré performance profiles, and the W × O calibration."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from alp_core.lab.trial import Trial

METRICS = ("cost", "time")


def ratios(trials: Sequence[Trial], metric: str) -> dict[str, list[float]]:
    """For each contender, its figure over the best one on every problem, in rising order.

    Infinite where it has no valid plan, was not run, or costs something and another nothing.
    """
    figures: dict[object, dict[str, float]] = defaultdict(dict)
    for trial in _on_equal_terms(trials) if metric == "cost" else trials:
        cost = trial.valid_cost
        figure = math.inf if cost is None else cost if metric == "cost" else trial.seconds
        figures[_problem(trial)][trial.case.contender] = figure
    contenders = dict.fromkeys(trial.case.contender for trial in trials)
    return {
        name: sorted(
            _ratio(each.get(name, math.inf), min(each.values())) for each in figures.values()
        )
        for name in contenders
    }


def _problem(trial: Trial) -> tuple[str, str]:
    """One name may stand for other traffic or other rules, in a study that was added to."""
    return trial.case.problem, trial.case.digest


def _on_equal_terms(trials: Sequence[Trial]) -> list[Trial]:
    """Where an objective comes before the cost, a plan that does worse on it is not ranked."""
    best: dict[object, float] = defaultdict(lambda: math.inf)
    for trial in trials:
        if trial.valid_cost is not None and trial.objective_value is not None:
            best[_problem(trial)] = min(best[_problem(trial)], trial.objective_value)
    return [
        trial
        if trial.objective_value in (None, best[_problem(trial)])
        else replace(trial, cost=None)
        for trial in trials
    ]


def _ratio(figure: float, best: float) -> float:
    if figure == math.inf or (best == 0 and figure > 0):
        return math.inf
    return 1.0 if math.isclose(figure, best, rel_tol=1e-9) else figure / best


def profile(ratios_of_one: Sequence[float]) -> list[tuple[float, float]]:
    """The corners (τ, share of problems within a factor τ of the best), from τ = 1."""
    corners = sorted({1.0, *(ratio for ratio in ratios_of_one if ratio < math.inf)})
    return [
        (tau, sum(ratio <= tau for ratio in ratios_of_one) / len(ratios_of_one)) for tau in corners
    ]


class Calibration(NamedTuple):
    """Means over the problems. `excess` is the paper's: (cost − best) / cost, in per cent."""

    window: int
    overlap: int
    cost: float | None  # None if any problem got no valid plan
    excess: float | None
    seconds: float


def calibration(trials: Sequence[Trial]) -> list[Calibration]:
    """`trials` are those of one windowed method on one solver."""
    best: dict[object, float] = defaultdict(lambda: math.inf)
    cells: dict[tuple[int, int], list[Trial]] = defaultdict(list)
    for trial in _on_equal_terms(trials):
        if trial.case.window is not None and trial.case.overlap is not None:
            cells[trial.case.window, trial.case.overlap].append(trial)
            if trial.valid_cost is not None:
                best[_problem(trial)] = min(best[_problem(trial)], trial.valid_cost)
    table = []
    for shape, runs in sorted(cells.items()):
        costs = [
            (run.valid_cost, best[_problem(run)]) for run in runs if run.valid_cost is not None
        ]
        whole = len(costs) == len(runs)
        table.append(
            Calibration(
                *shape,
                cost=fmean(cost for cost, _ in costs) if whole else None,
                excess=fmean(cost and 100 * (cost - least) / cost for cost, least in costs)
                if whole
                else None,
                seconds=fmean(run.seconds for run in runs),
            )
        )
    return table
