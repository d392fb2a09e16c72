"""The least gap between two movements on two runways. The validator and all solvers ask here."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from alp_core.problem.airport import WAKE, Airport, across_pairs
from alp_core.problem.arrays import Bools, Floats, Ints

Length = TypeVar("Length", int, float)  # ticks, or the user's unit
Index = int | Ints

ONE_RUNWAY = 0  # the relation of a runway to itself


@dataclass(frozen=True, eq=False)
class Gaps(Generic[Length]):
    """Flights and runways are indices, and every argument broadcasts as in NumPy.

    A gap holds between all pairs, not only neighbours. Of two movements at one instant, either
    may count as the leader.
    """

    wake: Ints  # each flight's class. Flights of one class have one operation.
    tables: NDArray[Any]  # by relation, leader's class and follower's class
    relation: Ints  # runway × runway; symmetric

    def least(
        self, leader: Index, follower: Index, leader_runway: Index, follower_runway: Index
    ) -> NDArray[Any]:
        return self.related_by(self.relation[leader_runway, follower_runway], leader, follower)

    def related_by(self, relation: Index, leader: Index, follower: Index) -> NDArray[Any]:
        return np.asarray(self.tables[relation, self.wake[leader], self.wake[follower]])

    def on_one_runway(self, leader: Index, follower: Index) -> NDArray[Any]:
        return self.related_by(ONE_RUNWAY, leader, follower)

    def clash(
        self, one: Index, other: Index, one_runway: Index, other_runway: Index, later_by: Ints
    ) -> Bools:
        """Whether `other`, landing `later_by` after `one`, is too close behind it or ahead."""
        too_soon = later_by < self.least(one, other, one_runway, other_runway)
        return too_soon & (-later_by < self.least(other, one, other_runway, one_runway))

    @property
    def minima(self) -> NDArray[Any]:
        """On one runway, leader by row."""
        return np.asarray(self.tables[ONE_RUNWAY])

    @property
    def across(self) -> NDArray[Any]:
        """The tables between different runways, for the relations from 1 on."""
        return self.tables[ONE_RUNWAY + 1 :]

    @cached_property
    def dependent(self) -> bool:
        """Whether any movement holds up one on another runway."""
        return bool(self.across.any())

    @cached_property
    def ordered(self) -> Bools:
        """As `tables`: whether two movements have an order, since they share a runway or a gap."""
        ordered = (self.tables > 0) | (self.tables > 0).swapaxes(1, 2)
        ordered[ONE_RUNWAY] = True
        return ordered

    @cached_property
    def one_way(self) -> Bools:
        """As `tables`: the two may move at one instant, but only with this one as the leader."""
        return np.asarray((self.tables == 0) & (self.tables.swapaxes(1, 2) > 0))

    @cached_property
    def tie_order(self) -> Ints | None:
        """Runway × class: at one instant, the lower can always lead. None for a cycle."""
        depth = np.zeros((len(self.relation), self.tables.shape[1]), dtype=np.int64)
        unplaced = np.full(depth.shape, self.one_way.any())
        while unplaced.any():
            following = np.zeros_like(unplaced)
            for (ahead, behind), relation in np.ndenumerate(self.relation):
                following[behind] |= self.one_way[relation, unplaced[ahead]].any(axis=0)
            if (following >= unplaced).all():
                return None
            unplaced &= following
            depth += unplaced
        return depth

    @cached_property
    def reach(self) -> Length:
        """Two movements at least this far apart cannot clash."""
        longest: Length = self.tables.max().item()
        return longest

    @cached_property
    def typical(self) -> float:
        """The mean gap on one runway if flights came in random order."""
        return self._mean(self.minima)

    @property
    def typical_across(self) -> float:
        """The same between two different runways, taken at random."""
        pairs = np.bincount(self.relation.ravel())[ONE_RUNWAY + 1 :]
        return float(pairs @ list(map(self._mean, self.across))) / max(1, pairs.sum())

    def _mean(self, table: NDArray[Any]) -> float:
        share = np.bincount(self.wake, minlength=len(table)) / len(self.wake)
        return float(share @ table @ share)

    def subset(self, flights: Ints) -> Self:
        used, wake = np.unique(self.wake[flights], return_inverse=True)
        return replace(self, wake=wake, tables=self.tables[:, used[:, None], used])

    def in_ticks(self, convert: Callable[[NDArray[Any]], Ints]) -> "Gaps[int]":
        return Gaps(self.wake, convert(self.tables), self.relation)


def gaps_at(
    airport: Airport, least_across: float, classes: tuple[Ints, Floats], departs: Bools
) -> Gaps[float]:
    """`classes` gives each flight's row in a table of separations, and that table."""
    class_of, table = classes
    split, wake = np.unique(2 * class_of + departs, return_inverse=True)
    table, take_off = table[np.ix_(split // 2, split // 2)], split % 2
    pair = 2 * take_off[:, None] + take_off  # a place in OPERATION_PAIRS
    tables = [np.maximum(table + airport.buffer, airport.landing_gap * (pair == 0))]
    relation = np.full((len(airport.runways),) * 2, ONE_RUNWAY, dtype=np.int64)
    known: dict[object, int] = {}
    operations = np.unique(take_off).tolist()
    in_use = [2 * leader + follower for leader in operations for follower in operations]
    for one, other, gaps in across_pairs(airport):
        key = tuple(gaps[place] for place in in_use)
        if key not in known:
            known[key] = len(tables)
            fixed = np.array([0.0 if gap == WAKE else gap for gap in gaps])[pair]
            by_wake = np.array([gap == WAKE for gap in gaps])[pair]
            tables.append(np.maximum(np.where(by_wake, table, fixed), least_across))
        relation[one, other] = relation[other, one] = known[key]
    return Gaps(wake, np.array(tables, dtype=np.float64), relation)
