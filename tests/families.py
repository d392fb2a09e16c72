"""Random cases aimed at where proofs go wrong, and time run backwards. Costs are whole numbers."""

import random
from dataclasses import replace

import numpy as np

from alp_core import Closure, Flight, Instance, Pin, SeparationMatrix
from alp_core.problem.rules import Rules


def _traffic(rows, gap_between):
    flights = [Flight(f"F{number}", *row) for number, row in enumerate(rows)]
    places = range(len(rows))
    return Instance(
        flights, SeparationMatrix([[gap_between(a, b) for b in places] for a in places])
    )


def ties(seed):
    """More runways than gaps are long, so that most best plans land several flights at once."""
    rng = random.Random(seed)
    runways, count, rows = rng.randint(2, 3), rng.randint(4, 6), []
    for _ in range(count):
        target = rng.randint(0, 2)
        window = (target - rng.randint(0, 1), target, target + rng.randint(0, 4))
        rows.append((*window, rng.randint(0, 3), rng.randint(1, 5)))
    kind = [rng.random() < 0.2 for _ in rows]
    table = [[rng.randint(1, 3) for _ in range(2)] for _ in range(2)]
    shift = rng.choice([None, None, None, 1, 2])
    return _traffic(rows, lambda a, b: table[kind[a]][kind[b]]), Rules(runways, max_shift=shift)


def reopening(seed):
    """Every runway opens at 4, the last chance of some flights and the target of others."""
    rng = random.Random(seed)
    runways, gap = rng.choice([2, 3, 3]), rng.randint(1, 2)
    ends = [(rng.randint(1, 3), 4), (rng.randint(1, 3), 8), (4, 8)]
    ends += rng.choices(ends, k=runways + rng.randint(0, 1) - 3) if runways > 2 else []
    rows = [(0, target, latest, 1, rng.randint(1, 20)) for target, latest in ends]
    closures = [Closure(runway + 1, 0, 4) for runway in range(runways)]
    return _traffic(rows, lambda *_: gap), Rules(runways, closures=closures)


def lopsided(seed):
    """One or two flights cost up to a billion times what the others do, on time or not."""
    rng = random.Random(seed)
    gap, rows = rng.randint(2, 4), []
    for number in range(rng.randint(4, 5)):
        dear = number < rng.randint(1, 2)
        rates = [rng.randint(1, 3) if not dear else 10 ** rng.randint(6, 9) for _ in range(2)]
        target = rng.choice([0, -30]) if dear else rng.randint(0, 2 * gap)
        rows.append(
            (target - rng.randint(0, 2), target, target + rng.randint(gap, 3 * gap), *rates)
        )
    return _traffic(rows, lambda *_: gap), Rules(rng.choice([1, 1, 2]), rng.choice([0, 0, 1]))


FAMILIES = {"ties": ties, "reopening": reopening, "lopsided": lopsided}


def reversed_in_time(instance, rules):
    """The same optimum, but every rule of the engine meets it from the other side."""
    flights = [
        replace(
            flight,
            earliest=-flight.latest,
            target=-flight.target,
            latest=-flight.earliest,
            early_cost=flight.late_cost,
            late_cost=flight.early_cost,
            appearance=None,
        )
        for flight in reversed(instance.flights)  # so that equal targets change places too
    ]
    matrix = SeparationMatrix(np.flip(instance.separation.minima).T)
    closures = [Closure(shut.runway, 1 - shut.end, 1 - shut.start) for shut in rules.closures]
    pins = [Pin(pin.flight, pin.runway, pin.time and -pin.time) for pin in rules.pins]
    return Instance(flights, matrix), replace(rules, closures=closures, pins=pins)
