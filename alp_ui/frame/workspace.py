"""One tab's work: the open traffic, the rest of its list, and its scenarios. No Streamlit here."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from uuid import uuid4

from alp_core.jobs.job_work import Answer
from alp_core.jobs.queue import JobQueue
from alp_core.methods.registry import choose
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Finding
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.sources.catalog import Entry, samples
from alp_ui.frame.history import History
from alp_ui.frame.rule_book import unused
from alp_ui.frame.work.console import Console
from alp_ui.frame.work.desk import OF_NO_TRAFFIC, Desk
from alp_ui.frame.work.reading import read_entry
from alp_ui.frame.work.request import Request
from alp_ui.frame.work.shelf import Shelf, Shelved, memory_of
from alp_ui.frame.work.traffic import EDITED, Source, Traffic, Unread

__all__ = ["LONGEST_TIME_LIMIT", "MOST_SCENARIOS", "Request", "Traffic", "Workspace"]

MOST_SCENARIOS = 12
LONGEST_TIME_LIMIT = 600.0


class Workspace(Desk):
    def __init__(
        self, queue: JobQueue, present: Callable[[], bool], readers: JobQueue | None = None
    ) -> None:
        super().__init__(queue, present)
        self.readers = readers or queue  # so that a large file need not wait for others' solves
        self.shelf = Shelf()
        self.scenarios: dict[str, Scenario] = {}
        self.pending: Source | None = None  # a file that is being read
        self.unread: Unread | None = None
        self.notice: str | None = None  # shown once
        self._opened_with: Rules | None = None  # None until there is traffic

    @property
    def listed(self) -> Shelf:
        """All the user's own traffic, with the open one as it stands now."""
        return self.shelf if self._opened_with is None else self.shelf.including(self._shelved())

    @property
    def memory(self) -> dict[int, int]:
        """Roughly the bytes of each large thing held, by identity, since copies share them."""
        waiting = (self.pending, self.unread.source if self.unread else None)
        files = {id(source.data): len(source.data) for source in waiting if source}
        return memory_of(self.listed.values(), self.scenarios.values()) | files

    def open_entry(self, entry: Entry) -> None:
        traffic = read_entry(entry)
        self._make_way(traffic)
        if entry.window is not None and entry.overlap is not None:
            self.settings = replace(self.settings, window=entry.window, overlap=entry.overlap)
        self.rule_book.open_new(traffic.instance, entry.costs, entry.rules)
        self._begin_with(traffic)
        self.solve_if_automatic()

    def open_traffic(self, traffic: Traffic, costs: str) -> None:
        self._make_way(traffic)
        names = (each.traffic.name.removesuffix(EDITED) for each in self.shelf.values())
        self.rule_book.open_new(traffic.instance, costs)
        self._begin_with(replace(traffic, name=unused(traffic.name, names)))
        self.solve_if_automatic()

    def open_scenario(self, scenario: Scenario) -> None:
        choose(scenario.settings)
        said = (*map(Finding, scenario.notes), *(Finding(text, True) for text in scenario.warnings))
        traffic = Traffic(scenario.name, scenario.instance, "scenario", findings=said)
        self._make_way(traffic)
        limit = min(scenario.settings.time_limit, LONGEST_TIME_LIMIT)
        self.settings = replace(scenario.settings, time_limit=limit, threads=Settings.threads)
        self.rule_book.open_saved(scenario.instance, scenario.rules)
        self._begin_with(traffic)
        self.console.setup = scenario.live
        if scenario.result is not None:
            self.show(self.question, Answer(scenario.result, None, final=False))

    def read_again(self, traffic: Traffic) -> None:
        """The open file, read another way. The rules stay, and it can be undone."""
        before = self.traffic
        self.history.record("Reading the file another way", self.moment)
        if traffic.has_costs != before.has_costs:  # a cost column was mapped, or unmapped
            self.rule_book.change(costs="file" if traffic.has_costs else "euro")
        self.rule_book.follow_reading(traffic.instance)
        self.subject = uuid4().hex  # its times may be quite others
        name = before.name.removesuffix(EDITED)
        self._follow_edit(replace(traffic, name=name, origin=before.origin, key=before.key))

    def switch_to(self, key: str) -> None:
        """Go back to traffic in the list, just as it was left."""
        if key in self.shelf and key != self.traffic.key:
            self.shelf = self.listed
            self._resume(self.shelf[key])

    def remove(self, key: str) -> None:
        if key == self.traffic.key:
            others = [each for each in self.shelf.by_last_use() if each.traffic.key != key]
            self._opened_with = None  # so that it is not put back
            if others:
                self._resume(others[-1])
            else:
                sample = next((e for e in samples() if e.title == self.traffic.name), samples()[0])
                self.open_entry(sample)
        self.shelf = self.shelf.without([key])

    def copy_from(self, other: "Workspace") -> None:
        """Start as another tab stands. Its running jobs stay its own."""
        with other.changing:
            now = other._shelved()
            ended = {kind: each for kind, each in now.requests.items() if not each.job.active}
            self.shelf, self.scenarios = other.shelf, dict(other.scenarios)
            self.rule_book.airports = dict(other.rule_book.airports)
            self.view = {name: copy(value) for name, value in dict(other.view).items()}
        self._resume(replace(now, requests=ended))

    def _shelved(self) -> Shelved:
        assert self._opened_with is not None
        requests = {k: each for k, each in dict(self.requests).items() if k not in OF_NO_TRAFFIC}
        requests.pop("trial", None)
        requests.pop("action", None)
        return Shelved(
            traffic=self.traffic,
            rule_book=self.rule_book.copy(),
            opened_with=self._opened_with,
            settings=self.settings,
            history=self.history.copy(),
            requests=requests,
            answered=self.answered,
            subject=self.subject,
            console=self.console.copy(),
        )

    def _resume(self, shelved: Shelved) -> None:
        self._replace_traffic(shelved.traffic)
        self.rule_book.resume(shelved.rule_book)
        self._opened_with, self.settings = shelved.opened_with, shelved.settings
        self.history, self.subject = shelved.history.copy(), shelved.subject
        self.console = shelved.console.copy()
        self.requests |= shelved.requests
        self._earlier = shelved.answered
        if (answered := self.answered) is None:
            self.solve_if_automatic()
        elif not answered[1].final:
            self.show(*answered)

    def _make_way(self, traffic: Traffic) -> None:
        """Shelve the open traffic. Only what the page has named as overflowing is ever dropped."""
        self.shelf = self.listed
        if traffic.origin != "sample":
            overflow = [each.traffic.key for each in self.shelf.overflow()]
            self.shelf = self.shelf.without([*overflow, *self.shelf.twins_of(traffic)])

    def _begin_with(self, traffic: Traffic) -> None:
        self.history, self.subject, self._opened_with = History(), uuid4().hex, self.rules
        self.console = Console()
        self._replace_traffic(traffic)

    def _replace_traffic(self, traffic: Traffic) -> None:
        super()._replace_traffic(traffic)
        self.unread = None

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
        return replace(answered[0], name=name, result=answered[1].result, live=self.console.setup)
