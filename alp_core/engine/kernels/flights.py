"""A task as the kernels read it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alp_core.engine.kernels.jit import helper
from alp_core.problem.arrays import Bools, Floats, Ints

Flag = NDArray[np.uint8]  # one byte that another thread sets to stop a kernel

NOBODY = -1
NEVER = 2**60
EARLY, LATE = -1, 1  # the sides of a target


class Ticks(NamedTuple):
    """Both ends included."""

    low: int
    high: int


class Flights(NamedTuple):
    """Sorted by earliest time. Fields not explained here are those of Task and its Gaps."""

    earliest: Ints
    target: Ints
    latest: Ints
    early_cost: Floats
    late_cost: Floats
    bend_at: Ints
    bend_by: Floats
    wake: Ints
    minima: Ints
    tables: Ints
    relation: Ints
    dependent: bool
    takes: Bools  # runway × class: whether any flight of the class may use it
    sure_gap: Ints  # class × class: on whichever runways the two are
    reach: int
    allowed: Bools
    operation: Ints
    closures: Ints
    places: Ints
    kind: Ints  # of each runway; like runways share one
    predecessors: Ints  # a row of bits for each flight: those that land no later than it
    # Of two flights of one `family`, the more `urgent` takes any slot from its `claims_from` on,
    # unless it lands at or after the other's `excused_from`. Otherwise a swap would save cost.
    family: Ints
    urgent: Floats
    claims_from: Ints
    excused_from: Ints
    priced: Bools  # takes part in the bound, which cannot handle a gap of zero
    shortest_gap: int  # between priced flights
    neighbours_suffice: bool  # the runways are independent and the triangle inequality holds


@helper
def cost_at(flights: Flights, flight: int, time: int) -> float:
    late = time - flights.target[flight]
    cost = late * (flights.late_cost[flight] if late > 0 else -flights.early_cost[flight])
    for bend in range(flights.bend_at.shape[1]):
        cost += greater(0.0, flights.bend_by[flight, bend] * (time - flights.bend_at[flight, bend]))
    return cost


@helper
def slope(flights: Flights, flight: int, time: int) -> float:
    """How much more `flight` pays a tick after `time`."""
    late = time >= flights.target[flight]
    rate = flights.late_cost[flight] if late else -flights.early_cost[flight]
    for bend in range(flights.bend_at.shape[1]):
        by = flights.bend_by[flight, bend]
        rate += by if (time >= flights.bend_at[flight, bend]) == (by > 0) else 0.0
    return rate


@helper
def least_gap(
    flights: Flights, leader: int, follower: int, leader_runway: int, follower_runway: int
) -> int:
    """`Gaps.least`."""
    relation = flights.relation[leader_runway, follower_runway]
    return flights.tables[relation, flights.wake[leader], flights.wake[follower]]


@helper
def claimed_from(flights: Flights, leader: int, follower: int) -> int:
    """From this tick on, `leader` can be ahead only if `follower` waits until it is excused."""
    claim = flights.claims_from[follower]
    if (
        flights.family[leader] != flights.family[follower]
        or claim + 1 >= flights.excused_from[leader]
    ):
        return NEVER
    return claim if flights.urgent[follower] > flights.urgent[leader] else NEVER


@helper
def first_open(flights: Flights, flight: int, runway: int, time: int) -> int:
    closures = flights.closures
    for row in range(len(closures)):
        bars = closures[row, 0] == runway and closures[row, 3] == flights.operation[flight]
        if bars and closures[row, 1] < time < closures[row, 2]:
            time = closures[row, 2]
    return time


@helper
def affordable(flights: Flights, flight: int, money: float, side: int) -> int:
    """The furthest tick of its window that `money` pays for, on the EARLY or the LATE side."""
    target = flights.target[flight]
    rate = flights.late_cost[flight] if side == LATE else flights.early_cost[flight]
    end = flights.latest[flight] if side == LATE else flights.earliest[flight]
    end = target + side * _ticks_paid(money, rate, side * (end - target))
    for bend in range(flights.bend_at.shape[1]):
        at, by = flights.bend_at[flight, bend], side * flights.bend_by[flight, bend]
        if by > 0 and side * (end - at) > 0:
            left, rate = max(0.0, money - cost_at(flights, flight, at)), rate + by
            end = at + side * _ticks_paid(left, rate, side * (end - at))
    return end


@helper
def _ticks_paid(money: float, rate: float, most: int) -> int:
    return most if money >= rate * most else int(money / rate)


@helper
def hashed(number: int) -> int:
    mixed = number * 0x2545F4914F6CDD1D
    return (mixed ^ (mixed >> 29)) * 0x3C6EF372FE94F82B


@helper
def has_bit(bits: Ints, flight: int) -> bool:
    return (bits[flight >> 6] >> (flight & 63)) & 1 == 1


@helper
def lesser(one: float, other: float) -> float:
    """`min` without its care for NaN, which keeps loops from being vectorised."""
    return one if one < other else other


@helper
def greater(one: float, other: float) -> float:
    return one if one > other else other
