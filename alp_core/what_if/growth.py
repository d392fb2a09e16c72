"""Runways against demand growth."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any

import numpy as np

from alp_core.analysis.measures import Measures, measure, typical_gap
from alp_core.analysis.wording import counted
from alp_core.problem.clock import plain_number
from alp_core.problem.instance import Instance
from alp_core.problem.scenario import Scenario
from alp_core.problem.separation import SeparationMatrix
from alp_core.what_if.threshold import Threshold, keeping
from alp_core.what_if.variant import on_count

_SPREAD_IN_GAPS = 10


@dataclass(frozen=True)
class GrowthCell:
    percent: int
    runways: int
    flights: int
    status: str
    cost: float | None
    measures: Measures | None
    threshold: Threshold
    meets_delay: bool | None  # whether any plan keeps `threshold`; False means proven
    extra_cost: float | None  # of keeping it


def grown(instance: Instance, percent: float, seed: int) -> Instance:
    """The traffic with `percent` more flights, so that its peaks and fleet mix stay as they are.

    Each new flight copies a random one in all but its name, moved by up to ten typical gaps either
    way. With one seed, a higher `percent` adds to the flights that a lower one has.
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
    return Instance(tuple(flights), separation, instance.clock, freeze=instance.freeze)


def growth_grid(
    asked: Scenario,
    counts: Sequence[int],
    percents: Sequence[int],
    threshold: Threshold,
    stop: Callable[[], bool] = lambda: False,
) -> Iterator[GrowthCell]:
    """The most runways come first: those cells are the quickest."""
    days = {percent: grown(asked.instance, percent, asked.settings.seed) for percent in percents}
    for runways in sorted(counts, reverse=True):
        for percent, day in days.items():
            cell = on_count(replace(asked, instance=day), runways)
            result = cell.solve(stop)
            answer = keeping(threshold, cell.asked, result, stop=stop)
            if stop():
                return
            yield GrowthCell(
                percent,
                runways,
                len(day),
                result.status,
                result.cost,
                measure(result.schedule) if result.schedule else None,
                threshold,
                answer.possible,
                answer.extra_cost(result),
            )


def room_to_grow(cells: Sequence[GrowthCell], clock: bool) -> str:
    """A sentence: how much more traffic each number of runways can take within the threshold."""
    clauses = []
    for runways in sorted({cell.runways for cell in cells}):
        row = [cell for cell in cells if cell.runways == runways]
        most = max((cell.percent for cell in row if cell.meets_delay), default=-1)
        beyond = min(
            (cell for cell in row if cell.percent > most), key=attrgetter("percent"), default=None
        )
        name = counted(runways, "runway")
        if beyond is None:
            clauses.append(f"{name} can, even with +{most}%")
            break
        if most < 0:
            able = "cannot, even" if beyond.meets_delay is False else "may not, even"
            traffic = f"+{beyond.percent}%" if beyond.percent else "today's traffic"
            clauses.append(f"{name} {able} with {traffic}")
        else:
            unable = "not" if beyond.meets_delay is False else "it is not known"
            clauses.append(f"{name} can with +{most}%, but {unable} with +{beyond.percent}%")
    return f"Keeping {cells[0].threshold.words(clock)}: {'; '.join(clauses)}."
