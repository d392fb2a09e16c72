"""What a node of the branch and bound branches on: a rule that its times break, or a runway.

Each rule is a choice of two arcs, of which a best plan keeps at least one. Penalties only choose
among the rules and order the children; none but an impossible one prunes.
"""

from typing import NamedTuple

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.flights import NEVER, NOBODY, Flights, first_open, least_gap, slope
from alp_core.engine.kernels.jit import helper
from alp_core.engine.kernels.tension import Arc, Timings
from alp_core.problem.arrays import Floats, Ints

_IMPOSSIBLE = 1e200  # as a penalty; finite, so that sums stay numbers
_TIE_BREAK = 1e-9  # the penalty of a tick that costs nothing


class Node(NamedTuple):
    timings: Timings
    row: int  # of `timings`
    runways: Ints  # a bit for each runway that a flight may still take
    arcs: Ints  # a row for each of two children
    penalty: Floats  # of each child, a guess at its extra cost; infinite once it has been tried


@helper
def branch(flights: Flights, node: Node, order_first: bool, scratch: Floats) -> tuple[bool, int]:
    """Give `node` its children, unless it is a valid plan. Say whose runway they decide, if any.

    With `order_first`, no runway is chosen while two flights clash on any.
    """
    for child in range(len(node.penalty)):
        node.penalty[child] = np.inf
    if _on_closure(flights, node):
        return True, NOBODY
    score, on_known_runways = _on_clash(flights, node)
    if score >= _IMPOSSIBLE or _on_urgency(flights, node, True) or on_known_runways:
        return True, NOBODY
    if _on_place(flights, node) or _on_urgency(flights, node, False):
        return True, NOBODY
    if order_first and score >= 0:
        return True, NOBODY
    flight = _on_runway(flights, node, score, scratch)
    return flight != NOBODY or score >= 0, flight


@helper
def most_promising(penalty: Floats) -> int:
    best, least = NOBODY, np.inf
    for child in range(len(penalty)):
        if penalty[child] < least:
            best, least = child, penalty[child]
    return best


@helper
def chosen_arc(arcs: Ints, child: int) -> Arc:
    return Arc(arcs[child, 0], arcs[child, 1], arcs[child, 2])


@helper
def _either(flights: Flights, node: Node, one: Arc, other: Arc) -> None:
    for child, arc in enumerate((one, other)):
        node.arcs[child, 0], node.arcs[child, 1], node.arcs[child, 2] = arc
        penalty = _penalty(flights, node, arc)
        node.penalty[child] = penalty if penalty < _IMPOSSIBLE else np.inf


@helper
def _penalty(flights: Flights, node: Node, arc: Arc) -> float:
    """What the two flights would pay to open `arc` if they were alone and on target."""
    (leader, follower, gap), origin = arc, len(flights.target)
    time, decided = node.timings.time[node.row], node.timings.gap[node.row]
    short = gap - (time[follower] - time[leader])
    early_room = time[leader] - decided[origin, leader] if leader < origin else 0
    late_room = -decided[follower, origin] - time[follower] if follower < origin else 0
    if decided[follower, leader] + gap > 0 or early_room + late_room < short:
        return _IMPOSSIBLE
    early = flights.early_cost[leader] if leader < origin else 0.0
    late = flights.late_cost[follower] if follower < origin else 0.0
    earlier = min(short, early_room) if early < late else max(0, short - late_room)
    return earlier * early + (short - earlier) * late + _TIE_BREAK * short


@helper
def _on_closure(flights: Flights, node: Node) -> bool:
    """A flight that finds all its runways closed lands before one closes or after one reopens."""
    time, closures, origin = node.timings.time[node.row], flights.closures, len(flights.target)
    for flight in range(origin if len(closures) else 0):
        still_open, last_open, reopens = node.runways[flight], -NEVER, NEVER
        for row in range(len(closures)):
            runway, since, until = 1 << closures[row, 0], closures[row, 1], closures[row, 2]
            bars = still_open & runway and closures[row, 3] == flights.operation[flight]
            if bars and since < time[flight] < until:
                still_open -= runway
                last_open, reopens = max(last_open, since), min(reopens, until)
        if still_open == 0:
            _either(flights, node, Arc(flight, origin, -last_open), Arc(origin, flight, reopens))
            return True
    return False


@helper
def _on_clash(flights: Flights, node: Node) -> tuple[float, bool]:
    """Of two flights that are too close on any runways left to them, one must lead.

    Return the worst pair's score, negative for none, and whether both its runways are known.
    """
    time, runways = node.timings.time[node.row], node.runways
    worst, on_known_runways = -1.0, False
    forward = backward = Arc(0, 0, 0)
    for one in range(len(runways)):
        for other in range(one + 1, len(runways)):
            ahead = Arc(one, other, _sure_gap(flights, runways, one, other))
            if time[other] - time[one] >= ahead.gap:
                continue
            behind = Arc(other, one, _sure_gap(flights, runways, other, one))
            if time[one] - time[other] >= behind.gap:
                continue
            first, second = _penalty(flights, node, ahead), _penalty(flights, node, behind)
            cheaper, dearer = min(first, second), max(first, second)
            counted = min(dearer, tuning.DEARER_CHILD_CAP * cheaper)
            score = cheaper + tuning.DEARER_CHILD_WEIGHT * counted
            score += _IMPOSSIBLE * (dearer >= _IMPOSSIBLE)  # it leaves no choice, so it goes first
            if score > worst:
                worst, forward, backward = score, ahead, behind
                on_known_runways = _is_single(runways[one]) and _is_single(runways[other])
    if worst >= 0:
        _either(flights, node, forward, backward)
    return worst, on_known_runways


