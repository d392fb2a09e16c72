"""Many browsers on one server. A third play Live, and the rest keep the queue of solves full."""

import contextlib
import re
import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import psutil
from playwright.sync_api import Browser, expect

from alp_core import replay
from alp_core.formats.stored.scenario_file import parse_scenario, to_scenario_json
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.sources.generator import Demand, generate
from benchmarks.dashboard import serving, timed
from benchmarks.measure import header, row
from benchmarks.timeline import SCRUB, UNTIL_PLAYING
from tests.browser.driver import Server, Visitor
from tests.browser.gantt import Gantt

_PAGES = ("Live", "Traffic", "Airport", "What-if", "Partitions", "Methods")
_LEAVING_SECONDS = 60
# Real visitors bring their own computers. Here ten players at full rate would need four cores.
_FOUR_FRAMES_A_SECOND = """() => {
    const every = setInterval
    window.setInterval = (run, delay, ...rest) => every(run, Math.max(delay, 250), ...rest)
}"""


class _Pupil:
    """A visitor whose traffic, and each of whose flights, has a name that nobody else's has."""

    def __init__(
        self, user: Visitor, number: int, demand: Demand, runways: int, folder: Path
    ) -> None:
        self.user, self._folder = user, folder
        day = generate(replace(demand, seed=number))
        flights = tuple(replace(each, id=f"P{number}X{each.id}") for each in day.flights)
        traffic, settings = replace(day, flights=flights), Settings(time_limit=600)
        self.own = Scenario(f"Pupil {number}", traffic, Rules(runways), settings)
        (path := folder / f"{number}.json").write_bytes(to_scenario_json(self.own))
        user.finish()
        user.upload(path)
        user.sees(f"{self.own.name} has")

    def has_own_traffic(self, saved: Scenario, timeline: Gantt) -> bool:
        drawn = set(timeline.flights())
        named = set(re.findall(r"Pupil \d+", self.user.page.locator("body").inner_text()))
        return (
            (saved.instance, saved.rules) == (self.own.instance, self.own.rules)
            and set() < drawn <= self.own.instance.index_of.keys()
            and named <= {self.own.name}
        )

    def save(self, button: str) -> Scenario:
        """What is there after a reload."""
        self.user.page.reload()
        expect(self.user.page.get_by_role("combobox", name="Traffic")).to_have_value(self.own.name)
        self.user.finish()
        return parse_scenario(self.user.download(button, self._folder).read_text(encoding="utf-8"))


class _Planner(_Pupil):
    def __init__(self, user: Visitor, number: int, folder: Path) -> None:
        super().__init__(user, number, Demand(200, rate=128), 3, folder)  # too busy to prove soon
        user.acts_during_solves = True

    def stop_with_a_plan(self) -> None:
        self.user.click("Plan", "link")
        expect(self.user.metric("Status")).to_be_visible()
        if self.user.progress.count():
            self.user.stop()

    def is_intact(self) -> bool:
        shown = self.user.metric("Status").inner_text()
        saved = self.save("Scenario file")
        plan = saved.result.schedule if saved.result else None
        return (
            self.has_own_traffic(saved, Gantt(self.user.page))
            and plan is not None
            and not plan.violations
            and self.user.metric("Status").inner_text() == shown
            and self.user.metric("Cost").inner_text() == f"{plan.cost:,.2f}"
        )


