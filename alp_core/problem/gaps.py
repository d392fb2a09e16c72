"""The least gap between two movements on two runways. The validator and all solvers ask here."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from alp_core.problem.arrays import Bools, Ints

Length = TypeVar("Length", int, float)  # ticks, or the user's unit
Index = int | Ints


@dataclass(frozen=True, eq=False)
class Gaps(Generic[Length]):
    """Flights and runways are indices, and every argument broadcasts as in NumPy.

    A gap holds between all pairs, not only neighbours. Of two movements at one instant, either
    may count as the leader.
    """

    wake: Ints  # each flight's row and column in `minima`
    minima: NDArray[Any]  # on one runway, leader by row
    cross: Length  # between any two movements on different runways

    def least(
        self, leader: Index, follower: Index, leader_runway: Index, follower_runway: Index
    ) -> NDArray[Any]:
        together = leader_runway == follower_runway
        return np.where(together, self.on_one_runway(leader, follower), self.cross)

    def on_one_runway(self, leader: Index, follower: Index) -> NDArray[Any]:
        return np.asarray(self.minima[self.wake[leader], self.wake[follower]])

    def behind(self, leader: int, leader_runway: int, runways: int) -> NDArray[Any]:
        """`least` for a follower on each runway (row) and of each class (column)."""
        gaps = np.full((runways, len(self.minima)), self.cross, dtype=self.minima.dtype)
        gaps[leader_runway] = self.minima[self.wake[leader]]
        return gaps

    def clash(
        self, one: Index, other: Index, one_runway: Index, other_runway: Index, later_by: Ints
    ) -> Bools:
        """Whether `other`, landing `later_by` after `one`, is too close behind it or ahead."""
        too_soon = later_by < self.least(one, other, one_runway, other_runway)
        return too_soon & (-later_by < self.least(other, one, other_runway, one_runway))

    @cached_property
    def reach(self) -> Length:
        """Two movements at least this far apart cannot clash."""
        longest: Length = self.minima.max().item()
        return max(longest, self.cross)

    @property
    def typical(self) -> float:
        """The mean gap on one runway if flights came in random order."""
        share = np.bincount(self.wake, minlength=len(self.minima)) / len(self.wake)
        return float(share @ self.minima @ share)

    def subset(self, flights: Ints) -> Self:
        used, wake = np.unique(self.wake[flights], return_inverse=True)
        return replace(self, wake=wake, minima=self.minima[np.ix_(used, used)])

    def in_ticks(self, convert: Callable[[NDArray[Any]], Ints]) -> "Gaps[int]":
        return Gaps(self.wake, convert(self.minima), int(convert(np.asarray(self.cross))))
