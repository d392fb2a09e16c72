"""The problem as solvers see it: whole ticks of time, indices from 0, and no names."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, Self

import numpy as np

from alp_core.problem.arrays import Bools, Floats, Ints
from alp_core.problem.gaps import Gaps
from alp_core.solver_model.bends import Bends, no_bends
from alp_core.solver_model.precision import NOISE, Precision, precision_of

FREE = -1


class Plan(NamedTuple):
    """A runway (from 0) and a tick for each flight of a task."""

    runway: Ints
    time: Ints

    def subset(self, flights: Ints) -> "Plan":
        return Plan(self.runway[flights], self.time[flights])


@dataclass(frozen=True, eq=False)
class Task:
    """Always earliest ≤ target ≤ latest. Pins are folded into windows and `allowed`."""

    earliest: Ints
    target: Ints
    latest: Ints
    early_cost: Floats  # per tick, next to the target
    late_cost: Floats
    bends: Bends
    base_cost: Floats  # paid wherever it lands, when its window excludes its true target
    gaps: Gaps[int]
    allowed: Bools  # flight × runway
    operation: Ints  # 0 for an arrival, 1 for a departure
    # Rows of (runway, last open tick, reopening tick, operation). Those of one runway and operation
    # are disjoint and in time order.
    closures: Ints
    pinned: Bools  # its time is decided, so it cannot overrun
    rank: Ints  # sorts the flights into target order
    appearance_rank: Ints
    # Rows of (first, last) place from 0 in the landing order over all runways; None for no limit.
    # Both rise with `rank`. Flights that land at the same instant count in order of `rank`.
    places: Ints | None
    # FREE, or a distinct key for a flight that has one allowed runway and keeps its turn: such
    # flights land in key order on each runway, and across runways too if `runways_interact`.
    kept_order: Ints

    def __len__(self) -> int:
        return len(self.target)

    @property
    def runways(self) -> int:
        return int(self.allowed.shape[1])

    @property
    def runways_interact(self) -> bool:
        """Whether the order of landings on different runways matters."""
        return self.gaps.dependent or (self.runways > 1 and self.places is not None)

    @property
    def horizon(self) -> int:
        """No landing of a best plan, or of a least-overrun one, needs to be later."""
        return int(self.closures[:, 2].max(initial=self.target.max())) + len(self) * self.gaps.reach

    @cached_property
    def precision(self) -> Precision:
        return precision_of(self.rates.ravel())

    @property
    def rates(self) -> Floats:
        """A row for each flight, of all that a tick can cost it."""
        by = self.bends.by
        sides = ((self.early_cost, np.maximum(-by, 0)), (self.late_cost, np.maximum(by, 0)))
        return np.hstack([np.column_stack(side).cumsum(axis=1) for side in sides])

    @property
    def steepest(self) -> Floats:
        return np.asarray(self.rates.max(axis=1))

    def slope(self, flights: Ints, time: Ints) -> Floats:
        """How much more each of `flights` pays a tick after `time`."""
        late = time >= self.target[flights]
        straight = np.where(late, self.late_cost[flights], -self.early_cost[flights])
        return straight + self.bends.subset(flights).slope(time)

    def flight_costs(self, time: Ints) -> Floats:
        late = time - self.target
        straight = np.where(late > 0, self.late_cost * late, self.early_cost * -late)
        return self.base_cost + straight + self.bends.cost(time)

    def with_late_cost_only(self, rate: float) -> Self:
        """One straight cost of lateness for all. At 0, the only question is what fits."""
        nothing = np.zeros(len(self))
        return replace(
            self,
            early_cost=nothing,
            late_cost=nothing + rate,
            bends=no_bends(len(self)),
            base_cost=nothing,
        )

    def cost(self, plan: Plan) -> float:
        return float(self.flight_costs(plan.time).sum())

    def overrun(self, plan: Plan) -> int:
        return int(np.maximum(plan.time - self.latest, 0).sum())

    def landing_order(self, plan: Plan) -> Ints:
        return np.lexsort((self.rank, plan.time))

    def sequence(self, plan: Plan) -> Ints:
        """The landing order, but of flights at one instant, those that must lead come first."""
        if (tie_order := self.gaps.tie_order) is None:
            return self.landing_order(plan)
        return np.lexsort((self.rank, tie_order[plan.runway, self.gaps.wake], plan.time))

    def keeps_places(self, plan: Plan) -> bool:
        if self.places is None:
            return True
        place = np.argsort(self.landing_order(plan))
        return bool(((self.places[:, 0] <= place) & (place <= self.places[:, 1])).all())

    def admits(self, plan: Plan) -> bool:
        """Whether `plan` keeps every rule but latest times: a solver's quick check of its work."""
        runway, time = plan
        if (
            (time < self.earliest).any()
            or (time > self.latest)[self.pinned].any()
            or not self.allowed[np.arange(len(self)), runway].all()
            or any(
                ((runway == closed) & (last_open < time) & (time < reopens))[
                    self.operation == operation
                ].any()
                for closed, last_open, reopens, operation in self.closures
            )
        ):
            return False
        return self.keeps_places(plan) and self._separated(plan)

    def _separated(self, plan: Plan) -> bool:
        order, reach = np.argsort(plan.time), self.gaps.reach
        for distance in range(1, len(order)):
            a, b = order[:-distance], order[distance:]
            gap = plan.time[b] - plan.time[a]
            if gap.min() >= reach:
                break
            if self.gaps.clash(a, b, plan.runway[a], plan.runway[b], gap).any():
                return False
        return True

    def subset(self, flights: Ints, landed_before: int = 0) -> Self:
        """Only `flights`, in that order, with `landed_before` others ahead of them all."""
        return replace(
            self,
            earliest=self.earliest[flights],
            target=self.target[flights],
            latest=self.latest[flights],
            early_cost=self.early_cost[flights],
            late_cost=self.late_cost[flights],
            bends=self.bends.subset(flights),
            base_cost=self.base_cost[flights],
            gaps=self.gaps.subset(flights),
            allowed=self.allowed[flights],
            operation=self.operation[flights],
            pinned=self.pinned[flights],
            rank=self.rank[flights],
            appearance_rank=self.appearance_rank[flights],
            places=None if self.places is None else self.places[flights] - landed_before,
            kept_order=self.kept_order[flights],
        )

    def with_windows(self, earliest: Ints, latest: Ints) -> Self:
        """Other windows (none empty), inside which every landing costs what it did."""
        target = np.clip(self.target, earliest, latest)
        return replace(
            self,
            earliest=earliest,
            target=target,
            latest=latest,
            bends=self.bends.beside(target),
            base_cost=self.flight_costs(target),
        )

    def narrowed(self, ceiling: float = np.inf) -> Self:
        """Windows cut to the horizon, and to times that a plan costing `ceiling` can afford."""
        spare = max(ceiling * (1 + NOISE) - self.base_cost.sum(), 0.0) * (1 + 1e-9) + 1e-9

        def affordable(rate: Floats, room: Ints) -> Ints:
            with np.errstate(divide="ignore", over="ignore"):
                return np.minimum(np.floor(spare / rate), room).astype(np.int64)

        # The horizon's argument mirrored: nothing is gained by landing before this.
        first = self.closures[:, 1].min(initial=self.target.min()) - len(self) * self.gaps.reach
        early_room = self.target - np.maximum(self.earliest, first)
        late_room = np.minimum(self.latest, self.horizon) - self.target
        return self.with_windows(
            self.target - affordable(self.early_cost, early_room),
            self.target + affordable(self.late_cost, late_room),
        )

    def interchangeable_runways(self) -> Ints:
        """For each runway, the lowest one that it can trade all its traffic with.

        The two have the same permissions and closures, and the same relation to every third.
        """
        relation, kinds = self.gaps.relation.tolist(), list(range(self.runways))
        closed = (self.closures[self.closures[:, 0] == runway, 1:] for runway in kinds)
        own = [(a.tobytes(), c.tobytes()) for a, c in zip(self.allowed.T, closed, strict=True)]
        for one, other in combinations(range(self.runways), 2):
            traded = relation[other].copy()
            traded[one], traded[other] = traded[other], traded[one]
            if own[one] == own[other] and relation[one] == traded:
                kinds[other] = kinds[one]
        return np.array(kinds, dtype=np.int64)