class _Controller(_Pupil):
    def __init__(self, user: Visitor, number: int, folder: Path) -> None:
        super().__init__(user, number, Demand(100, rate=30), 1, folder)
        self._untouched = replay(self.own.instance)
        self._ladder, self._sent_around = Gantt(user.page, "player"), ""

    def play(self) -> float:
        """Seconds until the day can be played."""
        self.user.page.evaluate(_FOUR_FRAMES_A_SECOND)
        began = time.monotonic()
        self.user.page.locator("a", has_text="Live").first.click()
        self._ladder.picture.wait_for()
        seconds = time.monotonic() - began
        self.user.finish()
        self.user.page.get_by_label("Speed").select_option("10")  # so it lasts twenty minutes
        self._ladder.click("Play")
        return seconds

    def send_around(self) -> float:
        """Seconds until the day goes on."""
        self.user.page.get_by_label("Time of day").evaluate(SCRUB, 0.2)
        if self._ladder.root.get_by_role("button", name="Play", exact=True).count():
            self._ladder.click("Play")  # it had come to its end
        self._ladder.click("Go-around")
        self._sent_around = self.user.page.get_by_label("Flight", exact=True).input_value()
        confirm = self._ladder.root.get_by_role("button", name="Send around", exact=True)
        return float(confirm.evaluate(UNTIL_PLAYING))

    def is_intact(self) -> bool:
        saved = self.save("Save as a scenario")
        actions = [(each.kind, each.flight) for each in saved.live.actions]
        is_own = self.has_own_traffic(saved, self._ladder)
        self.user.page.get_by_label("Time of day").evaluate(SCRUB, 1)
        self._ladder.await_frame()
        total = self.user.page.get_by_role("row", name=re.compile("^Untouched day"))
        cost = float(total.get_by_role("cell").first.inner_text().replace(",", ""))
        is_same_day = abs(cost - (self._untouched.cost or 0)) < 1  # the page rounds it
        return is_own and is_same_day and actions == [("go-around", self._sent_around)]


def classroom(browsers: int = 30) -> None:
    memory: dict[str, tuple[int, int]] = {}
    answers: dict[str, list[float]] = {}
    with tempfile.TemporaryDirectory() as folder, serving() as (browser, server):
        _see_every_page(browser, server)
        memory["Before, once a visitor has seen every page and left"] = _memory(server)
        pupils = [
            (_Planner if number % 3 else _Controller)(
                Visitor(browser, server.url), number, Path(folder)
            )
            for number in range(1, browsers + 1)
        ]
        planners = [each for each in pupils if isinstance(each, _Planner)]
        controllers = [each for each in pupils if isinstance(each, _Controller)]
        memory["Each has uploaded their own traffic"] = _memory(server)

        for planner in planners:
            planner.user.click("Solve")
        answers["Opening Live"] = [each.play() for each in controllers]
        answers["A change of page"] = [_change_page(each.user) for each in planners]
        answers["A go-around, until the day goes on"] = [each.send_around() for each in controllers]
        waiting = sum(each.user.page.get_by_text("in the queue").count() for each in planners)
        memory[f"{len(controllers)} play Live, and {waiting} solves wait"] = _memory(server)

        intact = [each.is_intact() for each in controllers]
        for planner in planners:
            planner.stop_with_a_plan()
        intact += [each.is_intact() for each in planners]
        memory["Each has reloaded, and saved their work"] = _memory(server)
        leaving = _leave(server, [each.user for each in pupils])
        memory["After the tabs close; their work is kept for an hour"] = _memory(server)
        left, faults = len(server.process.children()), server.log.read_text().count("Traceback")

    header(f"With {browsers} browsers on the server's own cores", "Median s", "Slowest s")
    for name, seconds in answers.items():
        row((name, statistics.median(seconds), max(seconds)))
    header("Memory", "Server, MB", "Its workers, MB")
    for name, megabytes in memory.items():
        row((name, *megabytes))
    header("At the end", "Measured")
    row(
        (
            "Visitors whose own traffic, and plan or Live day, are intact",
            f"{sum(intact)} of {browsers}",
        )
    )
    row(("Tracebacks in the server's log", faults))
    row(("Workers left", left))
    row(("Until the last had ended, s", leaving))


def _see_every_page(browser: Browser, server: Server) -> None:
    """So that what the server imports once is not taken for growth."""
    user = Visitor(browser, server.url)
    for name in _PAGES:
        user.finish()
        user.click(name, "link")
    _leave(server, [user])


def _change_page(user: Visitor) -> float:
    return timed(user, user.page.locator("a", has_text="What-if").first.click, "h1", "What-if")


def _leave(server: Server, users: list[Visitor]) -> float:
    for user in users:
        user.context.close()
    closed = time.monotonic()
    while server.process.children() and time.monotonic() < closed + _LEAVING_SECONDS:
        time.sleep(0.2)
    return time.monotonic() - closed


def _memory(server: Server) -> tuple[int, int]:
    workers = 0
    for worker in server.process.children(recursive=True):
        with contextlib.suppress(psutil.NoSuchProcess):
            workers += worker.memory_info().rss
    return server.process.memory_info().rss >> 20, workers >> 20
