"""What is known and planned at one moment of the day, and the Task that a step makes of it."""

from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alp_core.live.displacement import with_displacement
from alp_core.live.question import Question
from alp_core.problem.arrays import Bools, Floats, Ints
from alp_core.problem.instance import Flight, Instance
from alp_core.problem.limits import TIME_NOISE
from alp_core.problem.rules import Closure
from alp_core.problem.separation import SeparationMatrix
from alp_core.solver_model.grid import TimeGrid, unchecked_task
from alp_core.solver_model.steady import Earlier
from alp_core.solver_model.task import FREE, Plan, Task


class Problem(NamedTuple):
    """A step's task, whose rows are the day's `flights`. Those not `free` are held as planned."""

    task: Task
    grid: TimeGrid
    flights: Ints
    free: Bools
    earlier: Earlier


class Board:
    """Arrays follow the day's flights. Nothing here reads one that is not `known`.

    A flight that is pinned to a time is known and planned before it appears, so that its slot
    stays free. It is `announced`, and can freeze, only once it has appeared.
    """

    def __init__(self, question: Question, traffic: Instance) -> None:
        """`traffic` is the question's, and then any pop-ups."""
        rules, self.shown, self.timetabled = question.rules, question.shown, len(question.instance)
        traffic = traffic.priced(rules.costs)
        self.index_of, self.clock = traffic.index_of, traffic.clock
        self.separation, self.max_shift = traffic.separation, rules.max_shift
        self.freeze, self.stability = question.freeze, question.stability
        self.rules = replace(rules, pins=(), costs="file", max_shift=None)
        self.pins = {traffic.index_of[pin.flight]: pin for pin in rules.pins}
        self.now = -np.inf
        self.flights = list(traffic.flights)  # as they are now believed to be
        self.target = traffic.column("target")
        self.known, self.planned, self.announced = np.zeros((3, len(traffic)), dtype=np.bool_)
        self.time = np.zeros(len(traffic))
        self.runway = np.zeros(len(traffic), dtype=np.int64)  # from 0
        self.not_before = np.full(len(traffic), -np.inf)  # after a go-around or a sudden closure
        self.released = np.zeros(len(traffic), dtype=np.bool_)  # from the freeze, for one step
        self.closed: tuple[Closure, ...] = ()  # by the user, during the day
        self.reach = 0.0  # no gap between the flights known so far is longer
        self._classes: set[int] = set()  # the rows of the separation that they use
        self.introduce([index for index, pin in self.pins.items() if pin.time is not None])

    def copy(self) -> "Board":
        twin = copy(self)
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray | list | dict | set) and name != "index_of":
                setattr(twin, name, value.copy())
        return twin

    def move_to(self, now: float) -> None:
        self.now = now
        if any(closure.end <= now for closure in self.rules.closures):
            closures = tuple(each for each in self.rules.closures if each.end > now)
            self.rules = replace(self.rules, closures=closures)

    def believe(self, index: int, flight: Flight) -> None:
        self.flights[index], self.target[index] = flight, flight.target

    def introduce(self, newcomers: list[int]) -> None:
        self.known[newcomers] = True
        if not (new := sorted(set(map(self._class_of, newcomers)) - self._classes)):
            return
        self._classes.update(new)
        minima, known = np.asarray(self.separation.minima), sorted(self._classes)
        pairs = np.append(minima[np.ix_(new, known)], minima[np.ix_(known, new)])
        layout = self.rules.layout
        across = [gap for each in layout.dependencies for gap in each.gaps if gap != "wake"]
        own = (pairs.max() + layout.buffer, layout.landing_gap, self.rules.cross_separation)
        self.reach = max(self.reach, *map(float, (*own, *across)))

    def _class_of(self, index: int) -> int:
        if isinstance(self.separation, SeparationMatrix):
            return index
        place = self.separation.place_of(self.flights[index].operation, self.flights[index].wake)
        assert place is not None, "an Instance has no flight outside its table"
        return place

    @property
    def frozen(self) -> Bools:
        noise = TIME_NOISE + 2 * np.spacing(abs(self.now) + self.freeze)
        is_near = self.time <= self.now + self.freeze + noise
        return np.asarray(self.announced & is_near & ~self.released)

    def opens(self, index: int) -> float:
        """The soonest that a flight could be planned for."""
        return max(self.now, self.flights[index].earliest, float(self.not_before[index]))

    def keeps_shift_limit(self, times: Floats) -> bool:
        """Among all flights known so far, those that have landed included."""
        if self.max_shift is None:
            return True
        in_target_order = times[self.known][np.argsort(self.target[self.known], kind="stable")]
        shifts = np.argsort(in_target_order, kind="stable") - np.arange(len(in_target_order))
        return bool(np.abs(shifts).max() <= self.max_shift)

    def problem(self, free: Ints, held: Bools) -> Problem:
        """For the `free` flights, among those of the `held` ones that they could still meet."""
        opens = min(map(self.opens, free))
        gone = held & (self.time + self.reach < opens)
        flights = np.sort(np.append(np.flatnonzero(held & ~gone), free))
        is_free, planned = ~held[flights], self.planned[flights]
        times = np.where(planned, self.time[flights], self.target[flights])
        traffic = self.traffic(flights)
        earliest = np.maximum(traffic.column("earliest"), self.not_before[flights]).clip(self.now)
        pins = {row: self.pins[i] for row, i in enumerate(flights.tolist()) if i in self.pins}
        pinned_at = [pin.time for pin in pins.values() if pin.time is not None]
        moments = np.concatenate([times, earliest[is_free], pinned_at])
        task, grid = unchecked_task(traffic, self.rules, moments)
        earlier = Earlier(Plan(self.runway[flights], grid.ticks(times)), planned)

        first = np.where(is_free, grid.ticks(earliest), earlier.plan.time)
        # Where the latest time has passed, no plan can help that much of the overrun.
        last = np.where(is_free, np.maximum(task.latest, first), first)
        as_planned = earlier.plan.runway[:, None] == np.arange(task.runways)
        allowed, pinned = np.where(is_free[:, None], task.allowed, as_planned), ~is_free
        for row, pin in pins.items():
            if pin.runway is not None:
                allowed[row] = np.arange(1, task.runways + 1) == pin.runway
            if pin.time is not None:
                first[row] = last[row] = grid.ticks(pin.time)
                pinned[row] = True

        movable = earlier._replace(known=planned & ~pinned)
        ends = np.maximum(last, earlier.plan.time).clip(max=_last_useful(task, first, earlier))
        most_moved = int((ends - np.minimum(first, earlier.plan.time))[movable.known].sum())
        task = with_displacement(task, movable, self.stability, most_moved)
        task = task.with_windows(first, last)
        task = replace(task, allowed=allowed, pinned=pinned, base_cost=np.zeros(len(task)))
        if self.max_shift is not None:
            task = self._with_places(task, flights, is_free, int(gone.sum()), self.max_shift)
        return Problem(task, grid, flights, is_free, earlier)

    def traffic(self, flights: Ints) -> Instance:
        separation = self.separation
        if isinstance(separation, SeparationMatrix):
            separation = SeparationMatrix(separation.minima[flights[:, None], flights])
        return Instance(tuple(self.flights[index] for index in flights), separation, self.clock)

    def _with_places(
        self, task: Task, flights: Ints, free: Bools, landed_before: int, max_shift: int
    ) -> Task:
        known = np.flatnonzero(self.known)
        rank = np.argsort(np.argsort(self.target[known], kind="stable"))
        place = rank[np.searchsorted(known, flights)] - landed_before
        # As in any subproblem, kept turns tell the engine not to cut it into blocks.
        turn = np.argsort(np.lexsort((task.rank, task.target)))
        return replace(
            task,
            places=np.column_stack([place - max_shift, place + max_shift]),
            kept_order=np.where(free, FREE, turn),
        )


def _last_useful(task: Task, first: Ints, earlier: Earlier) -> int:
    """By this tick everybody could have landed, one by one, behind all that is planned."""
    return int(
        max(task.horizon, first.max(), earlier.plan.time.max()) + len(task) * task.gaps.reach
    )
