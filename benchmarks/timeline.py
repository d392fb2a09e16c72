"""The timeline in Chromium: frames while panned and zoomed, and the answer to a drag or action."""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import expect

from alp_core import solve
from alp_core.sources.generator import Demand, generate
from alp_core.timeline.scene import plan_scene
from alp_core.timeline.script import embedded, page_head
from benchmarks.dashboard import serving
from benchmarks.measure import header, row, verdict
from tests.browser.driver import Visitor
from tests.browser.gantt import Gantt

_DRAGS = 6
# A turn of the wheel in every frame. With no turn, it is the baseline: what the browser can do.
_FRAMES = """async (picture, [zoom, turn]) => {
    const {x, y} = picture.getBoundingClientRect(), began = performance.now(), frames = 120
    for (let frame = 0; frame < frames; frame++) {
        const delta = turn * (Math.floor(frame / 30) % 2 ? -1 : 1)
        if (turn) picture.dispatchEvent(new WheelEvent('wheel', {
            ctrlKey: zoom, [zoom ? 'deltaY' : 'deltaX']: delta, clientX: x + 600, clientY: y + 80,
        }))
        await new Promise(requestAnimationFrame)
    }
    return 1000 * frames / (performance.now() - began)
}"""

_ACTIONS = {"Go-around": "Send around", "Pop-up flight": "Add it", "Close a runway": "Close it"}
SCRUB = """(scrubber, share) => {
    scrubber.value = +scrubber.min + share * (scrubber.max - scrubber.min)
    scrubber.dispatchEvent(new Event('input'))
}"""
UNTIL_PLAYING = """async button => {
    const clock = button.closest('.player').querySelector('.clock'), began = performance.now()
    button.click()
    for (const held = clock.textContent; clock.textContent === held;) {
        if (performance.now() - began > 240_000) throw Error('The clock stands still.')
        await new Promise(requestAnimationFrame)
    }
    return (performance.now() - began) / 1000
}"""


def timeline() -> None:
    with serving() as (browser, server), tempfile.TemporaryDirectory() as folder:
        header("Flights", "Idle, frames a second", "Pan", "Zoom", "Pan, far out", "Zoom, far out")
        page, path = (
            browser.new_page(viewport={"width": 1366, "height": 768}),
            Path(folder, "a.html"),
        )
        slowest = {}
        for flights in (2_000, 20_000):
            plan = solve(generate(Demand(flights, rate=65)), 2, "fcfs").schedule
            assert plan is not None
            scene = embedded(plan_scene("", plan))
            path.write_text(f"<meta charset=utf-8>{page_head()}{scene}", encoding="utf-8")
            page.goto(path.as_uri())
            gantt = Gantt(page, key="")
            moves = ([False, 0], [False, 25], [True, 15])
            rates = [gantt.picture.evaluate(_FRAMES, move) for move in moves]
            gantt.press("0", "+")
            rates += [gantt.picture.evaluate(_FRAMES, move) for move in ([False, 8], [True, -15])]
            row((f"{flights:,}", *map(round, rates)))
            slowest[flights] = min(rates)
        page.close()
        verdict("30 frames a second with 2,000 flights", [slowest[2_000] >= 30])

        user = Visitor(browser, server.url)
        user.choose("Traffic", "Busy day")
        user.sees("Busy day (500 flights) on 2 runways")
        user.finish()
        gantt, seconds = Gantt(user.page), []
        for flight in list(gantt.read()[2])[1 : 2 * _DRAGS : 2]:
            gantt.drag_by(flight, 90)
            began = time.monotonic()
            expect(gantt.status).to_contain_text(f"Pinning {flight}")
            first = time.monotonic() - began
            expect(gantt.status).not_to_contain_text("goes on")
            seconds.append((first, time.monotonic() - began))
            user.finish()
            gantt.click("Undo")
            user.finish()
    header("A drag, with 500 flights", "Median s", "Slowest s")
    for name, own in zip(
        ("A new plan", "The proven plan"), zip(*seconds, strict=True), strict=True
    ):
        row((name, statistics.median(own), max(own)))
    verdict("a drag shows its new plan within 2 s", [first <= 2 for first, _ in seconds])


def live_page() -> None:
    """From the click that confirms an action until the clock runs again, beside the whole day."""
    with serving() as (browser, server):
        user = Visitor(browser, f"{server.url}/live")
        user.finish()
        began = time.monotonic()
        user.choose("Traffic", "Busy day")
        user.sees("of 500 flights have landed")
        opened = time.monotonic() - began
        user.finish()
        whole, ladder = time.monotonic() - began, Gantt(user.page, "player")
        header("Live, with 500 flights", "Median s", "Slowest s")
        row(("Opening, until it can be played", opened, opened))
        row(("Opening, until all is worked out", whole, whole))
        ladder.click("Play")
        slowest = []
        for action, confirm in _ACTIONS.items():
            seconds = []
            for share in (0.2, 0.35, 0.5, 0.65, 0.8):
                user.page.get_by_label("Time of day").evaluate(SCRUB, share)
                ladder.click(action)
                button = ladder.root.get_by_role("button", name=confirm, exact=True)
                seconds.append(button.evaluate(UNTIL_PLAYING))
                user.finish()
                ladder.click("Undo")
                user.finish()
            row((action, statistics.median(seconds), max(seconds)))
            slowest += seconds
    verdict("playing again within 1 s of an action", [each <= 1 for each in slowest])
