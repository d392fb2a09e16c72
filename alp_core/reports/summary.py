"""A result as a few labelled lines."""

from collections.abc import Iterator, Sequence

from alp_core.analysis import wording
from alp_core.analysis.airlines import by_airline, who_pays
from alp_core.analysis.assumptions import (
    cost_assumptions,
    fuel_assumptions,
    separation_assumptions,
    window_assumptions,
)
from alp_core.analysis.decisions import gaps_between, listed, phrase, rules_in
from alp_core.analysis.measures import measure
from alp_core.analysis.price import price_sentence
from alp_core.analysis.saving import Baseline
from alp_core.methods.registry import SOLVER_LABELS, method_label
from alp_core.problem.airport import WAKE, Dependency, Runway
from alp_core.problem.clock import exact_duration
from alp_core.problem.instance import Instance
from alp_core.problem.result import Result
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings

Lines = list[tuple[str, str]]

_MOVEMENTS = {"arrival": "landing", "departure": "take-off"}


def summary(result: Result, baseline: Baseline | None, settings: Settings) -> Lines:
    lines = [("Method", method_line(result, settings)), ("Runways", str(result.runways))]
    lines.append(("Status", wording.status_sentence(result, settings.objective)))
    if result.schedule is not None:
        figures = _figures(result, result.schedule, baseline, settings)
        lines += [(label, words) for label, words in figures if words]
    return lines + [("Note", note) for note in result.notes]


def assumed(
    instance: Instance, rules: Rules, settings: Settings, notes: Sequence[str] = ()
) -> Lines:
    """All that a result rests on, by topic. `notes` say how the traffic's file was read."""
    like = f"{wording.counted(rules.runways, 'runway')}, open to all traffic."
    phrases = rule_phrases(rules, instance.clock)
    topics = {
        "Windows": window_assumptions(instance),
        "Separation": separation_assumptions(instance),
        "Runways": [like if rules.airport is None else airport_sentence(rules, instance)],
        "Rules": [wording.capitalised(f"{'; '.join(phrases)}.")] * bool(phrases),
        "Costs": cost_assumptions(instance, rules.costs),
        "Fuel": fuel_assumptions(instance),
        "Baseline": [
            "Savings are against first come, first served (FCFS): flights go in the order of their "
            f"{settings.fcfs_order} times, on the same runways and with the same separation."
        ],
        "The file": notes,
    }
    return [(topic, sentence) for topic, sentences in topics.items() for sentence in sentences]


def _figures(
    result: Result, schedule: Schedule, baseline: Baseline | None, settings: Settings
) -> Iterator[tuple[str, str | None]]:
    instance, rival = schedule.instance, rival_of(result, baseline)

    def delays(plan: Schedule) -> str:
        measures = measure(plan)
        mean, worst = (
            wording.duration(each, instance.clock)
            for each in (measures.mean_delay, measures.worst_delay)
        )
        return f"mean {mean}, worst {worst}"

    leaving = int(instance.departs.sum())
    split = f" ({wording.operations(len(instance) - leaving, leaving)})" * bool(leaving)
    yield "Flights", f"{len(instance):,}{split}"
    if has_other_aim(result, settings):
        yield "Aim", wording.objective_sentence(schedule, rival, settings.objective)
    yield "Cost", wording.money_in(schedule, result.cost) + wording.own_unit(schedule)
    if result.method != "fcfs":
        saving = wording.saving_sentence(result, rival), wording.split_sentence(result, rival)
        yield "Saving", " ".join(filter(None, saving))
    against = f" ({rival.name}: {delays(rival.schedule)})" if rival else ""
    yield "Delay", delays(schedule) + against
    yield "Price", price_sentence(schedule, rival) if rival else None
    yield "Fuel", wording.fuel_sentence(schedule, rival)
    yield "Airlines", who_pays(by_airline(schedule, rival), rival)
    if schedule.rules.airport is not None:
        yield "Airport", airport_sentence(schedule.rules, instance)
    yield "Rules", "; ".join(rule_phrases(schedule.rules, instance.clock))


def rival_of(result: Result, baseline: Baseline | None) -> Baseline | None:
    """FCFS is not set beside itself."""
    return None if result.method == "fcfs" else baseline


def has_other_aim(result: Result, settings: Settings) -> bool:
    """FCFS pursues no objective, and a plan that overruns only the least overrun."""
    return settings.objective != "cost" and result.method != "fcfs" and result.status != "overrun"


def method_line(result: Result, settings: Settings) -> str:
    method = method_label(result.method, settings.strengthen)
    solver = "" if result.method == "fcfs" else SOLVER_LABELS.get(result.solver or "", "")
    return ", ".join(filter(None, (method, solver, f"{result.seconds:.2f} s")))


def rule_phrases(rules: Rules, clock: bool) -> list[str]:
    return [phrase(decision, clock, rules) for decision in rules_in(rules)]


def airport_sentence(rules: Rules, instance: Instance) -> str:
    """The runways, and those gaps between them that bear on this traffic."""
    layout = rules.layout
    runways = ", ".join(map(_runway, layout.runways))
    between = (_dependency(each, instance) for each in layout.dependencies)
    return " ".join(filter(None, (layout.name and f"{layout.name}:", f"{runways}.", *between)))


def _runway(runway: Runway) -> str:
    limits = [f"{runway.use} only"] * (runway.use != "mixed")
    limits += [f"not for {', '.join(runway.not_for)}"] * bool(runway.not_for)
    return runway.name + f" ({'; '.join(limits)})" * bool(limits)


def _dependency(dependency: Dependency, instance: Instance) -> str:
    present, parts = {flight.operation for flight in instance.flights}, []
    for pair, gap in gaps_between(dependency, present).items():
        length = "by the table" if gap == WAKE else exact_duration(float(gap), instance.clock)
        parts.append(f"{' to '.join(map(_MOVEMENTS.__getitem__, pair))} {length}")
    return f"Between {listed(dependency.runways)}: {', '.join(parts)}." if parts else ""
