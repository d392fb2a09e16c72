"""From the user's times to the solvers' whole ticks, and back."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from alp_core.problem.arrays import Bools, Floats, Ints
from alp_core.problem.clock import plain_number
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_DECIMALS, TIME_NOISE
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.solver_model.task import FREE, Plan, Task


@dataclass(frozen=True)
class TimeGrid:
    """A tick is `step` / `scale` of the user's unit: the common factor of all times and gaps.

    For a fixed order the timing constraints are differences, so some best plan lies on this grid.
    """

    scale: int = 1
    step: int = 1
    origin: int = 0  # in 1 / scale
    rounded: bool = False  # the data had more than MAX_DECIMALS decimals

    @property
    def tick(self) -> float:
        return self.step / self.scale

    def time(self, ticks: float) -> float:
        return plain_number((self.origin + ticks * self.step) / self.scale)

    def ticks(self, times: ArrayLike) -> Ints:
        """The nearest ticks; exact for the times of a schedule that a solver made."""
        return np.rint((_whole(times, self.scale) - self.origin) / self.step).astype(np.int64)

    def rounding_loss(self, task: Task) -> float:
        """The most by which a plan can cost less in the user's numbers than in `task`."""
        return float(np.maximum(task.early_cost, task.late_cost).sum()) * self.rounded / self.step

    def schedule(self, instance: Instance, rules: Rules, plan: Plan) -> Schedule:
        times = tuple(map(self.time, plan.time.tolist()))
        return Schedule(instance, rules, tuple((plan.runway + 1).tolist()), times)

    def plan(self, schedule: Schedule) -> Plan:
        return Plan(np.array(schedule.runways, dtype=np.int64) - 1, self.ticks(schedule.times))


def make_task(instance: Instance, rules: Rules) -> tuple[Task, TimeGrid]:
    rules.check_against(instance)
    count = len(instance)
    earliest, target, latest = (instance.column(name) for name in ("earliest", "target", "latest"))
    allowed = np.ones((count, rules.runways), dtype=np.bool_)
    numbers = np.arange(1, rules.runways + 1)
    for index, flight in enumerate(instance.flights):
        if flight.runways is not None:
            allowed[index] = np.isin(numbers, flight.runways)
    pinned = np.zeros(count, dtype=np.bool_)
    for pin in rules.pins:
        index = instance.index_of[pin.flight]
        if pin.runway is not None:
            allowed[index] = numbers == pin.runway
        if pin.time is not None:
            earliest[index] = latest[index] = pin.time
            pinned[index] = True

    needed = rules.gaps(instance)
    closed = np.array([(shut.start, shut.end) for shut in rules.closures]).reshape(-1, 2)
    gaps = np.append(needed.minima, needed.cross)
    moments = np.concatenate([earliest, target, latest])
    scale, rounded = _decimal_scale(np.concatenate([moments, gaps, closed.ravel()]))
    # Where the data is finer than the grid, every rule is rounded outwards, so no plan is lost.
    down, up = partial(_whole, scale=scale, way=np.floor), partial(_whole, scale=scale, way=np.ceil)
    # "Before a closure" means at least one last decimal place before it.
    edges = np.column_stack([up(closed[:, 0]) - 1, down(closed[:, 1])])
    windows = np.array([down(earliest), down(target), np.where(pinned, down(latest), up(latest))])
    origin = int(windows[1].min())
    offsets = np.append(windows, edges) - origin
    step = int(np.gcd.reduce(np.append(offsets, down(gaps)))) or 1
    first, on_target, last = (windows - origin) // step
    grid = TimeGrid(scale, step, origin, rounded)

    rank = np.argsort(instance.target_order)
    appearance = [
        flight.target if flight.appearance is None else flight.appearance
        for flight in instance.flights
    ]
    task = Task(
        earliest=on_target,
        target=on_target,
        latest=on_target,
        early_cost=instance.column("early_cost") * grid.tick,
        late_cost=instance.column("late_cost") * grid.tick,
        base_cost=np.zeros(count),
        gaps=needed.in_ticks(lambda lengths: down(lengths) // step),
        allowed=allowed,
        closures=_merged([shut.runway - 1 for shut in rules.closures], (edges - origin) // step),
        pinned=pinned,
        rank=rank,
        appearance_rank=np.argsort(np.argsort(appearance, kind="stable")),
        places=_places(rank, rules.max_shift),
        kept_order=np.full(count, FREE, dtype=np.int64),
    )
    return task.with_windows(first, last), grid


def _whole(values: ArrayLike, scale: int, way: Callable[[Floats], Floats] = np.rint) -> Ints:
    """What is whole but for noise goes to the nearest number, and anything else that `way`."""
    scaled = np.asarray(values, dtype=np.float64) * scale
    return np.where(_is_whole(scaled, scale), np.rint(scaled), way(scaled)).astype(np.int64)


def _is_whole(scaled: Floats, scale: int) -> Bools:
    noise = 2 * np.spacing(np.abs(scaled)) + TIME_NOISE * scale
    return np.asarray(np.abs(scaled - np.rint(scaled)) <= noise)


def _decimal_scale(values: Floats) -> tuple[int, bool]:
    """The power of ten that makes all `values` whole, and whether some are rounded even so."""
    for decimals in range(MAX_DECIMALS + 1):
        scaled = values * 10**decimals
        if np.abs(scaled).max() > 2**52:
            raise InputError(
                f"Times as large as {np.abs(values).max():g} cannot carry {decimals} decimals. "
                "Round them, or count from a later origin."
            )
        if _is_whole(scaled, 10**decimals).all():
            return 10**decimals, False
    return 10**MAX_DECIMALS, True


def _merged(runways: list[int], edges: Ints) -> Ints:
    rows: list[list[int]] = []
    for runway, (last_open, reopens) in sorted(zip(runways, edges.tolist(), strict=True)):
        if rows and rows[-1][0] == runway and last_open < rows[-1][2]:
            rows[-1][2] = max(rows[-1][2], reopens)
        else:
            rows.append([runway, last_open, reopens])
    return np.array(rows, dtype=np.int64).reshape(-1, 3)


def _places(rank: Ints, max_shift: int | None) -> Ints | None:
    if max_shift is None or max_shift >= len(rank) - 1:
        return None
    return np.column_stack([rank - max_shift, rank + max_shift])
