"""One visitor's traffic, settings and results. It outlives a reload, and knows no Streamlit."""

import re
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import uuid4

from alp_core.analysis.decisions import Decision, without
from alp_core.formats.files import read_bytes
from alp_core.formats.stored.airport_file import parse_airport
from alp_core.formats.traffic.options import ReadOptions
from alp_core.formats.traffic.reader import parse_traffic
from alp_core.jobs import job_work
from alp_core.jobs.job_work import Answer
from alp_core.jobs.queue import Job, JobQueue
from alp_core.methods.registry import METHODS, choose
from alp_core.problem.airport import Airport
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.operation import DEPARTURE
from alp_core.problem.result import Result
from alp_core.problem.rules import Pin, Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.sources.catalog import Entry
from alp_ui.frame.fitting import pins_by_name
from alp_ui.frame.history import History
from alp_ui.frame.rule_book import RuleBook

MOST_SCENARIOS = 12
LONGEST_TIME_LIMIT = 600.0
_QUICK_SOLVE_SECONDS = 0.25
_EDITED = " (edited)"
_MOST_NOTES = 20
_AIRPORT_FILE = re.compile(rb"^\s*\[\[runway]]", re.MULTILINE)
_PRICED_IN_EUROS = (
    "The list has no costs, so it opens in euros by aircraft type. The default of 1 a second holds "
    "only if you choose the file's own costs in the sidebar."
)


@dataclass(frozen=True)
class Source:
    """A file, and how to read it."""

    name: str
    data: bytes
    options: ReadOptions = field(default_factory=ReadOptions)


@dataclass(frozen=True)
class Traffic:
    name: str
    instance: Instance
    source: Source | None = None
    notes: tuple[str, ...] = ()
    teaches: str = ""
    has_costs: bool = True
    warnings: tuple[str, ...] = ()

    def edited(self, instance: Instance, note: str) -> "Traffic":
        name = f"{self.name.removesuffix(_EDITED)}{_EDITED}"
        notes = (*self.notes[-_MOST_NOTES:], note)
        return replace(self, name=name, instance=instance, notes=notes, teaches="")


@dataclass(frozen=True)
class Request:
    """A job, and the question that it was started with."""

    title: str
    asked: Scenario
    job: Job
    expected: int = 1  # items

    def wait(self, seconds: float) -> None:
        """A moment's patience spares the page a flicker."""
        deadline = time.monotonic() + seconds
        while self.job.active and time.monotonic() < deadline:
            time.sleep(0.02)


@dataclass(frozen=True)
class Moment:
    """What an undo goes back to."""

    traffic: Traffic
    pins: tuple[Pin, ...]  # on runways by name
    answered: tuple[Scenario, Answer] | None  # if it matched the controls

    @property
    def result(self) -> Result | None:
        return self.answered[1].result if self.answered else None

    @property
    def plan(self) -> Schedule | None:
        return self.result.schedule if self.result else None


@dataclass(frozen=True)
class Trial:
    """A change that waits for its first plan."""

    traffic: Traffic
    instead_of: Scenario


@dataclass(frozen=True)
class Change:
    """The user's last change to the plan, or why it was refused."""

    title: str
    before: Result | None
    refused: bool = False
    mark: str = field(default_factory=lambda: uuid4().hex)  # tells two like ones apart


