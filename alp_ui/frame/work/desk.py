"""The traffic that is open: its rules, the jobs that run on it, and their answers."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from alp_core.analysis.decisions import Decision, without
from alp_core.analysis.optimum import Optimum, Proofs
from alp_core.jobs import job_work
from alp_core.jobs.job_work import Answer
from alp_core.jobs.queue import Job, JobQueue
from alp_core.methods.registry import METHODS, choose
from alp_core.problem.airport import Airport
from alp_core.problem.findings import Finding
from alp_core.problem.instance import Instance
from alp_core.problem.operation import DEPARTURE
from alp_core.problem.rules import Pin, Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_ui.frame.fitting import pins_by_name
from alp_ui.frame.history import History
from alp_ui.frame.rule_book import RuleBook
from alp_ui.frame.work.console import Console
from alp_ui.frame.work.moments import Change, Moment, Trial
from alp_ui.frame.work.request import Request
from alp_ui.frame.work.traffic import Traffic

READ = "read"
OF_NO_TRAFFIC = ("profile", READ)  # kinds of job that outlast a change of traffic
_QUICK_SOLVE_SECONDS = 0.25


class Desk:
    traffic: Traffic

    def __init__(self, queue: JobQueue, present: Callable[[], bool]) -> None:
        self.queue, self.present = queue, present
        self.rule_book, self.settings = RuleBook(), Settings()
        self.requests: dict[str, Request] = {}
        self.problem: str | None = None  # shown once
        self.history = History[Moment]()
        self.console = Console()
        self.trial: Trial | None = None
        self.change: Change | None = None
        self.subject = ""  # names the traffic through its edits, so that the timeline stays put
        self.view: dict[str, Any] = {}  # what the pages' own controls are set to
        self.edition = 0  # rises with every change of traffic, so that editors start afresh
        # Streamlit starts a click's run while the callback of the click before is still at work.
        self.changing = threading.RLock()
        self._earlier: tuple[Scenario, Answer] | None = None
        self._proofs = Proofs()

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
        return replace(
            asked, notes=traffic.notes, warnings=traffic.warnings, live=self.console.setup
        )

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

    def optimum_of(self, asked: Scenario) -> Optimum | None:
        """As far as any solve of this tab's has proven it."""
        for request in list(self.requests.values()):
            self._learn_from(request)
        return self._proofs.of(asked)

    def _learn_from(self, request: Request) -> None:
        if isinstance(answer := request.job.latest, Answer):
            self._proofs.learn(request.asked, answer.result)

    def is_current(self, asked: Scenario, ignore_runways: bool = False) -> bool:
        rules = self.rules.with_runways(
            asked.rules.runways if ignore_runways else self.rules.runways
        )
        settings = [_what_matters(each) for each in (asked.settings, self.settings)]
        return (
            asked.instance is self.instance and asked.rules == rules and settings[0] == settings[1]
        )

    def open_airport(self, airport: Airport) -> None:
        self.rule_book.open_airport(airport)
        self.solve_if_automatic()

    def show(self, asked: Scenario, answer: Answer) -> None:
        """A result that is known already. Whatever explains it is worked out if it is lacking."""
        self.forget("plan")
        self._earlier = (asked, answer)
        if not answer.final or answer.result.schedule is None:
            self.start("plan", "Opening", job_work.plan, asked=replace(asked, result=answer.result))

    def edit_traffic(self, instance: Instance, note: str) -> None:
        self.history.record(note.rstrip("."), self.moment)
        self._follow_edit(self.traffic.edited(instance, note))

    def edit_separation(self, instance: Instance, note: str, warnings: Iterable[Finding]) -> None:
        self.history.record("Changing the separation", self.moment)
        self._follow_edit(self.traffic.edited(instance, note).with_separation_warnings(warnings))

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
            self.forget("plan")
            self.requests["plan"] = replace(plan, asked=self.question)

    def _follow_edit(self, traffic: Traffic) -> None:
        self.rule_book.follow_edit(traffic.instance)
        self._replace_traffic(traffic)
        self.solve_if_automatic()

    def _replace_traffic(self, traffic: Traffic) -> None:
        for kind in self.requests.keys() - OF_NO_TRAFFIC:
            self.forget(kind)
        self.traffic = traffic
        self.change = self.trial = self._earlier = None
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
        express: bool = False,
    ) -> Request:
        """Replace this visitor's job of that `kind`. With `expected`, the job collects items."""
        self.forget(kind)
        asked = asked or self.question
        job = Job(work, (asked, *arguments), expected is not None, self.present, express)
        self.requests[kind] = Request(title, asked, self.queue.submit(job), expected or 1)
        return self.requests[kind]

    def forget(self, kind: str) -> None:
        if (request := self.requests.pop(kind, None)) is not None:
            self.queue.stop(request.job)
            self._learn_from(request)

    def stop(self) -> None:
        for request in self.requests.values():
            self.queue.stop(request.job)


def _what_matters(settings: Settings) -> Settings:
    settings = replace(settings, solver=choose(settings)[1])
    return settings if METHODS[settings.method].windowed else replace(settings, window=1, overlap=0)
