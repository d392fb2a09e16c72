"""The kernels' plain Python face for one task: bound, label search and annealing."""

import math
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from alp_core.engine import tuning
from alp_core.engine.kernels import (
    anneal,
    labels,
    outlook,
    reduced_cost,
    replay,
    shortlist,
)
from alp_core.engine.kernels.ascent import Ascent, ascend, start_climb
from alp_core.engine.kernels.flights import NEVER, NOBODY, Flag, Flights
from alp_core.engine.kernels.paths import CHUNK, Paths, empty_paths
from alp_core.engine.kernels.search import FLIGHT, HIGH, HISTORY_COLUMNS, LOW, Workspace, search
from alp_core.engine.kernels.sweep import evaluate
from alp_core.engine.lanes import as_lanes, choose_lanes, dependent_groups
from alp_core.engine.slots import as_slots
from alp_core.problem.arrays import Bools, Floats, Ints
from alp_core.problem.gaps import ONE_RUNWAY
from alp_core.solver_model.precedence import families, must_precede
from alp_core.solver_model.task import Plan, Task

Scalar = TypeVar("Scalar", bound=np.generic)


class Outcome(NamedTuple):
    plan: Plan | None
    dropped: float  # no plan that the search missed costs less; infinite after a whole search
    labels: int


class View:
    """Costs here leave out `task.base_cost`."""

    def __init__(self, task: Task, stop: Flag) -> None:
        self.order = np.lexsort((task.rank, task.earliest))
        self.flights = as_flights(task.subset(self.order))
        self.stop, self._task, self.bound = stop, task, 0.0

    @cached_property
    def slots(self) -> labels.Slots:
        return as_slots(self._task, self.flights, dependent_groups(self._task))

    @cached_property
    def paths(self) -> Paths:
        return self._empty_paths(self.flights)

    @cached_property
    def _lanes(self) -> list[list[int]]:
        return choose_lanes(self._task, self.flights, dependent_groups(self._task))

    @property
    def has_ways(self) -> bool:
        """Whether a lane merges two runways, with all the memories that make a pass slow."""
        return self.paths.lanes.gap.shape[3] > 1

    def _empty_paths(self, flights: Flights) -> Paths:
        lanes = as_lanes(flights, self._lanes)
        cells = flights.latest - flights.earliest + 1 + CHUNK + lanes.lead_in[flights.wake]
        return empty_paths(lanes, min(int(cells.sum()), tuning.MOST_CELLS // len(lanes.gap)))

    def ascend(self, multipliers: Floats, ascent: Ascent) -> tuple[float, Floats]:
        """The bound after this ascent from `multipliers`, and the multipliers that give it."""
        own = self.paths.multipliers
        own[:] = multipliers[self.order] * self.flights.priced
        while True:
            bound = ascend(
                self.flights, self.paths, ascent, start_climb(self.flights, own), self.stop
            )
            if bound > -math.inf:
                break
            own *= own > 1e-9  # any multipliers give a bound, and lower ones fit
            own /= 2
        self.bound = bound
        self.__dict__.pop("_backwards", None)
        return bound, self._unsorted(own)

    @property
    def widest(self) -> int:
        """The beam width that fills the memory budget."""
        runways, classes = self.slots.takes.shape
        a_runway = (
            classes * (1 + self.slots.chains * labels.most_peers(self.slots))
            + 10
            + tuning.STAIR_STEPS
        )
        words = runways * a_runway + classes + len(self.order) // 64 + 18
        return tuning.LAYER_BYTES // (8 * (words + 5 * tuning.MOVES_PER_LABEL))

    def search(
        self,
        width: int,
        ceiling: float,
        reduced_costs: reduced_cost.ReducedCosts | None = None,
        most_labels: int = tuning.MOST_HISTORY,
    ) -> Outcome:
        """Search with the paths of the last `ascend`, or with no multipliers before any."""
        reduced_costs = reduced_costs or self.reduced_costs(ceiling)
        if (reduced_costs.soonest > reduced_costs.due).any():
            return Outcome(None, math.inf, 0)
        count, width, slots = len(self.order), min(width, self.widest), self.slots
        flights = self.flights._replace(latest=reduced_costs.due)
        longest = int((flights.latest - flights.earliest).max()) + 1
        chain_room = width * min(longest + 1, 8 * tuning.STAIR_STEPS) + 4 * longest
        stair_room = len(slots.kind) * slots.chains * chain_room
        stair_room = min(stair_room, tuning.LAYER_BYTES // 8)
        most_labels = min(max(most_labels, 2 * count), tuning.MOST_HISTORY)
        history = min((width + 1) * (count + tuning.FULLEST_LAYERS), most_labels)
        work = Workspace(
            labels.empty_layer(flights, slots, width, stair_room),
            labels.empty_layer(flights, slots, width, stair_room),
            shortlist.empty_moves(tuning.MOVES_PER_LABEL * width + 16, self.stop),
            outlook.empty_outlook(flights, self.paths, slots, width),
            np.empty((history, HISTORY_COLUMNS), dtype=np.int32),
        )
        relaxation = outlook.Relaxation(flights, self.paths, reduced_costs)
        row, dropped, made = search(relaxation, work, float(min(ceiling, 1e300)))
        return Outcome(None if row == NOBODY else self._plan_at(flights, work, row), dropped, made)

    def _plan_at(self, flights: Flights, work: Workspace, row: int) -> Plan:
        rows = [row]
        for _ in self.order[1:]:
            rows.append(work.history.item(rows[-1], 0))
        moves = work.history[rows[::-1], 1:].astype(np.int64)
        moves[:, [LOW, HIGH]] += flights.earliest[moves[:, FLIGHT], None]
        stair = np.append(0, (moves[:, HIGH] - moves[:, LOW] + 1).cumsum())
        chains = replay.Chains(
            moves,
            stair,
            stairs=np.empty(stair[-1]),
            hold=np.full((len(moves), *self.slots.takes.shape), labels.UNORDERED),
            limit=np.full(self.slots.takes.shape, NEVER),
        )
        plan = Plan(*np.zeros((2, len(moves)), dtype=np.int64))
        replay.read_plan(flights, self.paths.multipliers, (work.one, work.other), chains, plan)
        return Plan(*map(self._unsorted, plan))

    def anneal(self, plan: Plan, cooling: anneal.Cooling) -> Plan:
        """The best plan met in random changes to `plan`. It may overrun."""
        sequence, plan = np.argsort(self.order)[self._task.sequence(plan)], plan.subset(self.order)
        scratch = anneal.empty_scratch(len(sequence))
        anneal.anneal(self.flights, sequence, plan, cooling, scratch, self.stop)
        return Plan(*map(self._unsorted, plan))

    def no_reduced_costs(self) -> reduced_cost.ReducedCosts:
        reduced_costs = reduced_cost.empty_reduced_costs(self.flights, 0)
        reduced_costs.by_tick[:], reduced_costs.soonest[:], reduced_costs.due[:] = (
            0,
            self.flights.earliest,
            self.flights.latest,
        )
        return reduced_costs

    def windows(self, ceiling: float) -> tuple[Ints, Ints]:
        """Where each flight can land in a plan that costs at most `ceiling`."""
        reduced_costs = self.reduced_costs(ceiling)
        return self._unsorted(reduced_costs.soonest), self._unsorted(reduced_costs.due)

    def reduced_costs(self, ceiling: float) -> reduced_cost.ReducedCosts:
        flights, backwards = self.flights, self._backwards
        if backwards is None:
            return self.no_reduced_costs()
        reduced_costs = reduced_cost.empty_reduced_costs(flights, tuning.MOST_CELLS // 2)
        gap = ceiling - self.bound
        reduced_cost.find_reduced_costs(flights, self.paths, backwards, gap, reduced_costs)
        return reduced_costs

    @cached_property
    def _backwards(self) -> tuple[Flights, Paths] | None:
        """The task in reverse, and its paths; None if its memories need too many cells."""
        mirror = _mirrored(self.flights)
        behind = self._empty_paths(mirror)
        behind.order[:] = np.argsort(-self.paths.last, kind="stable")
        behind.multipliers[:] = self.paths.multipliers
        fits = evaluate(mirror, behind, behind.multipliers) > -math.inf
        return (mirror, behind) if fits else None

    def _unsorted(self, values: NDArray[Scalar]) -> NDArray[Scalar]:
        unsorted = np.empty_like(values)
        unsorted[self.order] = values
        return unsorted


def as_flights(task: Task) -> Flights:
    count, everyone = len(task), np.arange(len(task))
    _, kind = np.unique(task.interchangeable_runways(), return_inverse=True)
    gaps = _gaps_in_use(task)
    priced = (gaps != 0).all(axis=1)
    tables = np.ascontiguousarray(task.gaps.tables)
    takes = np.zeros((task.runways, len(gaps)), dtype=np.bool_)
    np.logical_or.at(takes.T, task.gaps.wake, task.allowed)
    steeper = (task.bends.by > 0) & (task.bends.at > task.target[:, None])
    steeper_from = np.where(steeper, task.bends.at, NEVER).min(axis=1, initial=NEVER)
    anywhere = np.tile([0, count], (count, 1))
    return Flights(
        earliest=task.earliest,
        target=task.target,
        latest=task.latest,
        early_cost=task.early_cost,
        late_cost=task.late_cost,
        bend_at=np.ascontiguousarray(task.bends.at),
        bend_by=np.ascontiguousarray(task.bends.by),
        wake=task.gaps.wake,
        minima=tables[ONE_RUNWAY],
        tables=tables,
        relation=task.gaps.relation,
        dependent=task.gaps.dependent,
        takes=takes,
        sure_gap=_sure_gaps(task, takes),
        reach=max(1, task.gaps.reach),
        allowed=np.ascontiguousarray(task.allowed),
        operation=task.operation,
        closures=task.closures,
        places=anywhere if task.places is None else np.ascontiguousarray(task.places),
        kind=kind,
        predecessors=_packed(must_precede(task, everyone[None, :], everyone[:, None])),
        family=families(task) if task.places is None else everyone,
        urgent=task.slope(everyone, task.target),
        claims_from=task.target,
        excused_from=np.minimum(task.latest + 1, steeper_from),
        priced=priced[task.gaps.wake],
        shortest_gap=int(gaps[priced][gaps[priced] > 0].min(initial=max(1, task.gaps.reach))),
        neighbours_suffice=not task.runways_interact and _triangular(gaps),
    )


def _mirrored(flights: Flights) -> Flights:
    """With time running backwards."""
    before = np.unpackbits(flights.predecessors.view(np.uint8), axis=1, bitorder="little")
    closures = flights.closures[::-1]
    return flights._replace(
        earliest=-flights.latest,
        target=-flights.target,
        latest=-flights.earliest,
        early_cost=flights.late_cost,
        late_cost=flights.early_cost,
        bend_at=-flights.bend_at,
        bend_by=-flights.bend_by,
        urgent=-flights.urgent,
        claims_from=1 - flights.excused_from,
        excused_from=1 - flights.claims_from,
        minima=flights.minima.T.copy(),
        tables=flights.tables.swapaxes(1, 2).copy(),
        closures=np.ascontiguousarray(closures[:, [0, 2, 1, 3]] * [1, -1, -1, 1]),
        predecessors=_packed(before[:, : len(before)].T),
    )


def _sure_gaps(task: Task, takes: Bools) -> Ints:
    """Between two classes, the least gap on any runways that take them."""
    gaps = np.full(task.gaps.minima.shape, task.gaps.reach)
    for relation, table in enumerate(task.gaps.tables):
        possible = takes.T @ (task.gaps.relation == relation) @ takes
        np.minimum(gaps, table, out=gaps, where=possible)
    return gaps


def _packed(square: NDArray[np.generic]) -> Ints:
    padded = np.zeros((len(square), 64 * -(-len(square) // 64)), dtype=np.bool_)
    padded[:, : len(square)] = square
    return np.packbits(padded, axis=1, bitorder="little").view("<i8")


def _gaps_in_use(task: Task) -> Ints:
    """The minima, with -1 where a class of one would follow itself."""
    gaps = task.gaps.minima.copy()
    alone = np.flatnonzero(np.bincount(task.gaps.wake, minlength=len(gaps)) < 2)
    gaps[alone, alone] = -1
    return gaps


def _triangular(gaps: Ints) -> bool:
    """Whether separating neighbours separates every pair."""
    legs = np.where(gaps < 0, gaps.max(), gaps)
    if gaps.max() <= 2 * legs.min():
        return True
    return len(gaps) <= 300 and all(
        (gaps <= legs[:, [middle]] + legs[[middle], :]).all() for middle in range(len(gaps))
    )
