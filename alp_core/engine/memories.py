"""What a path on one runway, or on two merged ones, remembers: the landing before the last."""

from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from alp_core.engine.kernels.flights import NOBODY
from alp_core.engine.kernels.paths import MEMORY_COLUMNS
from alp_core.problem.arrays import Ints


class Stream(NamedTuple):
    """The fields of `Lanes` for one kind of lane, with its rows counted from 0."""

    rows: Ints  # by class
    memory: Ints
    gap: Ints
    then: Ints


class _Step(NamedTuple):
    """From one landing to the next. As a memory, `wake` is the first one's class."""

    wake: int
    way: int  # 0 for the same runway, 1 for the other
    ticks: int


def stream_of(ways: Ints, remembers: bool) -> Stream:
    """`ways` are the gaps by way, leader and follower."""
    classes = ways.shape[1]
    if remembers:
        return _remembering(ways.tobytes(), classes)
    gap, memory = ways[0, None, ..., None], np.zeros((1, classes, len(MEMORY_COLUMNS)), np.int64)
    return Stream(np.ones(classes, dtype=np.int64), memory, gap, np.zeros_like(gap))


@lru_cache(maxsize=64)
def _remembering(ways: bytes, classes: int) -> Stream:
    lane = _Lane(np.frombuffer(ways, dtype=np.int64).reshape(-1, classes, classes))
    known = [lane.memories(wake) for wake in range(classes)]

    def row_for(wake: int, memory: _Step) -> int:
        """A memory between two rows counts as the fainter."""
        rows = enumerate(known[wake], start=1)
        return max((r for r, m in rows if m[:2] == memory[:2] and m >= memory), default=0)

    count = 1 + max(map(len, known))
    gap = np.full((count, classes, classes, len(lane.gaps)), NOBODY)
    then, memories = np.zeros_like(gap), np.zeros((count, classes, len(MEMORY_COLUMNS)), np.int64)
    for wake in range(classes):
        for row, memory in enumerate([None, *known[wake]]):
            for follower, way, wait in lane.steps(wake, memory):
                gap[row, wake, follower, way] = wait
                then[row, wake, follower, way] = row_for(follower, _Step(wake, way, wait))
            if memory is not None:
                longer = lane.longer_waits(wake, memory)
                fainter = row_for(wake, memory._replace(ticks=memory.ticks + 1))
                fades = known[wake][fainter - 1].ticks - memory.ticks if fainter else longer.max()
                held_up = (longer > 0) @ (1 << np.arange(classes))
                memories[row, wake] = longer.max(), fades, fainter, 1 << memory.wake, held_up
    return Stream(np.array([1 + len(each) for each in known]), memories, gap, then)


class _Lane:
    """The gaps on one runway or two, by way, leader and follower."""

    def __init__(self, gaps: Ints) -> None:
        self.gaps, self.classes = gaps, range(gaps.shape[1])
        self._steps: dict[tuple[int, _Step | None], list[_Step]] = {}

    def waits(self, wake: int, memory: _Step | None) -> Ints:
        """Way × class: how long a follower must wait after this landing."""
        own = self.gaps[:, wake]
        if memory is None:
            return own
        earlier = self.gaps[:, memory.wake][:: -1 if memory.way else 1]
        return np.where(own == NOBODY, NOBODY, np.maximum(own, earlier - memory.ticks))

    def longer_waits(self, wake: int, memory: _Step) -> Ints:
        """By class: the most that the memory adds."""
        return np.asarray((self.waits(wake, memory) - self.waits(wake, None)).max(axis=0))

    def steps(self, wake: int, memory: _Step | None) -> list[_Step]:
        """To each class by each way, but for a way that the other one beats."""
        if (wake, memory) in self._steps:
            return self._steps[wake, memory]
        steps = self._steps[wake, memory] = []
        for follower, waits in enumerate(self.waits(wake, memory).T.tolist()):
            ways = sorted((wait, way) for way, wait in enumerate(waits) if wait != NOBODY)
            for (_, sooner), (wait, later) in pairwise(ways.copy()):
                one, two = (self.waits(follower, _Step(wake, way, wait)) for way in (sooner, later))
                ways = ways[: 1 if (one <= two).all() else 2]
            steps += [_Step(follower, way, wait) for wait, way in ways]
        return steps

    def memories(self, wake: int) -> list[_Step]:
        """Those of three flights that land as close as they can, the faintest first."""
        memories = set()
        for first, leader in product(self.classes, repeat=2):
            for before in (None, *self._arriving(first, leader, None)):
                memories.update(self._arriving(leader, wake, before))
        return [m for m in sorted(memories, reverse=True) if self.longer_waits(wake, m).any()]

    def _arriving(self, leader: int, wake: int, memory: _Step | None) -> list[_Step]:
        return [
            step._replace(wake=leader) for step in self.steps(leader, memory) if step.wake == wake
        ]
