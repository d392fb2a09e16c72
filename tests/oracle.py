"""Small random cases, and their optima by trying every runway and time. No solver code is used."""

import math
import os
import random
from itertools import product

import numpy as np

from alp_core.problem.instance import Flight, Instance
from alp_core.problem.rules import Closure, Pin, Rules
from alp_core.problem.separation import SeparationMatrix, standard_table


def random_case(seed, flights=(1, 5), with_rules=True):
    """Any matrix, zero gaps and costs, twins, one-point windows, negative times, every rule."""
    rng = random.Random(seed)
    count, runways = rng.randint(*flights), rng.choice([1, 1, 1, 2, 2, 3])
    origin, spread = rng.choice([-20, 0, 1000]), rng.choice([1, 2, 3]) * count // runways + 1
    costs = rng.choice([[1], [1, 2, 3], [0, 1, 5], [0.01, 0.37, 100]])
    rooms = rng.choice([[0, 1, 3], [2, 4, 6], [5, 9]])
    rows = []
    for _ in range(count):
        target = origin + rng.randint(0, spread)
        window = (target - rng.choice(rooms) // 2, target, target + rng.choice(rooms))
        row = (*window, rng.choice(costs), rng.choice(costs))
        rows.append(rng.choice(rows) if rows and rng.random() < 0.2 else row)
    gaps = rng.choice([[1, 2, 3], [0, 1, 4], [1, 1, 6], [2, 3], [0, 0, 2]])
    kinds = rng.choice([1, 2, 3, count])
    kind = [index if kinds == count else rng.randrange(kinds) for index in range(count)]
    table = [[rng.choice(gaps) for _ in range(kinds)] for _ in range(kinds)]
    matrix = SeparationMatrix([[table[a][b] for b in kind] for a in kind])

    def sometimes():
        return with_rules and rng.random() < 0.25

    numbers = range(1, runways + 1)
    permitted = [None] * count
    if sometimes():
        permitted = [tuple(sorted(rng.sample(numbers, rng.randint(1, runways)))) for _ in rows]
    traffic = [
        Flight(str(index + 1), *row, appearance=row[0] - rng.randint(0, 3), runways=allowed)
        for index, (row, allowed) in enumerate(zip(rows, permitted, strict=True))
    ]
    closures, pins = [], []
    for _ in range(rng.randint(1, 2) * sometimes()):
        start = origin + rng.randint(-1, spread)
        closures.append(Closure(rng.choice(numbers), start, start + rng.randint(1, 4)))
    for flight in rng.sample(traffic, min(count, rng.randint(1, 2)) * sometimes()):
        runway = rng.choice(flight.runways or numbers)
        time = rng.randint(flight.earliest, flight.latest)
        pins.append(Pin(flight.id, *rng.choice([(runway, time), (runway, None), (None, time)])))
    cross = rng.choice([1, 2, 4]) * sometimes()
    max_shift = rng.randint(0, 2) if sometimes() else None
    return Instance(traffic, matrix), Rules(runways, cross, max_shift, closures, pins)


def brute_force(instance, rules, most_total_delay=math.inf, cost_of=None):
    """The least cost over all whole-number landing times, or None if nothing fits."""
    flights, cost_of = instance.flights, cost_of or cost_by_the_tick
    slots = [
        sorted((cost_of(flight, time), time, runway) for time, runway in _slots(flight, rules))
        for flight in flights
    ]
    places, runways = range(len(flights)), range(1, rules.runways + 1)
    needed = {
        key: gap_by_the_book(instance, rules, *key)
        for key in product(places, runways, places, runways)
    }
    by_target = sorted(places, key=lambda index: flights[index].target)
    best, chosen = math.inf, []

    def separated(b, time, runway):
        for a, (other_time, other) in enumerate(chosen):
            behind, ahead = needed[a, other, b, runway], needed[b, runway, a, other]
            if other_time - ahead < time < other_time + behind:
                return False
        return True

    def fair():
        landed = sorted(by_target, key=lambda index: chosen[index][0])
        return rules.max_shift is None or all(
            abs(place - by_target.index(index)) <= rules.max_shift
            for place, index in enumerate(landed)
        )

    def place(index, cost):
        nonlocal best
        if index == len(flights):
            delay = sum(
                max(0, time - f.target) for f, (time, _) in zip(flights, chosen, strict=True)
            )
            best = cost if fair() and delay <= most_total_delay else best
            return
        for extra, time, runway in slots[index]:
            if cost + extra >= best:
                break
            if separated(index, time, runway):
                chosen.append((time, runway))
                place(index + 1, cost + extra)
                chosen.pop()

    place(0, 0.0)
    return None if best == math.inf else best


def cost_by_the_tick(flight, time):
    if time < flight.target or not flight.late_steps:
        return max(
            flight.early_cost * (flight.target - time), flight.late_cost * (time - flight.target)
        )
    return sum(
        max([flight.late_cost, *(rate for since, rate in flight.late_steps if since <= late)])
        for late in range(int(time - flight.target))
    )


def gap_by_the_book(instance, rules, a, a_runway, b, b_runway):
    """From flight `a` to flight `b`, read straight off the user's tables."""
    leader, follower, table = instance.flights[a], instance.flights[b], instance.separation
    if isinstance(table, SeparationMatrix):
        wake = table.minima[a][b]
    else:
        labels = (f"{each.operation[:3]} {each.wake}" for each in (leader, follower))
        row, column = (table.classes.index(x if x in table.classes else x[4:]) for x in labels)
        wake = table.minima[row][column]
    operations = f"{leader.operation}_{follower.operation}"
    if a_runway == b_runway:
        limited = rules.rate and operations == "arrival_arrival"
        return max(wake + (rules.buffer or 0), math.ceil(3600 / rules.rate) if limited else 0)
    gaps = [rules.cross_separation]
    for dependency in rules.airport.dependencies if rules.airport else ():
        if set(dependency.runways) == {
            rules.airport.runways[r - 1].name for r in (a_runway, b_runway)
        }:
            gaps.append(getattr(dependency, operations))
    return max(wake if gap == "wake" else gap for gap in gaps)


def _slots(flight, rules):
    pin = next((pin for pin in rules.pins if pin.flight == flight.id), None)
    cap = math.inf if rules.max_delay is None else flight.target + rules.max_delay
    for runway in range(1, rules.runways + 1):
        strip = rules.airport and rules.airport.runways[runway - 1]
        if strip and (
            strip.use[:3] not in ("mix", flight.operation[:3]) or flight.wake in strip.not_for
        ):
            continue
        closures = [c for c in rules.closures if c.runway == runway]
        closures = [c for c in closures if c.operation in (None, flight.operation)]
        for time in range(int(flight.earliest), int(min(flight.latest, cap)) + 1):
            closed = any(c.start <= time < c.end for c in closures)
            as_pinned = pin is None or (pin.runway in (None, runway) and pin.time in (None, time))
            if as_pinned and not closed and runway in (flight.runways or [runway]):
                yield time, runway


def queue_case(seed, flights=(6, 9)):
    """A short rush with real gaps and long windows, where the engine's bound and rules all bite."""
    rng = random.Random(seed)
    count, runways = rng.randint(*flights), rng.choice([1, 1, 2, 3])
    table = standard_table(rng.choice(["classic", "icao"]))
    spread = rng.choice([10, 40, 80]) * count // runways
    early, late = rng.choice([0, 60, 200]), rng.choice([300, 500, 900])
    rates = rng.choice([[1], [0.15, 0.8, 0.85, 2.2], [0, 0.01, 1, 30]])
    traffic = []
    for index in range(count):
        target, rate = rng.randint(0, spread), rng.choice(rates)
        window = (target - early, target, target + late - rng.choice([0, 0, 150]))
        early_rate = rng.choice([rate, rate / 2, rng.choice(rates)])
        permitted = (rng.randint(1, runways),) if rng.random() < 0.05 else None
        wake = rng.choice("HMMML")
        traffic.append(Flight(str(index + 1), *window, early_rate, rate, wake, runways=permitted))
    start = rng.randint(0, spread)
    closures = [Closure(rng.randint(1, runways), start, start + 150)] * (rng.random() < 0.25)
    return Instance(traffic, table), Rules(runways, closures=closures)


def best_over_subsets(instance, rules):
    """The optimum by trying every order at every time, for tables where neighbours suffice."""
    flights, everyone = instance.flights, (1 << len(instance)) - 1
    times = np.arange(min(f.earliest for f in flights), max(f.latest for f in flights) + 1)
    best = {0: 0.0}
    for runway in range(1, rules.runways + 1):
        alone = _one_runway(instance, rules, runway, times)
        best = {
            landed: min(
                best.get(landed ^ part, math.inf) + alone[part] for part in _subsets(landed)
            )
            for landed in range(everyone + 1)
        }
    return None if best[everyone] == math.inf else best[everyone]


def _one_runway(instance, rules, runway, times):
    """The least cost of landing each subset on this runway."""
    costs = np.full((len(instance), len(times)), np.inf)
    for index, flight in enumerate(instance.flights):
        for time, lane in _slots(flight, rules):
            if lane == runway:
                costs[index, int(time - times[0])] = flight.cost_at(time)
    by_last, least = {}, [0.0]
    for landed in range(1, 1 << len(instance)):
        members = [index for index in range(len(instance)) if landed >> index & 1]
        for last in members:
            before = np.full(len(times), np.inf if len(members) > 1 else 0.0)
            for leader in (each for each in members if each != last):
                gap = int(instance.gap_needed(leader, last))
                earlier = by_last[landed ^ 1 << last, leader]
                before[gap:] = np.minimum(before[gap:], earlier[: max(0, len(times) - gap)])
            by_last[landed, last] = np.minimum.accumulate(before + costs[last])
        least.append(min(by_last[landed, last][-1] for last in members))
    return least


def _subsets(bits):
    part = bits
    while part:
        yield part
        part = (part - 1) & bits
    yield 0


def assert_matches(result, optimum):
    if optimum is None:
        assert (result.status, result.cost, result.landings) == ("infeasible", None, ())
    else:
        assert result.status == "optimal"
        assert math.isclose(result.cost, optimum, rel_tol=1e-9, abs_tol=1e-7)
        assert all(
            point.bound is None or point.bound <= optimum + 1e-6 for point in result.progress
        )


def seeds(in_ci, fewest=1):
    """A quarter of them, times ALP_SEEDS: .ci/run sets 4, and 80 is a long hunt."""
    return range(max(fewest, math.ceil(in_ci * int(os.environ.get("ALP_SEEDS", "1")) / 4)))
