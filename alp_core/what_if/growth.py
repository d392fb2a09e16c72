"""Runways against demand growth."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from alp_core.analysis.measures import Measures, measure, typical_gap
from alp_core.problem.clock import plain_number
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.problem.separation import SeparationMatrix
from alp_core.problem.settings import Settings
from alp_core.what_if.sweep import solve_on

_SPREAD_IN_GAPS = 10


@dataclass(frozen=True)
class GrowthCell:
    percent: int
    runways: int
    flights: int
    status: str
    cost: float | None
    measures: Measures | None


def grown(instance: Instance, percent: float, seed: int) -> Instance:
    """The traffic with `percent` more flights, so that its peaks and fleet mix stay as they are.

    Each new flight copies a random one, moved by up to ten typical gaps either way. With one seed,
    a higher `percent` adds to the flights that a lower one has.
    """
    rng = random.Random(seed)
    spread = max(1, round(_SPREAD_IN_GAPS * typical_gap(instance)))
    flights, originals, taken = (
        list(instance.flights),
        list(range(len(instance))),
        set(instance.index_of),
    )
    for number in range(1, round(len(instance) * percent / 100) + 1):
        original, shift = rng.randrange(len(instance)), rng.randint(-spread, spread)
        model, name = instance.flights[original], f"NEW{number}"
        while name in taken:
            name += "+"
        times: dict[str, Any] = {
            field: plain_number(time + shift)
            for field in ("earliest", "target", "latest", "appearance")
            if (time := getattr(model, field)) is not None
        }
        flights.append(replace(model, id=name, **times))
        originals.append(original)
    separation = instance.separation
    if isinstance(separation, SeparationMatrix):
        SeparationMatrix.require_size(len(flights))
        class_of, minima = instance.separation_classes
        separation = SeparationMatrix(minima[np.ix_(class_of[originals], class_of[originals])])
    return Instance(tuple(flights), separation, instance.clock)


def growth_grid(
    instance: Instance,
    rules: Rules,
    settings: Settings,
    counts: Sequence[int],
    percents: Sequence[int],
    stop: Callable[[], bool] = lambda: False,
) -> Iterator[GrowthCell]:
    """The most runways come first: those cells are the quickest."""
    days = {percent: grown(instance, percent, settings.seed) for percent in percents}
    for runways in sorted(counts, reverse=True):
        for percent, day in days.items():
            result = solve_on(runways, day, rules, settings, stop)
            if stop():
                return
            measures = measure(result.schedule) if result.schedule else None
            yield GrowthCell(percent, runways, len(day), result.status, result.cost, measures)
