"""Ten flights under random rules, beside F5 on CP-SAT."""

import random
from statistics import median

from alp_core import Closure, Flight, Instance, Pin, SeparationTable
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from benchmarks.measure import header, row, verdict

_FLIGHTS = 10
_CASES = 500
_BASELINE_CASES = 25
_SECONDS = 2.0
# How far apart the targets lie, in gaps for each flight on each runway.
_SPREADS = {"A busy spell": (0.4, 1.5), "All at nearly one time": (0.0, 0.2)}


def ten_flights(seed: int, spread: tuple[float, float]) -> tuple[Instance, Rules]:
    rng = random.Random(seed)
    runways, gap = rng.choice([1, 2, 2, 3, 3, 4, 6]), rng.choice([6, 90, 90_000])
    classes = [str(number) for number in range(rng.choice([1, 3, 3, _FLIGHTS]))]
    low, high = rng.choice([(2 * gap // 3, 4 * gap // 3), (0, 2 * gap)])
    table = tuple(tuple(rng.randint(low, high) for _ in classes) for _ in classes)
    span = round(rng.uniform(*spread) * _FLIGHTS * gap / runways)
    early, late, dear = rng.choice([0, 1, 20]), rng.choice([3, 20]), rng.choice([1, 1, 10_000])
    flights = []
    for number in range(_FLIGHTS):
        target, scale = rng.randint(0, span), dear if rng.random() < 0.2 else 1
        early_cost, late_cost = (scale * rng.randint(100, 300) / 100 for _ in range(2))
        window = (target - early * gap, target, target + late * gap)
        flights.append(Flight(str(number), *window, early_cost, late_cost, rng.choice(classes)))
    starts = [rng.randint(0, span) for _ in range(rng.choice([0, 0, 1, 3]))]
    rules = Rules(
        runways,
        cross_separation=rng.choice([0, rng.randint(1, gap // runways), rng.randint(1, gap)]),
        max_shift=rng.choice([None, None, None, 2, 4]),
        closures=tuple(Closure(rng.randint(1, runways), at, at + 2 * gap) for at in starts),
        pins=(Pin("0", time=flights[0].target),) * (rng.random() < 0.2),
    )
    return Instance(tuple(flights), SeparationTable("random", tuple(classes), table)), rules


def few_flights() -> None:
    solve_with(*ten_flights(0, (0.0, 0.0)), Settings())  # loads the kernels
    header("Ten flights", "Method", "Cases", "Proven in 2 s", "Median s", "Slowest s")
    met = []
    for name, spread in _SPREADS.items():
        for label, settings, count in (
            ("Auto", Settings(), _CASES),
            ("F5 as published", Settings("f5", None, _SECONDS, strengthen=False), _BASELINE_CASES),
        ):
            results = [solve_with(*ten_flights(seed, spread), settings) for seed in range(count)]
            seconds = [result.seconds for result in results]
            proven = [
                result.status in ("optimal", "infeasible") and result.seconds <= _SECONDS
                for result in results
            ]
            row((name, label, count, sum(proven), f"{median(seconds):.3f}", max(seconds)))
            met += proven * (label == "Auto")
    verdict("ten flights proven in 2 s, whatever their rules", met)
