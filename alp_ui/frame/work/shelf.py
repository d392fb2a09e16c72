"""The user's own part of the Traffic list: each traffic with all that was decided about it."""

import time
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from alp_core.jobs.job_work import Answer
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.separation import SeparationMatrix
from alp_core.problem.settings import Settings
from alp_ui.frame.history import History
from alp_ui.frame.rule_book import RuleBook
from alp_ui.frame.work.console import Console
from alp_ui.frame.work.moments import Moment
from alp_ui.frame.work.request import Request
from alp_ui.frame.work.traffic import Traffic

MOST_LISTED = 20
MOST_LISTED_BYTES = 250 * 2**20
_BYTES_A_FLIGHT = 500  # roughly, in traffic and again in each answer
_BYTES_A_GAP = 40


@dataclass(frozen=True)
class Shelved:
    """Never changed, so that tabs can share it."""

    traffic: Traffic
    rule_book: RuleBook
    opened_with: Rules
    settings: Settings
    history: History[Moment]
    requests: dict[str, Request]
    answered: tuple[Scenario, Answer] | None
    subject: str
    console: Console
    left: float = field(default_factory=time.monotonic)

    @property
    def changed(self) -> bool:
        book, history = self.rule_book, self.history
        done = (book.set_aside, history.back, history.forth, self.console.history.back)
        return book.rules != self.opened_with or any(done)


class Shelf(Mapping[str, Shelved]):
    """By the traffic's key, in the order of arrival. A change makes a new shelf."""

    def __init__(self, shelved: Iterable[Shelved] = ()) -> None:
        self._by_key = {each.traffic.key: each for each in shelved}

    def __getitem__(self, key: str) -> Shelved:
        return self._by_key[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_key)

    def __len__(self) -> int:
        return len(self._by_key)

    def including(self, shelved: Shelved) -> "Shelf":
        """A sample that nobody changed is on offer anyway."""
        if shelved.traffic.origin == "sample" and not shelved.changed:
            return self.without([shelved.traffic.key])
        return Shelf([*self.values(), shelved])

    def without(self, keys: Iterable[str]) -> "Shelf":
        gone = set(keys)
        return Shelf(each for key, each in self.items() if key not in gone)

    def by_last_use(self) -> list[Shelved]:
        return sorted(self.values(), key=lambda each: each.left)

    def twins_of(self, traffic: Traffic) -> list[str]:
        """The keys of this very scenario, where it was opened before and left as it was."""
        return [
            key
            for key, each in self.items()
            if (each.traffic.origin, each.traffic.name) == ("scenario", traffic.name)
            and each.traffic.instance is traffic.instance
            and not each.changed
        ]

    def overflow(self) -> list[Shelved]:
        """What has to go before more can come: those unused for longest, but never the last."""
        kept, gone = self.by_last_use(), []
        while kept[1:] and (
            len(kept) >= MOST_LISTED or sum(memory_of(kept).values()) > MOST_LISTED_BYTES
        ):
            gone.append(kept.pop(0))
        return gone


def memory_of(shelved: Iterable[Shelved], scenarios: Iterable[Scenario] = ()) -> dict[int, int]:
    """An estimate of the bytes of each file, traffic and answer, by its identity."""
    sizes: dict[int, int] = {}

    def count(instance: Instance, *answers: object) -> None:
        for each in filter(None, (instance, *answers)):
            sizes[id(each)] = len(instance) * _BYTES_A_FLIGHT
        if isinstance(instance.separation, SeparationMatrix):
            sizes[id(instance.separation)] = len(instance) ** 2 * _BYTES_A_GAP

    for each in shelved:
        earlier = (step.state for step in (*each.history.back, *each.history.forth))
        for moment in (Moment(each.traffic, (), each.answered), *earlier):
            count(moment.traffic.instance, moment.result)
            if source := moment.traffic.source:
                sizes[id(source.data)] = len(source.data)
        for request in each.requests.values():
            count(request.asked.instance, *request.job.items)
        days = (step.state for step in (*each.console.history.back, *each.console.history.forth))
        count(each.traffic.instance, *(day.tape for day in days))
    for scenario in scenarios:
        count(scenario.instance, scenario.result)
    return sizes
