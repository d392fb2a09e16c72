"""A plan with all that is said of it, and its conclusion for readers who know none of our terms."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from alp_core.analysis import wording
from alp_core.analysis.airlines import Airline, by_airline, who_pays
from alp_core.analysis.decisions import listed
from alp_core.analysis.fuel import in_seconds
from alp_core.analysis.measures import measure
from alp_core.analysis.price import price_sentence
from alp_core.analysis.saving import Baseline
from alp_core.problem.clock import duration, format_time
from alp_core.problem.result import Result
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.reports.summary import Lines, assumed, has_other_aim, rival_of


class Figure(NamedTuple):
    label: str
    kind: str  # "cost", "duration", "count" or "mass"
    values: tuple[float, ...]  # the plan's, and FCFS's if there is a baseline


@dataclass(frozen=True)
class Handout:
    """`notes` and `warnings` are the reader's, on the traffic's file."""

    name: str
    result: Result
    schedule: Schedule
    baseline: Baseline | None
    settings: Settings
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()

    @property
    def rival(self) -> Baseline | None:
        return rival_of(self.result, self.baseline)

    @property
    def airlines(self) -> list[Airline]:
        return by_airline(self.schedule, self.rival)

    @property
    def assumed(self) -> Lines:
        return assumed(self.schedule.instance, self.schedule.rules, self.settings, self.notes)

    @property
    def plan_names(self) -> list[str]:
        return ["This plan", *["First come, first served"] * (self.rival is not None)]

    @property
    def figures(self) -> list[Figure]:
        plans = [self.schedule, *([self.rival.schedule] if self.rival else [])]
        fields = [("Mean delay", "duration", "mean_delay")]
        fields += [("Worst delay", "duration", "worst_delay")]
        if in_seconds(self.schedule.instance):
            fields += [
                ("Flights more than 15 min late", "count", "over_15_minutes"),
                ("Fuel that the delay burns", "mass", "fuel_kg"),
                ("CO₂ from that fuel", "mass", "co2_kg"),
            ]
        measures = list(map(measure, plans))
        return [Figure("Cost", "cost", tuple(plan.cost for plan in plans))] + [
            Figure(label, kind, tuple(getattr(each, field) for each in measures))
            for label, kind, field in fields
        ]

    @property
    def conclusion(self) -> list[str]:
        """Paragraphs: what the plan is and saves, what that takes, and how sure it is."""
        return [f"{self._scope()} {self._saving()}", self._price(), self._sureness()]

    def _scope(self) -> str:
        instance, rules = self.schedule.instance, self.schedule.rules
        leaving = int(instance.departs.sum())
        flights = wording.operations(len(instance) - leaving, leaving)
        runways = wording.counted(rules.runways, "runway")
        runways += f" ({listed(rules.airport.names)})" if rules.airport else ""
        first, last = (format_time(end(self.schedule.times), instance.clock) for end in (min, max))
        span = f" from {first} to {last}" * (instance.clock and first != last)
        if self.result.status != "overrun":
            return f"This plan fits {flights} on {runways}{span}."
        fault = wording.overrun_clause(self.schedule)
        return f"This plan for {flights} on {runways} cannot be flown as it stands: it {fault}."

    def _saving(self) -> str:
        schedule, order = self.schedule, f"in the order of their {self.settings.fcfs_order} times"
        cost = wording.money_in(schedule, schedule.cost) + wording.own_unit(schedule)
        own = f"Being early or late costs {cost} in all."
        if self.result.method == "fcfs":
            return f"It takes them first come, first served (FCFS), {order}. {own}"
        if (rival := self.rival) is None:
            return f"{own} First come, first served (FCFS) cannot keep these rules."
        saving, share = rival.saving(self.result) or 0.0, rival.share_saved(self.result)
        amount = wording.money_in(schedule, abs(saving))
        amount += "" if share is None else f" ({abs(share):.0%})"
        than = f"{amount} {'less' if saving > 0 else 'more'} than"
        than = "the same as" if abs(saving) < 0.005 else than
        fcfs = f"first come, first served (FCFS), which takes flights {order}"
        return f"{own} That is {than} {fcfs}." + f" {wording.CEILING}" * (saving >= 0.005)

    def _price(self) -> str:
        schedule, rival = self.schedule, self.rival

        def delays(plan: Schedule) -> tuple[str, str]:
            measures, clock = measure(plan), plan.instance.clock
            return duration(measures.mean_delay, clock), duration(measures.worst_delay, clock)

        own = "Flights are {} late on average, and {} at worst".format(*delays(schedule))
        if rival is None:
            return f"{own}."
        sentences = [
            f"{own}, against {' and '.join(delays(rival.schedule))} under FCFS.",
            f"FCFS itself {wording.overrun_clause(rival.schedule)}." * bool(rival.schedule.overrun),
            price_sentence(schedule, rival),
            who_pays(self.airlines, rival),
        ]
        return " ".join(filter(None, sentences))

    def _sureness(self) -> str:
        objective = self.settings.objective
        sureness = wording.status_sentence(self.result, objective)
        if has_other_aim(self.result, self.settings):
            return f"{wording.objective_sentence(self.schedule, self.rival, objective)} {sureness}"
        if self.result.status == "optimal":
            return "It is proven that no plan within the same rules costs less."
        return sureness
