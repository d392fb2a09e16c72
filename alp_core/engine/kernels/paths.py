"""The Lagrangian bound: each flight has a multiplier, and each lane takes its best path.

A path is a run of landings, each worth cost − multiplier, with neighbours separated. It may repeat
a flight, but not as a → a or a → b → a, and never steps against a known precedence.
"""

from typing import NamedTuple

import numpy as np

from alp_core.engine.kernels.flights import (
    NEVER,
    NOBODY,
)
from alp_core.engine.kernels.jit import helper
from alp_core.problem.arrays import Bools, Floats, Ints

CHUNK = 64  # ticks swept at once, and the padding before each flight's cells
# `Lanes.memory`: how many ticks it lasts; after how many it fades, and into which row; and as bits
# the class that is remembered and the classes which that can hold up.
MEMORY_COLUMNS = LASTS, FADES_AFTER, FADES_INTO, REMEMBERED, HELD_UP = range(5)


class Lanes(NamedTuple):
    """A lane is one runway, or the merged stream of runways that depend on each other.

    A row is what a path remembers at a landing of the one before it. The first rows, one for each
    kind of lane, remember nothing. A way is the follower's runway: the leader's or the other.
    """

    kind: Ints  # of each lane; like runways share one
    first_slot: Ints  # of each lane, and then the number of slots
    example: Ints  # a runway of each kind
    allowed: Bools  # kind × flight
    shortest_gap: Ints  # by kind; above zero
    depth: Ints  # kind × class: a follower at a gap of zero has less
    memories: Ints  # kind × class × (first, end): its other rows, the faintest first
    memory: Ints  # row × class
    lead_in: Ints  # by class: the longest that any memory lasts
    gap: Ints  # row × leader's class × follower's class × way; NOBODY where there is no such way
    then: Ints  # as `gap`: the follower's row


class Onward(NamedTuple):
    """By tick: the best way on from a landing, its first flight, and the best with any other."""

    best: Floats
    flight: Ints
    second: Floats


class Paths(NamedTuple):
    """A flight has cells where it costs less than its multiplier, and a lead-in before them."""

    lanes: Lanes
    multipliers: Floats
    first: Ints  # tick of each flight's first cell
    opens: Ints  # of its first landing
    last: Ints
    cell: Ints  # where that first cell is
    row_of: Ints  # flight × row: that row, or its kind's first where the memory cannot matter
    # By row and cell: the best path that begins with this flight at this tick or later,
    # its second flight, and the best such path with any other second flight.
    best: Floats
    successor: Ints
    second: Floats
    order: Ints  # flights by `first`, those without cells at the end
    latest_so_far: Ints  # the greatest `last` up to each place in `order`
    beyond: Floats  # by kind: the best path that begins at this place in `order` or a later one
    own: Floats  # scratch for one chunk, like the next two
    plain: Onward
    remembering: Onward


def empty_paths(lanes: Lanes, cells: int) -> Paths:
    (kinds, count), rows = lanes.allowed.shape, len(lanes.gap)
    cell, latest_so_far, opens = np.zeros((3, count), dtype=np.int64)
    return Paths(
        lanes=lanes,
        multipliers=np.zeros(count),
        first=np.full(count, NEVER),
        opens=opens,
        last=np.full(count, -NEVER),
        cell=cell,
        row_of=np.tile(np.arange(rows), (count, 1)),
        best=np.empty((rows, cells)),
        successor=np.empty((rows, cells), dtype=np.int64),
        second=np.empty((rows, cells)),
        order=np.arange(count),
        latest_so_far=latest_so_far,
        beyond=np.zeros((kinds, count + 1)),
        own=np.empty(CHUNK),
        plain=Onward(np.empty(CHUNK), np.empty(CHUNK, dtype=np.int64), np.empty(CHUNK)),
        remembering=Onward(np.empty(CHUNK), np.empty(CHUNK, dtype=np.int64), np.empty(CHUNK)),
    )


@helper
def path_value(paths: Paths, row: int, flight: int, ready: int, leader: int) -> float:
    """The best path that begins with `flight` at `ready` or later, and not back to `leader`."""
    if ready > paths.last[flight]:
        return 0.0
    cell = paths.cell[flight] + max(0, ready - paths.first[flight])
    returns = leader != NOBODY and paths.successor[row, cell] == leader
    return paths.second[row, cell] if returns else paths.best[row, cell]
