"""The cheapest times under a growing set of least gaps: a minimum-cost tension problem.

Its dual is a flow, the force with which each tight gap holds two flights apart. A new gap is
opened by pushing flow round it along shortest paths, so the work does not depend on the grid.
"""

from typing import NamedTuple

import numpy as np

from alp_core.engine.kernels.flights import NEVER, NOBODY, Flights, cost_at
from alp_core.engine.kernels.jit import helper
from alp_core.problem.arrays import Floats, Ints

_HOPS = 32  # a distance counts ticks and then arcs, or lopsided costs could make flow see-saw
_DISTANCE, _PREVIOUS, _ARC = range(3)  # the rows of `Timings.scratch`
_GAP, _FLOW, _RATE = range(3)  # the kinds of arc; _RATE + k is that of a flight's k-th corner


class Arc(NamedTuple):
    """`follower` lands at least `gap` after `leader`. Either may be the origin, at tick 0."""

    leader: int
    follower: int
    gap: int


class Timings(NamedTuple):
    """A solved problem in each row. The last node of each is the origin."""

    time: Ints
    cost: Floats
    gap: Ints  # leader by row; −NEVER for none
    flow: Floats
    corner: Ints  # flight × corner: its target, and then its bends
    late_room: Floats  # how much more force a flight takes before it moves past each corner
    early_room: Floats
    scratch: Ints


def on_target(flights: Flights, rows: int) -> Timings:
    """Row 0 holds only the windows."""
    count, corner = len(flights.target), np.column_stack([flights.target, flights.bend_at])
    timings = Timings(
        time=np.zeros((rows, count + 1), dtype=np.int64),
        cost=np.zeros(rows),
        gap=np.empty((rows, count + 1, count + 1), dtype=np.int64),
        flow=np.zeros((rows, count + 1, count + 1)),
        corner=corner,
        late_room=np.empty((rows, *corner.shape)),
        early_room=np.empty((rows, *corner.shape)),
        scratch=np.empty((3, count + 1), dtype=np.int64),
    )
    timings.time[0, :count], timings.gap[0] = flights.target, -NEVER
    timings.gap[0, count, :count], timings.gap[0, :count, count] = flights.earliest, -flights.latest
    timings.late_room[0] = np.column_stack([flights.late_cost, np.maximum(flights.bend_by, 0)])
    timings.early_room[0] = np.column_stack([flights.early_cost, np.maximum(-flights.bend_by, 0)])
    return timings


@helper
def copy_down(timings: Timings, row: int) -> None:
    nodes = timings.time.shape[1]
    timings.cost[row + 1] = timings.cost[row]
    for one in range(nodes):
        timings.time[row + 1, one] = timings.time[row, one]
        for other in range(nodes):
            timings.gap[row + 1, one, other] = timings.gap[row, one, other]
            timings.flow[row + 1, one, other] = timings.flow[row, one, other]
    for flight in range(nodes - 1):
        for corner in range(timings.corner.shape[1]):
            timings.late_room[row + 1, flight, corner] = timings.late_room[row, flight, corner]
            timings.early_room[row + 1, flight, corner] = timings.early_room[row, flight, corner]


@helper
def require(flights: Flights, timings: Timings, row: int, arc: Arc, ceiling: float) -> bool:
    """Add `arc` and solve again. False if nothing fits, or nothing costs at most `ceiling`."""
    leader, follower, gap = arc
    time, distance, origin = timings.time[row], timings.scratch[_DISTANCE], len(flights.target)
    timings.gap[row, leader, follower] = max(gap, timings.gap[row, leader, follower])
    short = gap - (time[follower] - time[leader])
    while short > 0:
        _shortest_paths(flights, timings, row, arc, short)
        opened = min(short, distance[leader] // _HOPS)
        drift, cost = max(0, opened - distance[origin] // _HOPS), 0.0
        for flight in range(origin):
            time[flight] += max(0, opened - distance[flight] // _HOPS) - drift
            cost += cost_at(flights, flight, time[flight])
        timings.cost[row], short = cost, short - opened
        if short > 0 and not _push(timings, row, arc):
            return False
        # Each tick still to open costs at least the force that now holds the gap.
        if cost + short * timings.flow[row, leader, follower] > ceiling:
            return False
    return True


@helper
def _shortest_paths(flights: Flights, timings: Timings, row: int, arc: Arc, most: int) -> None:
    """Dijkstra from the follower, over the slack of every arc that can take flow."""
    time, gap, flow = timings.time[row], timings.gap[row], timings.flow[row]
    scratch, origin = timings.scratch, len(flights.target)
    for node in range(origin + 1):
        scratch[_DISTANCE, node] = most * _HOPS
    scratch[_DISTANCE, arc.follower], node, settled = 0, arc.follower, 0
    while node not in (NOBODY, arc.leader):
        settled |= 1 << node
        nearest, least = NOBODY, most * _HOPS
        for other in range(origin + 1):
            if settled >> other & 1:
                continue
            slack, kind = min(most, time[other] - time[node] - gap[node, other]), _GAP
            own = node == arc.follower and other == arc.leader
            if slack > 0 and flow[other, node] > 0 and not own:
                slack, kind = 0, _FLOW
            elif node == origin or other == origin:
                flight, side = (node, 1) if other == origin else (other, -1)
                room = timings.late_room if other == origin else timings.early_room
                for corner in range(timings.corner.shape[1]):
                    to_corner = side * (timings.corner[flight, corner] - time[flight])
                    if room[row, flight, corner] > 0 and to_corner < slack:
                        slack, kind = to_corner, _RATE + corner
            distance = scratch[_DISTANCE, node] + slack * _HOPS + 1
            if distance < scratch[_DISTANCE, other]:
                scratch[_DISTANCE, other], scratch[_PREVIOUS, other] = distance, node
                scratch[_ARC, other] = kind
            if scratch[_DISTANCE, other] < least:
                nearest, least = other, scratch[_DISTANCE, other]
        node = nearest


@helper
def _push(timings: Timings, row: int, arc: Arc) -> bool:
    """As much flow as the shortest path takes. False if it takes any: a cycle of gaps."""
    previous, kinds = timings.scratch[_PREVIOUS], timings.scratch[_ARC]
    flow, late, early = timings.flow[row], timings.late_room[row], timings.early_room[row]
    amount, head, origin = np.inf, arc.leader, len(late)
    while head != arc.follower:
        tail, corner = previous[head], kinds[head] - _RATE
        if kinds[head] == _FLOW:
            amount = min(amount, flow[head, tail])
        elif corner >= 0:
            amount = min(amount, late[tail, corner] if head == origin else early[head, corner])
        head = tail
    if amount == np.inf:
        return False
    flow[arc.leader, arc.follower] += amount
    head = arc.leader
    while head != arc.follower:
        tail, corner = previous[head], kinds[head] - _RATE
        if kinds[head] == _GAP:
            flow[tail, head] += amount
        elif kinds[head] == _FLOW:
            flow[head, tail] -= amount
        else:
            flight, later = (tail, amount) if head == origin else (head, -amount)
            late[flight, corner] -= later
            early[flight, corner] += later
        head = tail
    return True
