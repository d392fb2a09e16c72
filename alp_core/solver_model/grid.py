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
from alp_core.problem.operation import OPERATIONS
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.solver_model.bends import Bends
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
        return float(task.steepest.sum()) * self.rounded / self.step

    def schedule(self, instance: Instance, rules: Rules, plan: Plan) -> Schedule:
        times = tuple(map(self.time, plan.time.tolist()))
        return Schedule(instance, rules, tuple((plan.runway + 1).tolist()), times)

    def plan(self, schedule: Schedule) -> Plan:
        return Plan(np.array(schedule.runways, dtype=np.int64) - 1, self.ticks(schedule.times))


def make_task(instance: Instance, rules: Rules) -> tuple[Task, TimeGrid]:
    rules.check_against(instance)
    return unchecked_task(instance, rules)


def unchecked_task(
    instance: Instance, rules: Rules, on_grid: ArrayLike = ()
) -> tuple[Task, TimeGrid]:
    """For rules that are known to suit the traffic. The times `on_grid` are whole ticks too."""
    instance, count = instance.priced(rules.costs), len(instance)
    earliest, target = instance.column("earliest"), instance.column("target")
    latest = np.array(list(map(rules.latest, instance.flights)), dtype=np.float64)
    allowed, numbers = rules.permitted(instance), np.arange(1, rules.runways + 1)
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
    step_delay, step_rise = _late_steps(instance)
    steps_at, gaps = target[:, None] + step_delay, needed.tables.ravel()
    moments = np.concatenate([earliest, target, latest, steps_at, on_grid], axis=None)
    scale, rounded = _decimal_scale(np.concatenate([moments, gaps, closed.ravel()]))
    # Where the data is finer than the grid, every rule is rounded outwards, so no plan is lost.
    down, up = partial(_whole, scale=scale, way=np.floor), partial(_whole, scale=scale, way=np.ceil)
    # "Before a closure" means at least one last decimal place before it.
    edges = np.column_stack([up(closed[:, 0]) - 1, down(closed[:, 1])])
    windows = np.array([down(earliest), down(target), np.where(pinned, down(latest), up(latest))])
    origin = int(windows[1].min())
    offsets = np.concatenate([windows, edges, down(steps_at), down(on_grid)], axis=None) - origin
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
        bends=Bends((down(steps_at) - origin) // step, step_rise * grid.tick),
        base_cost=np.zeros(count),
        gaps=needed.in_ticks(lambda lengths: down(lengths) // step),
        allowed=allowed,
        operation=instance.departs.astype(np.int64),
        closures=_closure_rows(instance, rules, (edges - origin) // step),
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


def _late_steps(instance: Instance) -> tuple[Floats, Floats]:
    """Flight × step: at which delay the late rate rises, and by how much."""
    most = max(len(flight.late_steps) for flight in instance.flights)
    delay, rise = np.zeros((2, len(instance), most))
    for index, flight in enumerate(instance.flights if most else ()):
        before = flight.late_cost
        for step, (since, rate) in enumerate(flight.late_steps):
            delay[index, step], rise[index, step] = since * (rate > before), rate - before
            before = rate
    return delay[:, rise.any(axis=0)], rise[:, rise.any(axis=0)]


def _closure_rows(instance: Instance, rules: Rules, edges: Ints) -> Ints:
    """For the operations that there are, with those that overlap made one."""
    closed = sorted(
        (int(shut.runway) - 1, operation, *span)
        for shut, span in zip(rules.closures, edges.tolist(), strict=True)
        for operation in map(int, set(instance.departs.tolist()))
        if shut.bars(OPERATIONS[operation])
    )
    rows: list[list[int]] = []
    for runway, operation, last_open, reopens in closed:
        if rows and rows[-1][::3] == [runway, operation] and last_open < rows[-1][2]:
            rows[-1][2] = max(rows[-1][2], reopens)
        else:
            rows.append([runway, last_open, reopens, operation])
    return np.array(rows, dtype=np.int64).reshape(-1, 4)


def _places(rank: Ints, max_shift: int | None) -> Ints | None:
    if max_shift is None or max_shift >= len(rank) - 1:
        return None
    return np.column_stack([rank - max_shift, rank + max_shift])
