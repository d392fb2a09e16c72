"""Simulated annealing over the landing order. It honours every rule and needs no time grid.

A state is the order over all runways, a runway for each place, and the time that each flight
wishes for. Each lands at the first separated time not before its wish. Overrun is a steep
penalty, so the walk can start outside the latest times and find its way in.
"""

import math
from typing import NamedTuple

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.flights import Flag, Flights, cost_at, first_open, least_gap, slope
from alp_core.engine.kernels.jit import helper, kernel
from alp_core.problem.arrays import Floats, Ints
from alp_core.solver_model.task import Plan

_STOP_CHECK_MASK = 255


class Cooling(NamedTuple):
    moves: int
    first_heat: float
    last_heat: float
    seed: int


class _State(NamedTuple):
    """All by place in the landing order."""

    flight: Ints
    runway: Ints
    wish: Ints
    time: Ints
    cost: Floats
    fault: Ints  # ticks of overrun, and places beyond the shift limit counted as a gap each


class Scratch(NamedTuple):
    held: _State
    trial: _State
    random: Ints  # just one number


def empty_scratch(count: int) -> Scratch:
    def state() -> _State:
        flight, runway, wish, time, fault = np.zeros((5, count), dtype=np.int64)
        return _State(flight, runway, wish, time, np.zeros(count), fault)

    return Scratch(state(), state(), np.zeros(1, dtype=np.int64))


@kernel
def anneal(
    flights: Flights, order: Ints, plan: Plan, cooling: Cooling, scratch: Scratch, stop: Flag
) -> None:
    """Start from `plan`, whose landing order is `order`, and leave the best one there."""
    (runway, time), (held, trial, random), count = plan, scratch, len(order)
    moves, first_heat, last_heat, seed = cooling
    random[0], penalty = seed, 0.0
    for place in range(count):
        flight = trial.flight[place] = order[place]
        trial.runway[place], trial.wish[place] = (
            runway[flight],
            min(time[flight], flights.target[flight]),
        )
        late_rate = slope(flights, flight, flights.latest[flight])
        penalty += max(flights.early_cost[flight], late_rate) + 1e-6
    penalty *= min(1.0, tuning.QUEUE_FLIGHTS / count)
    _, cost, fault = _retime(flights, trial, held, (0, count), penalty, np.inf)
    _copy(trial, held, 0, count)
    best_fault, best_cost, heat = fault + 1, np.inf, first_heat
    unsaved_from, unsaved_to = 0, count
    for move in range(moves):
        if fault < best_fault or (fault == best_fault and cost < best_cost - 1e-9):
            best_fault, best_cost = fault, cost
            for place in range(unsaved_from, unsaved_to):
                flight = held.flight[place]
                runway[flight], time[flight] = held.runway[place], held.time[place]
            unsaved_from, unsaved_to = count, 0
        if move & _STOP_CHECK_MASK == 0:
            if stop[0]:
                return
            heat = first_heat * (last_heat / first_heat) ** (move / moves)
        begin, end = _change(flights, trial, random)
        tolerated = -heat * math.log((_below(random, 1 << 30) + 1) / (1 << 30))
        end, extra, faults = _retime(flights, trial, held, (begin, end), penalty, tolerated)
        if extra + penalty * faults <= tolerated:
            cost, fault = cost + extra, fault + faults
            unsaved_from, unsaved_to = min(unsaved_from, begin), max(unsaved_to, end)
            _copy(trial, held, begin, end)
        else:
            _copy(held, trial, begin, end)


@helper
def _below(random: Ints, bound: int) -> int:
    random[0] = random[0] * 6364136223846793005 + 1442695040888963407
    return (((random[0] >> 33) & 0x7FFFFFFF) * min(bound, 1 << 31)) >> 31


