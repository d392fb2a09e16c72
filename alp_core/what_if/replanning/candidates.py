"""What is compared: counts of runways, layouts, or horizons and freezes."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from statistics import median

from alp_core.analysis.measures import typical_gap
from alp_core.live.question import freeze_of
from alp_core.problem.airport import Airport
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.what_if.replanning.record import Row
from alp_core.what_if.variant import Variant, on_count, on_layout

HORIZON_STEPS = (1, 2, 3, 4, 6, 8)  # closer together where the curve is steep
_GAPS_A_STEP, _STEP_SECONDS = 3, 300.0


@dataclass(frozen=True)
class Candidate:
    variant: Variant
    own: bool = False

    @property
    def row(self) -> Row:
        asked = self.variant.asked
        runways, layout = int(asked.rules.runways), self.variant.layout
        return Row(runways, layout, horizon_in_force(asked), freeze_in_force(asked), self.own)


def essentials(asked: Scenario) -> Scenario:
    """Without the method, or the user's actions, which belong to one day on one airport."""
    settings = Settings(fcfs_order=asked.settings.fcfs_order, objective=asked.settings.objective)
    return replace(asked, settings=settings, result=None, live=replace(asked.live, actions=()))


def horizon_in_force(asked: Scenario) -> float:
    """Where flights have appearance times of their own, the median."""
    return median(
        asked.live.horizon if flight.appearance is None else flight.target - flight.appearance
        for flight in asked.instance.flights
    )


def freeze_in_force(asked: Scenario) -> float:
    return freeze_of(asked.instance, asked.live.freeze)


def own_appearances(asked: Scenario) -> int:
    return sum(flight.appearance is not None for flight in asked.instance.flights)


def on_counts(asked: Scenario, counts: Iterable[int], own: Rules) -> list[Candidate]:
    return [Candidate(on_count(asked, runways), runways == own.runways) for runways in counts]


def on_layouts(asked: Scenario, layouts: Mapping[str, Airport], own: Rules) -> list[Candidate]:
    def is_own(airport: Airport) -> bool:
        if own.airport is not None:
            return airport == own.airport
        alike = all(runway.use == "mixed" and not runway.not_for for runway in airport.runways)
        return alike and not airport.dependencies and len(airport.runways) == own.runways

    return [
        Candidate(on_layout(asked, name, airport), is_own(airport))
        for name, airport in layouts.items()
    ]


def usual_reach(asked: Scenario) -> tuple[float, float]:
    """The longest horizon and freeze to try. Plain times get steps of about three separations."""
    step = _STEP_SECONDS
    if not asked.instance.clock:
        rough = _GAPS_A_STEP * (typical_gap(asked.instance) or 1)
        step = round(rough, -math.floor(math.log10(rough)))
    return float(step * HORIZON_STEPS[-1]), float(freeze_in_force(asked) or 2 * step)


def on_horizons(asked: Scenario, longest_horizon: float, longest_freeze: float) -> list[Candidate]:
    """The question as it stands, and then a grid in which every flight keeps to the horizon."""
    flights = tuple(replace(flight, appearance=None) for flight in asked.instance.flights)
    instance, own_freeze = replace(asked.instance, flights=flights), freeze_in_force(asked)
    freezes = sorted({0.0, longest_freeze / 2, longest_freeze, own_freeze})
    setups = (
        replace(asked.live, horizon=longest_horizon * step / HORIZON_STEPS[-1], freeze=freeze)
        for freeze in sorted(freezes, key=lambda freeze: freeze != own_freeze)
        for step in HORIZON_STEPS
    )
    grid = (Candidate(Variant(replace(asked, instance=instance, live=each))) for each in setups)
    return [Candidate(Variant(asked), own=True), *grid]
