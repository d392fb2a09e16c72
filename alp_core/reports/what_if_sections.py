"""Each what-if as a section of the HTML report, and as a report of its own."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from alp_core.analysis.saving import fcfs_baseline
from alp_core.analysis.wording import counted
from alp_core.charts.closure import cost_by_start
from alp_core.charts.fairness import cost_against_cap
from alp_core.charts.scenarios import scenario_charts
from alp_core.charts.sweep import against_runways, growth_heat_map
from alp_core.problem.result import Result
from alp_core.problem.scenario import Scenario
from alp_core.reports.export import export
from alp_core.reports.scenario_table import scenario_table
from alp_core.reports.section import Section
from alp_core.what_if.closure import words
from alp_core.what_if.closure.impact import Impact, closure_question
from alp_core.what_if.closure.timing import Timing
from alp_core.what_if.fairness import Curve, fairness_question
from alp_core.what_if.fairness_words import fairness_table, price_of_fairness
from alp_core.what_if.growth import GrowthCell, room_to_grow
from alp_core.what_if.scenarios import plans_of, scenarios_answer
from alp_core.what_if.sweep import SweepRow
from alp_core.what_if.sweep_words import fewest_runways, smallest_layout, sweep_table

Report = Callable[[], bytes]  # made only when it is fetched

_MOST_FLIGHTS = 25


def sweep_section(rows: Sequence[SweepRow], asked: Scenario) -> Section:
    clock, costs, by_layout = asked.instance.clock, asked.rules.costs, rows[0].layout is not None
    return Section(
        "Which layout?" if by_layout else "How many runways?",
        (smallest_layout if by_layout else fewest_runways)(rows, clock),
        sweep_table(rows, clock, costs, with_fcfs=False),
        [against_runways(rows, figure, clock, costs) for figure in ("cost", "worst")],
        [f"On {row.label}: {note}" for row in rows for note in row.result.notes],
    )


def growth_section(cells: Sequence[GrowthCell], asked: Scenario) -> Section:
    clock = asked.instance.clock
    figure = growth_heat_map(cells, "kept", clock, asked.rules.costs)
    return Section("How much more traffic fits?", room_to_grow(cells, clock), figures=[figure])


def fairness_section(curve: Curve) -> Section:
    return Section(
        "What does a cap on delay cost?",
        price_of_fairness(curve),
        fairness_table(curve),
        [cost_against_cap(curve)] if curve.points else [],
    )


def closure_section(impact: Impact) -> Section:
    details = [sentences for _, sentences in words.impact_details(impact)]
    flights = words.flights_table(impact)
    cut = f"The table has the {_MOST_FLIGHTS} dearest of the {len(flights):,} flights that move."
    return Section(
        f"Can we close {words.closing(impact.closure, impact.asked)}?",
        " ".join([words.impact_answer(impact), *details]),
        flights[:_MOST_FLIGHTS],
        notes=[*[cut] * (len(flights) > _MOST_FLIGHTS), words.METHOD_NOTE],
    )


def timing_section(timing: Timing, asked: Scenario) -> Section:
    clock = asked.instance.clock
    return Section(
        "When is the cheapest time to close?",
        words.timing_answer(timing, asked),
        figures=[cost_by_start(timing, clock, asked.rules.costs)] if timing.slots else [],
        notes=[words.curve_note(timing, clock)],
    )


def scenarios_section(scenarios: Sequence[Scenario]) -> Section:
    charts = scenario_charts(plans_of(scenarios))
    figures = [charts[name] for name in ("cost", "worst", "day") if name in charts]
    return Section("Scenarios", scenarios_answer(scenarios), scenario_table(scenarios), figures)


def report(
    asked: Scenario, result: Result | None, which: str, sections: Callable[[], Sequence[Section]]
) -> Report | None:
    """None without a plan. `which` tells the plan in `result` apart, as in "on 2 runways"."""
    if result is None or (plan := result.schedule) is None:
        return None

    def make() -> bytes:
        settings, (*others, last) = asked.settings, sections()
        baseline = fcfs_baseline(plan.instance, plan.rules, settings.fcfs_order, split=False)
        last = replace(last, leads_to=f"The plan in this report is the one {which}.")
        return export(
            result,
            baseline,
            asked.name,
            ".html",
            settings,
            notes=asked.notes,
            warnings=asked.warnings,
            sections=[*others, last],
        )

    return make


def sweep_report(rows: Sequence[SweepRow], asked: Scenario) -> Report | None:
    """With the plan of the smallest row that can keep the delay, or else of the last with one."""
    if not (planned := [row for row in rows if row.result.schedule is not None]):
        return None
    able = [row for row in planned if row.keeping.possible]
    row = min(able, key=lambda each: (each.result.runways, each.result.cost), default=planned[-1])
    where = row.layout or counted(row.result.runways, "runway")
    held = row.keeping.schedule not in (None, row.result.schedule)
    which = f"on {where}" + ", before it is held to that delay" * held
    return report(asked, row.result, which, lambda: [sweep_section(rows, asked)])


def fairness_report(curve: Curve, asked: Scenario) -> Report | None:
    which = "with no cap"
    return report(
        fairness_question(asked), curve.uncapped, which, lambda: [fairness_section(curve)]
    )


def closure_report(impact: Impact) -> Report | None:
    result, way = (impact.after, "with") if impact.possible else (impact.before, "without")
    which = f"{way} the closure"
    return report(impact.asked, result, which, lambda: [closure_section(impact)])


def timing_report(timing: Timing, asked: Scenario) -> Report | None:
    """With the plan for the first of the cheapest starts."""
    if (best := timing.best) is None:
        return None
    return report(
        closure_question(asked),
        best.after,
        "with that closure",
        lambda: [timing_section(timing, asked), closure_section(best)],
    )


def scenarios_report(scenarios: Sequence[Scenario], shown: Scenario) -> Report | None:
    which = f"kept as “{shown.name}”"
    return report(shown, shown.result, which, lambda: [scenarios_section(scenarios)])
