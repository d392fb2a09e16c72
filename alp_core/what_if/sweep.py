"""The same traffic on each number of runways, or on each layout."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from alp_core.analysis.measures import Measures, measure
from alp_core.analysis.saving import Baseline
from alp_core.problem.airport import Airport
from alp_core.problem.result import Result
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.what_if.threshold import Keeping, Threshold, keeping
from alp_core.what_if.variant import Variant, on_count, on_layout


@dataclass(frozen=True)
class SweepRow:
    result: Result
    measures: Measures | None
    baseline: Baseline | None
    baseline_measures: Measures | None
    extra_runway_saves: float | None  # against the row with one runway fewer, if both fit
    keeping: Keeping
    layout: str | None = None  # its name, where layouts are compared

    @property
    def label(self) -> str:
        return self.layout or str(self.result.runways)

    def to_dict(self) -> dict[str, Any]:
        return {
            **self.result.to_dict(),
            "layout": self.layout,
            "measures": self.measures and asdict(self.measures),
            "fcfs": self.baseline and self.baseline.to_dict(),
            "extra_runway_saves": self.extra_runway_saves,
            "meets_delay": self.keeping.possible,
            "within_delay": self.keeping.to_dict(self.result),
        }


def sweep(
    asked: Scenario,
    counts: Iterable[int],
    threshold: Threshold,
    stop: Callable[[], bool] = lambda: False,
    solved: Sequence[Result] = (),
) -> Iterator[SweepRow]:
    """The time limit holds for each row, and again for its threshold.

    `solved` are the first results of an earlier sweep, which are judged anew but not solved again.
    """
    return _rows((on_count(asked, runways) for runways in counts), threshold, stop, solved)


def compare_layouts(
    asked: Scenario,
    layouts: Mapping[str, Airport],
    threshold: Threshold,
    stop: Callable[[], bool] = lambda: False,
    solved: Sequence[Result] = (),
) -> Iterator[SweepRow]:
    """As `sweep`, with a row for each named layout, in the order given."""
    variants = (on_layout(asked, name, airport) for name, airport in layouts.items())
    return _rows(variants, threshold, stop, solved)


def by_name(
    airports: Iterable[tuple[str, Airport]], beside: Mapping[str, Airport] | None = None
) -> dict[str, Airport]:
    """Each under its own name, or else the one that comes with it. Namesakes are numbered."""
    named = dict(beside or {})
    for fallback, airport in airports:
        if airport in named.values():
            continue
        name = first = " ".join(airport.name.split()) or fallback
        number = 1
        while name in named:
            number += 1
            name = f"{first} ({number})"
        named[name] = airport
    return named


def _rows(
    variants: Iterable[Variant],
    threshold: Threshold,
    stop: Callable[[], bool],
    solved: Sequence[Result],
) -> Iterator[SweepRow]:
    results = iter(solved)
    costs: dict[int, float] = {}
    kept: list[Schedule] = []  # a plan for some runways is often one for others
    for variant in variants:
        result, baseline = next(results, None) or variant.solve(stop), variant.baseline()
        runways = result.runways
        if result.cost is not None and result.status != "overrun" and variant.layout is None:
            costs[runways] = result.cost
        comparable = {runways, runways - 1} <= costs.keys()
        known = [*kept, *([baseline.schedule] if baseline else [])]
        answer = keeping(threshold, variant.asked, result, known, stop)
        kept += [answer.schedule] if answer.schedule else []
        yield SweepRow(
            result,
            measure(result.schedule) if result.schedule else None,
            baseline,
            measure(baseline.schedule) if baseline else None,
            round(costs[runways - 1] - costs[runways], 9) if comparable else None,
            answer,
            variant.layout,
        )
        if stop():
            return
