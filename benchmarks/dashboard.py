"""The dashboard in Chromium, which shares the two cores with the server."""

import contextlib
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from playwright.sync_api import Browser, Locator, expect

from benchmarks.measure import header, row, verdict
from benchmarks.starting import ALP
from tests.browser.driver import Server, Visitor, chromium, find_chromium

_REPEATS = 5
# From the last input to the first frame that shows the answer, on the browser's own clock.
_STOPWATCH = """([selector, words]) => { window.answered = new Promise((done, fail) => {
    setTimeout(() => fail(Error(`Never shown: ${selector}`)), 240_000);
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


def timed(user: Visitor, act: Callable[[], None], selector: str, words: str = "") -> float:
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
            times.setdefault(name, []).append(timed(user, act, selector, words))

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