@helper
def _change(flights: Flights, state: _State, random: Ints) -> tuple[int, int]:
    """Make one random change, and return the places that it touched."""
    count, runways = len(state.flight), len(flights.kind)
    begin, kind = _below(random, count), _below(random, 10)
    end = min(
        count,
        begin + 2 + _below(random, 1 + _below(random, 1 + _below(random, tuning.LONGEST_MOVE))),
    )
    if kind < 2 or end - begin < 2:  # a new wish
        flight = state.flight[begin]
        room = flights.target[flight] - flights.earliest[flight]
        early = room if kind else room >> _below(random, 6)
        state.wish[begin] = flights.target[flight] - min(
            room, max(0, _below(random, 2 * early + 2) - early // 2)
        )
        if kind == 0 and runways > 1:
            state.runway[begin] = _below(random, runways)
        return begin, begin + 1
    if kind < 4:  # two flights trade slots
        _swap(state, begin, end - 1)
        state.runway[begin], state.runway[end - 1] = state.runway[end - 1], state.runway[begin]
    elif kind < 8 or runways == 1:  # one to three flights jump the others
        block = min(end - begin - 1, 1 if kind < 7 else 2 + _below(random, 2))
        middle = begin + block if _below(random, 2) else end - block
        for low, high in ((begin, middle), (middle, end), (begin, end)):
            for step in range((high - low) // 2):
                _swap(state, low + step, high - 1 - step)
        if runways > 1 and _below(random, 2):
            state.runway[end - 1 if middle - begin == block else begin] = _below(random, runways)
    else:  # two runways trade a stretch of their traffic
        one = state.runway[begin]
        two = (one + 1 + _below(random, runways - 1)) % runways
        end = count if kind == 9 and count - begin < 4 * tuning.LONGEST_MOVE else end
        for place in range(begin, end):
            if state.runway[place] in (one, two):
                state.runway[place] = one + two - state.runway[place]
    return begin, end


@helper
def _swap(state: _State, one: int, two: int) -> None:
    state.flight[one], state.flight[two] = state.flight[two], state.flight[one]
    state.runway[one], state.runway[two] = state.runway[two], state.runway[one]
    state.wish[one], state.wish[two] = state.wish[two], state.wish[one]


@helper
def _retime(
    flights: Flights,
    trial: _State,
    held: _State,
    changed: tuple[int, int],
    penalty: float,
    tolerated: float,
) -> tuple[int, float, int]:
    """Land `trial` from the `changed` places until it rejoins `held`, or is hopeless.

    Return the end of what differs, and the change in cost and in faults.
    """
    begin, end = changed
    extra, faults, settled = 0.0, 0, 0
    for place in range(begin, len(trial.flight)):
        flight, runway = trial.flight[place], trial.runway[place]
        if not flights.allowed[flight, runway]:
            return max(end, place), np.inf, 0
        time = trial.wish[place]
        for ahead in range(place - 1, -1, -1):
            if trial.time[ahead] + flights.reach <= time:
                break
            gap = least_gap(flights, trial.flight[ahead], flight, trial.runway[ahead], runway)
            time = max(time, trial.time[ahead] + gap)
        time = first_open(flights, flight, runway, time)
        if place < end or time != held.time[place]:
            settled = max(time, held.time[place]) + flights.reach
        elif time >= settled:
            return place, extra, faults
        shifted = max(0, flights.places[flight, 0] - place, place - flights.places[flight, 1])
        trial.time[place], trial.cost[place] = time, cost_at(flights, flight, time)
        trial.fault[place] = max(0, time - flights.latest[flight]) + shifted * flights.reach
        extra += trial.cost[place] - held.cost[place]
        faults += trial.fault[place] - held.fault[place]
        # Past the change, a queue that has been pushed back seldom wins anything back.
        if (
            place >= end + len(flights.kind)
            and time >= held.time[place]
            and extra + penalty * faults > tolerated
        ):
            return place + 1, np.inf, 0
    return len(trial.flight), extra, faults


@helper
def _copy(source: _State, into: _State, begin: int, end: int) -> None:
    for place in range(begin, end):
        into.flight[place], into.runway[place] = source.flight[place], source.runway[place]
        into.wish[place], into.time[place] = source.wish[place], source.time[place]
        into.cost[place], into.fault[place] = source.cost[place], source.fault[place]