@helper
def _sure_gap(flights: Flights, runways: Ints, leader: int, follower: int) -> int:
    """The least gap on any runways that the two may still take."""
    same = runways[leader] == runways[follower] and _is_single(runways[leader])
    if same or not flights.dependent:
        return flights.minima[flights.wake[leader], flights.wake[follower]] * same
    gap = NEVER
    for ahead in range(len(flights.kind)):
        for behind in range(len(flights.kind) * (runways[leader] >> ahead & 1)):
            if runways[follower] >> behind & 1:
                gap = min(gap, least_gap(flights, leader, follower, ahead, behind))
    return gap


@helper
def _on_urgency(flights: Flights, node: Node, decided_only: bool) -> bool:
    """Like flights that would save by trading slots: they trade, or one crosses a target."""
    time, origin, target = node.timings.time[node.row], len(flights.target), flights.target
    for leader in range(origin):
        for follower in range(origin):
            if (
                flights.family[leader] != flights.family[follower]
                or time[leader] >= time[follower]
                or (decided_only and node.timings.gap[node.row, leader, follower] <= 0)
            ):
                continue
            # The one's least rate on that side must be above the other's steepest there.
            last, first = flights.latest[follower], flights.earliest[leader]
            if (
                time[leader] >= target[follower]
                and last <= flights.latest[leader]
                and slope(flights, follower, target[follower]) > slope(flights, leader, last)
            ):
                escape = Arc(leader, origin, 1 - target[follower])
            elif (
                time[follower] <= target[leader]
                and first >= flights.earliest[follower]
                and slope(flights, leader, target[leader] - 1) < slope(flights, follower, first - 1)
            ):
                escape = Arc(origin, follower, 1 + target[leader])
            else:
                continue
            _either(flights, node, Arc(follower, leader, 0), escape)
            return True
    return False


@helper
def _on_place(flights: Flights, node: Node) -> bool:
    """A flight that is out of its places must pass one on that side, if it still can."""
    time, decided = node.timings.time[node.row], node.timings.gap[node.row]
    count = len(flights.target)
    for flight in range(count):
        first, last, place = flights.places[flight, 0], flights.places[flight, 1], 0
        if first <= 0 and last >= count - 1:
            continue
        for other in range(count):
            place += time[flight] - time[other] >= (other >= flight)  # ties go by target order
        if first <= place <= last:
            continue
        nearest, node.penalty[0], node.penalty[1] = NEVER, np.inf, np.inf
        for other in range(count):
            leader, follower = (other, flight) if place > last else (flight, other)
            kept = Arc(leader, follower, int(leader >= follower))
            apart = time[follower] - time[leader]
            if decided[leader, follower] < kept.gap <= apart < nearest:
                nearest = apart
                _either(flights, node, Arc(follower, leader, 1 - kept.gap), kept)
        return True
    return False


@helper
def _on_runway(flights: Flights, node: Node, rival: float, penalty: Floats) -> int:
    """The flight that is hardest to fit on any runway, if it scores above `rival`."""
    time, runways, chosen = node.timings.time[node.row], node.runways, NOBODY
    distinct = _distinct_runways(flights, runways)
    for flight in range(len(runways)):
        if _is_single(runways[flight]):
            continue
        for runway in range(len(penalty)):
            wait = first_open(flights, flight, runway, time[flight]) - time[flight]
            possible = (runways[flight] & distinct) >> runway & 1
            penalty[runway] = wait * flights.late_cost[flight] if possible else np.inf
        crowding = 0.0
        for other in range(len(runways)):
            if other == flight:
                continue
            together = _clash_penalty(flights, node, (flight, other), (0, 0))
            crowding += together
            if _is_single(runways[other]):
                taken = lowest_runway(runways[other])
                for runway in range(len(penalty)):
                    if runway == taken:
                        penalty[runway] += together
                    elif flights.dependent and penalty[runway] < np.inf:
                        pair = (flight, other)
                        penalty[runway] += _clash_penalty(flights, node, pair, (runway, taken))
        score = penalty[most_promising(penalty)] + tuning.CROWDING_WEIGHT * crowding
        if score > rival:
            rival, chosen = score, flight
            for runway in range(len(penalty)):
                node.penalty[runway] = penalty[runway]
    return chosen


@helper
def _distinct_runways(flights: Flights, runways: Ints) -> int:
    """Bits for the runways in use and, of like ones that are still empty, the first."""
    distinct = kinds = 0
    for bits in runways:
        distinct |= bits if _is_single(bits) else 0
    for runway in range(len(flights.kind)):
        if not (distinct >> runway & 1 or kinds >> flights.kind[runway] & 1):
            distinct, kinds = distinct | 1 << runway, kinds | 1 << flights.kind[runway]
    return distinct


@helper
def _clash_penalty(
    flights: Flights, node: Node, pair: tuple[int, int], runways: tuple[int, int]
) -> float:
    one, other = pair
    ahead = Arc(one, other, least_gap(flights, one, other, runways[0], runways[1]))
    behind = Arc(other, one, least_gap(flights, other, one, runways[1], runways[0]))
    later_by = node.timings.time[node.row, other] - node.timings.time[node.row, one]
    if not -behind.gap < later_by < ahead.gap:
        return 0.0
    return min(_penalty(flights, node, ahead), _penalty(flights, node, behind))


@helper
def lowest_runway(bits: int) -> int:
    runway = 0
    while not bits >> runway & 1:
        runway += 1
    return runway


@helper
def _is_single(bits: int) -> bool:
    return bits & (bits - 1) == 0
