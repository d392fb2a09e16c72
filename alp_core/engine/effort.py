"""One helping of work on a block. Each level costs a few times the one before.

Work is counted in passes, labels and moves, never in seconds, so a seed decides the outcome.
"""

import math
from dataclasses import replace

import numpy as np

from alp_core.engine.blocks import LARGEST_BLOCK
from alp_core.engine.carve import carve
from alp_core.engine.counting import find_overload
from alp_core.engine.kernels.flights import Flag
from alp_core.engine.kernels.regret import Regrets
from alp_core.engine.view import View
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import FREE, Floats, Task

_FIRST_WIDTH = 12
_FIRST_PASSES = 100
_FIRST_MOVES_A_FLIGHT = 400
_WINDOW_FLIGHTS = 24
_PRICELESS_WIDTH = 20_000
_DUST = 1e-12  # the share of a sum that rounding may have cost


def prove(run: Run, prices: Floats | None, level: int, stop: Flag) -> Floats | None:
    """Search under the incumbent, after a first ascent. Return the prices, for the next level."""
    if run.incumbent is None:
        fit(run, level, stop)
    elif level == 0 and _only_lateness_counts(run.task):
        view = View(run.task.narrowed(run.ceiling), stop)
        _search(run, view, _PRICELESS_WIDTH, view.no_regrets())
    base = float(run.task.base_cost.sum())
    run.raise_bound(base)
    if run.proven or stop[0]:
        return prices
    view = View(run.task.narrowed(run.ceiling), stop)
    prices = _ascend(run, view, prices, level, _FIRST_PASSES if level < 2 else 0)
    if not run.proven:
        _search(run, view, _FIRST_WIDTH * 4**level)
    return prices


def _search(run: Run, view: View, width: int, regrets: Regrets | None = None) -> None:
    base, dust = float(run.task.base_cost.sum()), _DUST * float(view.prices.sum())
    outcome = view.search(width, _ceiling(run, dust) - base, regrets)
    if outcome.plan is not None:
        run.offer(outcome.plan)
    _record_bound(run, base + outcome.dropped - dust)


def tighten(run: Run, prices: Floats | None, level: int, stop: Flag) -> Floats:
    """A longer, finer ascent."""
    view = View(run.task.narrowed(run.ceiling), stop)
    return _ascend(run, view, prices, level, _FIRST_PASSES * 2 ** (level - 1))


def narrow(run: Run, prices: Floats) -> Task:
    """Windows that hold some best plan, and the incumbent too."""
    task, plan = run.task.narrowed(run.ceiling), run.incumbent
    if plan is None or len(task) > LARGEST_BLOCK:
        return task
    view = View(task, np.zeros(1, dtype=np.uint8))
    passes = _FIRST_PASSES * (len(task) <= 100)
    view.ascend(prices, np.geomspace(0.1, 0.001, passes), _gap_cost(task) / task.runways, math.inf)
    soonest, due = view.windows(run.cost - task.base_cost.sum() + 1e-9 * (1 + view.prices.sum()))
    return task.with_windows(np.minimum(soonest, plan.time), np.maximum(due, plan.time))


def _ascend(run: Run, view: View, prices: Floats | None, level: int, passes: int) -> Floats:
    task, base = run.task, float(run.task.base_cost.sum())
    scale = _gap_cost(task) / task.runways
    steps = np.geomspace(1.5 / 3**level, 0.005 / 2**level, passes)
    start = np.full(len(task), scale) if prices is None else prices
    bound, prices = view.ascend(start, steps, scale, _ceiling(run, 0.0) - base)
    _record_bound(run, base + bound - _DUST * float(prices.sum()))
    return prices


def fit(run: Run, level: int, stop: Flag) -> None:
    """Find any plan within the latest times, or prove that there is none.

    With costs out of the way, like flights have a known order, and the search is tiny.
    """
    task = run.task
    if find_overload(task) is not None:
        run.close()
        return
    nothing = np.zeros(len(task))
    view = View(replace(task.narrowed(), early_cost=nothing, late_cost=nothing), stop)
    outcome = view.search(20 * _FIRST_WIDTH * 4**level, math.inf, view.no_regrets())
    if outcome.plan is not None:
        run.offer(outcome.plan)
    elif outcome.dropped == math.inf:
        run.close()


def anneal(run: Run, level: int, seed: int, stop: Flag) -> None:
    task = run.task
    if run.plan is None or (task.kept_order != FREE).any():
        return
    heat = _gap_cost(task) / task.runways
    moves = _FIRST_MOVES_A_FLIGHT * len(task) * 3**level
    plan = View(task, stop).anneal(run.plan, moves, (heat / 2, heat / 200), seed)
    if task.admits(plan):
        run.offer(plan)


def polish(run: Run, level: int, seed: int, stop: Flag) -> None:
    """Search window after window of the incumbent, each with its surroundings held."""
    task, everyone = run.task, np.ones(len(run.task), dtype=np.bool_)
    size = _WINDOW_FLIGHTS + 6 * level
    if len(task) < 1.5 * size:
        return
    offset = int(np.random.default_rng(seed).integers(size // 2))
    for start in range(-offset, len(task) - size // 2, size // 2):
        if (plan := run.incumbent) is None or stop[0]:
            return
        piece = carve(task, plan, everyone, task.landing_order(plan)[max(0, start) : start + size])
        assert piece is not None, "a whole plan fits inside its own rim"
        window = Run(piece.task, math.inf)
        window.offer(plan.subset(piece.flights))
        prove(window, None, max(0, level - 2), stop)
        if window.incumbent is not None:
            run.offer(piece.pasted_into(plan, window.incumbent))


def _only_lateness_counts(task: Task) -> bool:
    """Then prices are slow to find, but like flights have a known order and dominance suffices."""
    return task.runways == 1 and not task.early_cost.any() and np.ptp(task.late_cost) == 0


def _gap_cost(task: Task) -> float:
    """What a typical flight pays for waiting one typical gap."""
    rate = np.maximum(task.late_cost, task.early_cost / 2).mean()
    return float(rate * max(1.0, task.typical_gap)) or 1.0


def _ceiling(run: Run, dust: float) -> float:
    """The most that a plan can cost and still beat the incumbent. `dust` is rounding error."""
    if run.incumbent is None:
        return math.inf
    dust += _DUST * run.cost
    return run.cost - max(run.task.cost_step - 2 * dust, run.task.cost_step / 2, dust)


def _record_bound(run: Run, bound: float) -> None:
    task = run.task
    dearest = np.maximum(task.flight_costs(task.earliest), task.flight_costs(task.latest)).sum()
    if bound >= _ceiling(run, 0.0) or bound > dearest * (1 + 1e-9) + 1e-9:
        run.close()
    else:
        run.raise_bound(bound)
