"""Helpers see the same tuples as their kernel, however those are passed."""

from typing import NamedTuple

import numba
import numpy as np

from alp_core.engine.kernels.jit import helper


class Queue(NamedTuple):
    times: np.ndarray
    costs: np.ndarray
    gap: int
    open: bool
    rate: float


class Airport(NamedTuple):
    number: int
    first: Queue
    others: tuple[Queue, Queue]
    totals: np.ndarray
    scale: float


class Visit(NamedTuple):
    place: int
    queue: Queue
    times: np.ndarray
    extra: int
    scale: float


@helper
def _delay(visit):
    queue = visit.queue
    visit.times[visit.place] += (queue.gap + visit.extra) * queue.open
    return queue.costs[visit.place] * queue.rate * visit.scale


@helper
def _delay_all(airport, pair):
    one, other = airport.others
    for place, queue in enumerate((airport.first, one, other, *pair)):
        visit = Visit(place % 3, queue, queue.times, airport.number, airport.scale)
        airport.totals[place] += _delay(visit)


def delay_twice(airport):
    one, other = airport.others
    for _ in range(2):
        _delay_all(airport, (one, airport.first))
        one, other = other, one


def airport():
    first, *others = (
        Queue(np.arange(3) * gap, np.arange(3.0) + gap, gap, gap != 3, gap / 4) for gap in (2, 3, 5)
    )
    return Airport(7, first, tuple(others), np.zeros(5), 1.5)


def test_nested_tuples_give_what_plain_python_gives():
    plain, compiled = airport(), airport()
    delay_twice(plain)
    numba.njit(delay_twice, _nrt=False)(compiled)
    assert plain.totals.all()
    np.testing.assert_equal(tuple(compiled), tuple(plain))