class Workspace:
    traffic: Traffic

    def __init__(self, queue: JobQueue, present: Callable[[], bool]) -> None:
        self.queue, self._present = queue, present
        self.rule_book, self.settings = RuleBook(), Settings()
        self.requests: dict[str, Request] = {}
        self.scenarios: dict[str, Scenario] = {}
        self.unread: tuple[Source, InputError] | None = None  # a file that needs correcting
        self.problem: str | None = None  # shown once
        self.history = History[Moment]()
        self.trial: Trial | None = None
        self.change: Change | None = None
        self.subject = ""  # names the traffic through its edits, so that the timeline stays put
        self.view: dict[str, Any] = {}  # what the pages' own controls are set to
        self.edition = 0  # rises with every change of traffic, so that editors start afresh
        # Streamlit starts a click's run while the callback of the click before is still at work.
        self.changing = threading.RLock()
        self._earlier: tuple[Scenario, Answer] | None = None

    @property
    def instance(self) -> Instance:
        return self.traffic.instance

    @property
    def rules(self) -> Rules:
        """Those in force. To change the runways, ask the `rule_book`."""
        return self.rule_book.rules

    @rules.setter
    def rules(self, rules: Rules) -> None:
        self.rule_book.set(rules)

    @property
    def question(self) -> Scenario:
        traffic = self.traffic
        asked = Scenario(traffic.name, traffic.instance, self.rules, self.settings)
        return replace(asked, notes=traffic.notes, warnings=traffic.warnings)

    @property
    def shows_departures(self) -> bool:
        """With arrivals only, and no runway or closure set for departures, none are mentioned."""
        return (
            self.instance.has_departures
            or any(runway.use == "departures" for runway in self.rules.layout.runways)
            or any(closure.operation == DEPARTURE for closure in self.rules.closures)
        )

    @property
    def answered(self) -> tuple[Scenario, Answer] | None:
        """The newest plan, or the one before while a solve has yet to find any."""
        request = self.requests.get("plan")
        answer = None if request is None else request.job.latest
        if (
            request
            and answer
            and (answer.result.schedule or answer.final or not request.job.active)
        ):
            self._earlier = (request.asked, answer)
        return self._earlier

    @property
    def moment(self) -> Moment:
        answered = self.answered
        current = answered if answered and self.is_current(answered[0]) else None
        return Moment(self.traffic, pins_by_name(self.rules), current)

    def is_current(self, asked: Scenario, ignore_runways: bool = False) -> bool:
        rules = self.rules.with_runways(
            asked.rules.runways if ignore_runways else self.rules.runways
        )
        settings = [_what_matters(each) for each in (asked.settings, self.settings)]
        return (
            asked.instance is self.instance and asked.rules == rules and settings[0] == settings[1]
        )

    def open_entry(self, entry: Entry) -> None:
        source = Source(entry.title, read_bytes(entry.path))
        reading = parse_traffic(source.data)
        if entry.window is not None and entry.overlap is not None:
            self.settings = replace(self.settings, window=entry.window, overlap=entry.overlap)
        traffic = Traffic(entry.title, reading.instance, source, reading.notes, entry.teaches)
        self.open_traffic(traffic, entry.costs, entry.rules)

    def open_source(self, source: Source, keep_rules: bool = False) -> None:
        """A file that cannot be read changes nothing, and waits to be corrected."""
        if source.name.lower().endswith(".toml") or _AIRPORT_FILE.search(source.data[:10_000]):
            self.open_airport(parse_airport(source.data))
            return
        try:
            reading = parse_traffic(source.data, source.options)
        except InputError as error:
            self.unread, self.view["traffic-tabs"] = (source, error), "Columns"
            return
        if reading.scenario is not None:
            self.open_scenario(reading.scenario)
            if len(self.scenarios) < MOST_SCENARIOS:
                self.scenarios.setdefault(reading.scenario.name, reading.scenario)
            return
        notes = (*reading.notes, *[_PRICED_IN_EUROS] * (not reading.has_costs))
        traffic = Traffic(source.name, reading.instance, source, notes, has_costs=reading.has_costs)
        traffic = replace(traffic, warnings=reading.warnings)
        costs = "file" if reading.has_costs else "euro"
        if not keep_rules:
            self.open_traffic(traffic, costs)
            return
        if traffic.has_costs != self.traffic.has_costs:  # a cost column was mapped, or unmapped
            self.rule_book.change(costs=costs)
        self._follow_edit(traffic)

    def open_airport(self, airport: Airport) -> None:
        self.rule_book.open_airport(airport)
        self.solve_if_automatic()

    def open_scenario(self, scenario: Scenario) -> None:
        choose(scenario.settings)
        limit = min(scenario.settings.time_limit, LONGEST_TIME_LIMIT)
        self.settings = replace(scenario.settings, time_limit=limit, threads=Settings.threads)
        self.rule_book.open_saved(scenario.instance, scenario.rules)
        said = Traffic(scenario.name, scenario.instance, notes=scenario.notes)
        self._begin_with(replace(said, warnings=scenario.warnings))
        if scenario.result is not None:
            self.show(self.question, Answer(scenario.result, None, final=False))

    def show(self, asked: Scenario, answer: Answer) -> None:
        """A result that is known already. Whatever explains it is worked out if it is lacking."""
        self._forget("plan")
        self._earlier = (asked, answer)
        if not answer.final or answer.result.schedule is None:
            self.start("plan", "Opening", job_work.plan, asked=replace(asked, result=answer.result))

    def open_traffic(self, traffic: Traffic, costs: str, sample: Rules | None = None) -> None:
        self.rule_book.open_new(traffic.instance, costs, sample)
        self._begin_with(traffic)
        self.solve_if_automatic()

    def edit_traffic(self, instance: Instance, note: str) -> None:
        self.history.record(note.rstrip("."), self.moment)
        self._follow_edit(self.traffic.edited(instance, note))

    def go_on_with(
        self, traffic: Traffic, pins: Iterable[Pin], plan: Request | None = None
    ) -> None:
        """Another edition of this traffic with other pins, and perhaps a solve of just that."""
        self.rules = replace(self.rules, pins=())
        if traffic is not self.traffic:
            self.rule_book.follow_edit(traffic.instance)
            self._replace_traffic(traffic)
        for pin in pins:
            self.rule_book.add(pin)
        if plan is not None:
            self._forget("plan")
            self.requests["plan"] = replace(plan, asked=self.question)

    def _follow_edit(self, traffic: Traffic) -> None:
        self.rule_book.follow_edit(traffic.instance)
        self._replace_traffic(traffic)
        self.solve_if_automatic()

    def _begin_with(self, traffic: Traffic) -> None:
        self.history, self.subject = History(), uuid4().hex
        self._replace_traffic(traffic)

    def _replace_traffic(self, traffic: Traffic) -> None:
        self.stop()
        self.traffic = traffic
        self.requests = {kind: each for kind, each in self.requests.items() if kind == "profile"}
        self.unread = self.change = self.trial = self._earlier = None
        self.edition += 1
        for name in ("flight", "step", "playing"):
            self.view.pop(name, None)

    def solve_if_automatic(self) -> None:
        if self.settings.method == "auto":
            self.solve(patient=True)

    def solve(
        self, patient: bool = False, earlier: Schedule | None = None, **settings: Any
    ) -> None:
        self.settings = replace(self.settings, **settings)
        if self.rule_book.problems:  # every page says why, and offers the ways out
            return
        self.change = None
        self.view.update(step=1, playing=False)
        self.start("plan", "Solving", job_work.plan, patient, earlier).wait(_QUICK_SOLVE_SECONDS)

    def lift(self, decisions: Iterable[Decision]) -> None:
        self.rules = without(self.rules, decisions)

    def start(
        self,
        kind: str,
        title: str,
        work: Callable[..., None],
        *arguments: Any,
        asked: Scenario | None = None,
        expected: int | None = None,
    ) -> Request:
        """Replace this visitor's job of that `kind`. With `expected`, the job collects items."""
        self._forget(kind)
        asked = asked or self.question
        job = Job(work, (asked, *arguments), expected is not None, self._present)
        self.requests[kind] = Request(title, asked, self.queue.submit(job), expected or 1)
        return self.requests[kind]

    def _forget(self, kind: str) -> None:
        if (request := self.requests.pop(kind, None)) is not None:
            self.queue.stop(request.job)

    def stop(self) -> None:
        for request in self.requests.values():
            self.queue.stop(request.job)

    def keep_scenario(self, name: str) -> None:
        name = " ".join(name.split())
        if not name:
            raise InputError("Give the scenario a name.")
        if name not in self.scenarios and len(self.scenarios) >= MOST_SCENARIOS:
            raise InputError(f"There is room for {MOST_SCENARIOS} scenarios. Remove one first.")
        self.scenarios[name] = self.as_scenario(name)

    def as_scenario(self, name: str) -> Scenario:
        """The plan on show, with the very rules and settings that gave it."""
        if (answered := self.answered) is None:
            return replace(self.question, name=name)
        return replace(answered[0], name=name, result=answered[1].result)


def _what_matters(settings: Settings) -> Settings:
    settings = replace(settings, solver=choose(settings)[1])
    return settings if METHODS[settings.method].windowed else replace(settings, window=1, overlap=0)
