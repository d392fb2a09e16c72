"""Which runways the bound treats as one stream, and the tables that its paths follow."""

from itertools import product

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.flights import NOBODY, Flights
from alp_core.engine.kernels.paths import FADES_INTO, LASTS, MEMORY_COLUMNS, Lanes
from alp_core.engine.memories import stream_of
from alp_core.problem.arrays import Ints
from alp_core.solver_model.task import Task


def dependent_groups(task: Task) -> list[list[int]]:
    """Runways that hold each other up, directly or by way of a third."""
    if not task.gaps.dependent:
        return [[runway] for runway in range(task.runways)]
    linked = np.asarray(task.gaps.tables.any(axis=(1, 2)))[task.gaps.relation]
    np.fill_diagonal(linked, True)
    for _ in range(task.runways.bit_length()):
        linked = linked @ linked
    first = linked.argmax(axis=1)
    return [np.flatnonzero(first == group).tolist() for group in np.unique(first)]


def choose_lanes(task: Task, flights: Flights, groups: list[list[int]]) -> list[list[int]]:
    """Each group as one lane where that gives the better bound, and else a lane for each runway."""
    return [
        lane
        for group in groups
        for lane in ([group] if _worth_merging(task, flights, group) else [[r] for r in group])
    ]


def as_lanes(flights: Flights, runways: list[list[int]]) -> Lanes:
    keys = [lane[0] if len(lane) > 1 else -1 - flights.kind[lane[0]] for lane in runways]
    kinds, classes = list(dict.fromkeys(keys)), len(flights.minima)
    examples = [runways[keys.index(key)] for key in kinds]
    tables = [_ways(flights, lane) for lane in examples]
    streams = [
        stream_of(table, _remembers(flights, lane))
        for lane, table in zip(examples, tables, strict=True)
    ]
    rows = len(kinds) + sum(len(stream.gap) - 1 for stream in streams)
    gap = np.full((rows, classes, classes, max(map(len, tables))), NOBODY)
    then, memory = np.zeros_like(gap), np.zeros((rows, classes, len(MEMORY_COLUMNS)), np.int64)
    memories, begin = np.zeros((len(kinds), classes, 2), dtype=np.int64), len(kinds)
    shortest_gap, depth = np.full(len(kinds), flights.shortest_gap), np.zeros_like(memories[..., 0])
    for kind, (lane, table, stream) in enumerate(zip(examples, tables, streams, strict=True)):
        own = np.array([kind, *range(begin, begin + len(stream.gap) - 1)])
        gap[own, ..., : len(table)], then[own, ..., : len(table)] = stream.gap, own[stream.then]
        memory[own] = stream.memory
        memory[own, :, FADES_INTO] = own[stream.memory[..., FADES_INTO]]
        memories[kind, :, 0], memories[kind, :, 1] = begin, begin + stream.rows - 1
        begin += len(own) - 1
        if len(lane) > 1:  # on one runway, a class with a gap of zero is on no path
            shortest_gap[kind] = table[table > 0].min(initial=flights.reach)
            depth[kind] = _depths(table)
    return Lanes(
        kind=np.array([kinds.index(key) for key in keys]),
        first_slot=np.cumsum([0, *map(len, runways)]),
        example=np.array([lane[0] for lane in examples]),
        allowed=np.array([flights.allowed[:, lane].any(axis=1) for lane in examples]),
        shortest_gap=shortest_gap,
        depth=depth,
        memories=memories,
        memory=memory,
        lead_in=memory[..., LASTS].max(axis=0),
        gap=gap,
        then=then,
    )


def _remembers(flights: Flights, lane: list[int]) -> bool:
    few_classes = len(flights.minima) <= tuning.MOST_REMEMBERED_CLASSES
    return few_classes and len(lane) <= 2 and not flights.neighbours_suffice


def _ways(flights: Flights, lane: list[int]) -> Ints:
    """Way × leader × follower: the least gap, or NOBODY where the runways do not take the two.

    Only a pair of runways has two ways. For more, the one way has the least gap on any of them.
    """
    if len(lane) == 1:
        taken = flights.takes[lane[0]]
        return np.where(taken[:, None] & taken, flights.minima, NOBODY)[None]
    remembers = _remembers(flights, lane)
    gaps = np.full((1 + remembers, *flights.minima.shape), flights.reach + 1)
    for one, other in product(lane, lane):
        way, taken = gaps[int(remembers and one != other)], flights.takes[[one, other]]
        table = flights.tables[flights.relation[one, other]]
        np.minimum(way, table, out=way, where=taken[0, :, None] & taken[1])
    return np.where(gaps > flights.reach, NOBODY, gaps)


def _worth_merging(task: Task, flights: Flights, group: list[int]) -> bool:
    if len(group) == 1 or not flights.priced.all():
        return False
    closures = task.closures[np.isin(task.closures[:, 0], group)]
    if ((closures[:, 2] > task.earliest.min()) & (closures[:, 1] < task.latest.max())).any():
        return False
    ways = _ways(flights, group)
    if _depths(ways).max() == len(flights.minima):
        return False
    # Without a memory, the stream must at least be slower than the runways side by side.
    share = np.bincount(flights.wake) / len(flights.wake)
    headway = share @ np.where(ways == NOBODY, flights.reach, ways).min(axis=0) @ share
    needed = task.gaps.typical / len(group) * (tuning.LEAST_STAGGER if len(ways) > 1 else 1)
    return bool(headway >= needed)


def _depths(ways: Ints) -> Ints:
    """For each class, the longest run of followers at gaps of zero: all classes, for a cycle."""
    no_gap = np.asarray((ways == 0).any(axis=0))
    depth, leading = np.zeros(len(no_gap), dtype=np.int64), np.ones(len(no_gap), dtype=np.bool_)
    for _ in range(len(no_gap)):
        leading = no_gap @ leading
        depth += leading
    return depth
