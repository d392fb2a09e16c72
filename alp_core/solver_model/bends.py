"""Where a flight's cost gets steeper, on either side of its target."""

from typing import NamedTuple

import numpy as np

from alp_core.problem.arrays import Floats, Ints


class Bends(NamedTuple):
    """Flight × bend. Each adds max(0, by × (tick − at)) to the two straight lines of a cost.

    So `by` is positive from the target on and negative up to it, and every cost is convex. On each
    side the nearer bend comes first. Rows are filled up with bends by nothing.
    """

    at: Ints
    by: Floats

    def subset(self, flights: Ints) -> "Bends":
        return Bends(self.at[flights], self.by[flights])

    def cost(self, time: Ints) -> Floats:
        return np.asarray(np.maximum(0.0, self.by * (time[:, None] - self.at)).sum(axis=1))

    def slope(self, time: Ints) -> Floats:
        """What they add from `time` to the next tick."""
        return np.asarray((self.by * ((time[:, None] >= self.at) == (self.by > 0))).sum(axis=1))

    def beside(self, target: Ints) -> "Bends":
        """For a target that has moved: any that it has passed move along with it."""
        passed = (self.at < target[:, None]) == (self.by > 0)
        return Bends(np.where(passed, target[:, None], self.at), self.by)


def no_bends(flights: int) -> Bends:
    return Bends(np.zeros((flights, 0), dtype=np.int64), np.zeros((flights, 0)))
