"""The kernels' plain Python face for one task: bound, label search and annealing."""

import math
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from alp_core.engine.kernels import anneal, labels, moves, paths, regret, search
from alp_core.engine.kernels.flights import Flag, Flights
from alp_core.solver_model.precedence import families, must_precede
from alp_core.solver_model.task import Floats, Ints, Plan, Task

MOST_CELLS = 6_000_000  # 24 bytes each
_MOST_HISTORY = 6_000_000  # labels, 20 bytes each
_LAYER_BYTES = 60_000_000
_STAIR_STEPS = 24  # expected for each runway of a label
_MOVES_PER_LABEL = 8

Scalar = TypeVar("Scalar", bound=np.generic)


class Outcome(NamedTuple):
    plan: Plan | None
    dropped: float  # no plan that the search missed costs less; infinite after a whole search
    labels: int


class View:
    """Costs here leave out `task.base_cost`."""

    def __init__(self, task: Task, stop: Flag) -> None:
        self.order = np.lexsort((task.rank, task.earliest))
        self.flights = flights = _flights(task.subset(self.order))
        self.stop, self._rank = stop, task.rank[self.order]
        kinds = len(flights.example)
        cells = int((task.latest - task.earliest + 1 + paths.CHUNK).sum())
        self.paths = paths.empty_paths(len(task), kinds, min(cells, MOST_CELLS // kinds))
        self.prices, self.bound = np.zeros(len(task)), 0.0

    def ascend(
        self, prices: Floats, steps: Floats, scale: float, enough: float
    ) -> tuple[float, Floats]:
        """The bound after these subgradient steps from `prices`, and the prices that give it."""
        self.prices = prices[self.order] * self.flights.priced
        arguments = (self.flights, self.paths, self.prices, steps, scale, enough, self.stop)
        while (bound := paths.ascend(*arguments)) == -math.inf:
            self.prices *= self.prices > 1e-9  # any prices give a bound, and lower ones fit
            self.prices /= 2
        self.bound = bound
        return bound, self._unsorted(self.prices)

    @property
    def widest(self) -> int:
        """The beam width that fills the memory budget."""
        runways, classes = len(self.flights.kind), len(self.flights.minima)
        words = runways * (classes + 4 + _STAIR_STEPS) + classes + len(self.order) // 64 + 18
        return _LAYER_BYTES // (8 * (words + 4 * _MOVES_PER_LABEL))

    def search(self, width: int, ceiling: float, regrets: regret.Regrets | None = None) -> Outcome:
        """Search with the paths of the last `ascend`, or with no prices before any."""
        regrets = regrets or self.regrets(ceiling)
        if (regrets.soonest > regrets.due).any():
            return Outcome(None, math.inf, 0)
        count, width = len(self.order), min(width, self.widest)
        flights = self.flights._replace(latest=regrets.due)
        longest = int((flights.latest - flights.earliest).max()) + 1
        stair_room = len(flights.kind) * (width * min(longest, 8 * _STAIR_STEPS) + 4 * longest)
        stair_room = min(stair_room, _LAYER_BYTES // 8)
        history = min((width + 1) * (count + 16), _MOST_HISTORY)
        work = search.Workspace(
            labels.empty_layer(flights, width, stair_room),
            labels.empty_layer(flights, width, stair_room),
            moves.empty_moves(_MOVES_PER_LABEL * width + 16),
            moves.empty_outlook(flights, self.paths, width),
            np.empty((history, search.HISTORY_COLUMNS), dtype=np.int32),
        )
        runway, time = np.zeros((2, count), dtype=np.int64)
        found, dropped, kept = search.search(
            flights,
            self.paths,
            self.prices,
            regrets,
            work,
            min(ceiling, 1e300),
            self.stop,
            runway,
            time,
        )
        plan = Plan(self._unsorted(runway), self._unsorted(time)) if found else None
        return Outcome(plan, dropped, kept)

    def anneal(self, plan: Plan, moves: int, heat: tuple[float, float], seed: int) -> Plan:
        """The best plan met in `moves` random changes to `plan`. It may overrun."""
        runway, time = plan.subset(self.order)
        sequence = np.lexsort((self._rank, time))
        anneal.anneal(self.flights, sequence, runway, time, moves, *heat, seed, self.stop)
        return Plan(self._unsorted(runway), self._unsorted(time))

    def no_regrets(self) -> regret.Regrets:
        regrets = regret.empty_regrets(self.flights, 0)
        regrets.by_tick[:], regrets.soonest[:], regrets.due[:] = (
            0,
            self.flights.earliest,
            self.flights.latest,
        )
        return regrets

    def windows(self, ceiling: float) -> tuple[Ints, Ints]:
        """Where each flight can land in a plan that costs at most `ceiling`."""
        regrets = self.regrets(ceiling)
        return self._unsorted(regrets.soonest), self._unsorted(regrets.due)

    def regrets(self, ceiling: float) -> regret.Regrets:
        flights, kinds = self.flights, len(self.flights.example)
        before = np.unpackbits(flights.predecessors.view(np.uint8), axis=1, bitorder="little")
        closures = flights.closures[::-1]
        mirror = flights._replace(
            earliest=-flights.latest,
            target=-flights.target,
            latest=-flights.earliest,
            early_cost=flights.late_cost,
            late_cost=flights.early_cost,
            urgent=-flights.urgent,
            claims_from=1 - flights.excused_from,
            excused_from=1 - flights.claims_from,
            minima=flights.minima.T.copy(),
            closures=np.column_stack([closures[:, 0], -closures[:, 2], -closures[:, 1]]),
            predecessors=_packed(before[:, : len(before)].T),
        )
        behind = paths.empty_paths(len(before), kinds, self.paths.best.shape[1])
        behind.order[:] = np.argsort(-self.paths.last, kind="stable")
        paths.ascend(mirror, behind, self.prices, np.empty(0), 1.0, math.inf, self.stop)
        regrets = regret.empty_regrets(flights, MOST_CELLS // 2)
        gap = ceiling - self.bound
        regret.find_regrets(flights, self.paths, mirror, behind, self.prices, gap, regrets)
        return regrets

    def _unsorted(self, values: NDArray[Scalar]) -> NDArray[Scalar]:
        unsorted = np.empty_like(values)
        unsorted[self.order] = values
        return unsorted


def _flights(task: Task) -> Flights:
    count, everyone = len(task), np.arange(len(task))
    example, kind = np.unique(task.interchangeable_runways(), return_inverse=True)
    gaps = _gaps_in_use(task)
    priced = (gaps != 0).all(axis=1)
    anywhere = np.tile([0, count], (count, 1))
    return Flights(
        earliest=task.earliest,
        target=task.target,
        latest=task.latest,
        early_cost=task.early_cost,
        late_cost=task.late_cost,
        wake=task.wake,
        minima=np.ascontiguousarray(task.minima),
        cross=task.cross,
        reach=max(1, task.reach),
        allowed=np.ascontiguousarray(task.allowed),
        closures=task.closures,
        places=anywhere if task.places is None else np.ascontiguousarray(task.places),
        kind=kind,
        example=example,
        predecessors=_packed(must_precede(task, everyone[None, :], everyone[:, None])),
        family=families(task) if task.places is None else everyone,
        urgent=task.late_cost,
        claims_from=task.target,
        excused_from=task.latest + 1,
        priced=priced[task.wake],
        least_gap=int(gaps[priced][gaps[priced] > 0].min(initial=max(1, task.reach))),
        neighbours_suffice=not task.runways_interact and _triangular(gaps),
    )


def _packed(square: NDArray[np.generic]) -> Ints:
    padded = np.zeros((len(square), 64 * -(-len(square) // 64)), dtype=np.bool_)
    padded[:, : len(square)] = square
    return np.packbits(padded, axis=1, bitorder="little").view("<i8")


def _gaps_in_use(task: Task) -> Ints:
    """The minima, with -1 where a class of one would follow itself."""
    gaps = task.minima.copy()
    alone = np.flatnonzero(np.bincount(task.wake, minlength=len(gaps)) < 2)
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
