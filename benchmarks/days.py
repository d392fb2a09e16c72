"""Whole days on real layouts, and runways that are full or overfull."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from alp_core import Instance, read_airport
from alp_core.analysis.measures import typical_gap
from alp_core.sources.generator import Demand, generate
from benchmarks.baseline import textbook_cp_sat
from benchmarks.measure import COLUMNS, DATA, header, measure, row

_SECONDS = 10
_HOURS = 16
_SEEDS = (201, 202, 203, 204)  # the engine is tuned on none of these


class Work(NamedTuple):
    name: str
    day: Callable[[int], Instance]
    runways: int
    options: dict[str, Any]


def _steady(rate: int, departures: float, seed: int) -> Instance:
    return generate(Demand(_HOURS * rate, seed, rate, departures=departures))


def _loaded(runways: int, load: float, peaks: int, seed: int) -> Instance:
    """350 flights. `load` is demand over what the runways could take in random order."""
    capacity = runways * 3_600 / typical_gap(generate(Demand(350, seed)))
    return generate(Demand(350, seed, load * capacity, peaks))


def _works() -> list[Work]:
    staggered, euro = {"airport": read_airport("staggered")}, {"costs": "euro"}
    frankfurt = {"airport": read_airport(DATA / "mixed" / "airports" / "fra.toml")}
    return [
        Work("Landings, two staggered runways", partial(_steady, 62, 0), 2, staggered),
        Work("Mixed, one runway", partial(_steady, 43, 0.5), 1, euro),
        Work("Mixed, two runways", partial(_steady, 84, 0.5), 2, euro),
        Work("Mixed, two staggered", partial(_steady, 80, 0.5), 2, staggered | euro),
        Work("Mixed, Frankfurt's four", partial(_steady, 110, 0.5), 4, frankfurt | euro),
        Work("Landings, two runways, shift limit 3", partial(_steady, 70, 0), 2, {"max_shift": 3}),
        *(Work(f"{r} runways, 100 % loaded", partial(_loaded, r, 1.0, 0), r, {}) for r in (2, 3)),
        *(Work(f"{r} runways, peak of 115 %", partial(_loaded, r, 0.85, 1), r, {}) for r in (2, 3)),
    ]


def whole_days() -> None:
    header("Work", "Seed", "Flights", *COLUMNS)
    firsts = []
    for work in _works():
        for seed in _SEEDS:
            day = work.day(seed)
            run = measure(day, work.runways, time_limit=_SECONDS, **work.options)
            row((work.name, seed, len(day), *run.cells))
            firsts += [(work, day, run)] * (seed == _SEEDS[0])
    header("Work", "Our cost", "The baseline's", "Its cost over ours", "Its bound")
    for work, day, run in firsts:
        cost, bound = textbook_cp_sat(day, work.runways, _SECONDS, **work.options)
        row((work.name, run.cost, cost, cost and run.cost and cost / run.cost, bound))
