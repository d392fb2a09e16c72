"""The dashboard in Chromium, which shares the two cores with the server."""

import contextlib
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Locator, expect

from alp_core.formats.stored.scenario_file import to_scenario_json
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.sources.generator import Demand, generate
from benchmarks.measure import header, row, verdict
from benchmarks.starting import ALP
from tests.browser.driver import Server, Visitor, chromium, find_chromium

_REPEATS = 5
_VISITORS = 10
# From the last input to the first frame that shows the answer, on the browser's own clock.
_STOPWATCH = """([selector, words]) => { window.answered = new Promise(done => {
    let began = null;
    for (const kind of ['pointerup', 'keyup'])
        addEventListener(kind, event => { began = event.timeStamp }, {capture: true});
    const inside = each => [...each.querySelectorAll('*')].find(it => it.shadowRoot)?.shadowRoot;
    const [outer, inner] = selector.split(' >> ');
    const found = () => [...document.querySelectorAll(outer)]
        .flatMap(each => inner ? [...inside(each)?.querySelectorAll(inner) ?? []] : each);
    const look = () => began !== null && found().some(each => each.textContent.includes(words))
        ? requestAnimationFrame(() => done((performance.now() - began) / 1000))
        : requestAnimationFrame(look);
    look();
}) }"""


@contextlib.contextmanager
def serving(*arguments: str, **environment: str) -> Iterator[tuple[Browser, Server]]:
    path = find_chromium() or sys.exit("This suite needs Chromium.")
    with tempfile.TemporaryDirectory() as folder, chromium(path) as browser:
        server = Server(ALP, Path(folder), *arguments, **environment)
        with contextlib.closing(server):
            yield browser, server


def _timed(user: Visitor, act: Callable[[], None], selector: str, words: str = "") -> float:
    user.page.evaluate(_STOPWATCH, [selector, words])
    act()
    seconds = float(user.page.evaluate("() => window.answered"))
    user.settle()
    user.page.wait_for_timeout(500)
    return seconds


def controls() -> None:
    times: dict[str, list[float]] = {}
    with serving() as (browser, server):
        user = Visitor(browser, server.url)
        page = user.page
        user.choose("Traffic", "Busy day")
        expect(user.metric("Cost")).to_have_text("8,769.87")
        user.finish()

        def record(
            name: str, control: Locator, selector: str, words: str = "", key: str = ""
        ) -> None:
            act = (lambda: control.press(key)) if key else control.click
            times.setdefault(name, []).append(_timed(user, act, selector, words))

        for _ in range(_REPEATS):
            for tab, drawn in (
                ("Against FCFS", ".st-key-shifts .barlayer .point"),
                ("Ladder", ".st-key-ladder >> .block"),
                ("Table", ".st-key-landings canvas"),
                ("Gantt", ".st-key-gantt >> .block"),
            ):
                record(f"Open the {tab} tab", page.locator("[role=tab]", has_text=tab), drawn)
            more = page.get_by_test_id("stNumberInputStepUp").first
            record("Change the runways", more, "[data-testid=stAlert]", "no longer matches")
            user.type("Runways", 2)
        user.click("Partitions", "link")
        for window in range(26, 26 + _REPEATS):
            slider = page.get_by_role("slider", name="Window W")
            record("Move W", slider, "[data-testid=stMarkdown]", f"Q1 = 1–{window}", "ArrowRight")
        user.click("Run")
        user.finish()
        for step in range(2, 2 + _REPEATS):
            record(
                "Next step of RF",
                page.locator("button", has_text="Next"),
                "strong",
                f"Step {step} of",
            )
    header("Control, with 500 flights", "Median s", "Slowest s")
    for name, seconds in times.items():
        row((name, statistics.median(seconds), max(seconds)))
    verdict(
        "a control that needs no solve answers in a second",
        [statistics.median(each) <= 1 for each in times.values()],
    )

    with tempfile.TemporaryDirectory() as cache, serving(ALP_CACHE=cache) as (browser, server):
        began = time.monotonic()
        expect(Visitor(browser, server.url).metric("Saving")).to_be_visible()
        took, compiled = time.monotonic() - began, len(list(Path(cache).rglob("*.done"))) == 2
    verdict(
        "the first screen ever does not wait for the compiler",
        [not compiled],
        f"A plan shows after {took:.1f} s.",
    )


def classroom() -> None:
    def memory(server: Server) -> int:
        total = 0
        for process in (server.process, *server.process.children(recursive=True)):
            with contextlib.suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
        return total >> 20

    day = generate(Demand(200, 3, 128))
    with tempfile.TemporaryDirectory() as folder, serving() as (browser, server):
        users = [Visitor(browser, server.url) for _ in range(_VISITORS)]
        for number, user in enumerate(users):
            path = Path(folder) / f"{number}.json"
            path.write_bytes(
                to_scenario_json(
                    Scenario(f"Pupil {number}", day, Rules(3), Settings(time_limit=600))
                )
            )
            user.finish()
            user.upload(path)
            user.sees(f"Pupil {number} has")
        before = memory(server)
        for user in users:
            user.click("Solve")
        apart = [
            user.page.get_by_text("Pupil").count() == user.page.get_by_text(f"Pupil {n}").count()
            for n, user in enumerate(users)
        ]
        for place, user in enumerate(users[2:], start=1):
            expect(user.progress).to_contain_text(f"number {place} in the queue")
        last = users[-1]
        links = (("Methods", "h1"), ("What-if", "h1")) * 3
        answers = [
            _timed(last, last.page.locator("a", has_text=name).first.click, shown, name)
            for name, shown in links
        ]
        during = memory(server)
        for user in users:
            user.context.close()
        closed = time.monotonic()
        while server.process.children() and time.monotonic() < closed + 60:
            time.sleep(0.2)
        gone, left = time.monotonic() - closed, server.process.children()
        header("Ten browsers solving at once", "Measured")
        row(("A change of page meanwhile, median s", statistics.median(answers)))
        row(("Server and workers before, MB", before))
        row(("While solving, MB", during))
        row(("After the tabs close, MB", memory(server)))
        row(("Until the last worker has ended, s", gone))
    verdict("each sees only their own traffic, and no process is left", [*apart, not left])
