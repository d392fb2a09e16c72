"""A real server and a real browser, used as a person would. The benchmark uses them too."""

import contextlib
import copy
import os
import re
import shutil
import signal
import socket
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import Browser, Locator, expect, sync_playwright
from playwright.sync_api import TimeoutError as BrowserTimeout

PATIENCE_MS = 120_000  # only so that a fault cannot hang
_TRIES_MS = (2_000, 4_000, 8_000, 16_000, 30_000, 60_000)
_FOOTER = "not for operational separation"
_QUIET = ("background-networking", "component-update", "sync", "quic", "gpu")
_SETTLED = """() => window.held
    || document.querySelector('[data-test-script-state=notRunning]')
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]')"""
# While `held` is a list, the server's messages wait in it, but for the address of an upload.
_HOLDING = """{
    const listen = WebSocket.prototype.addEventListener
    WebSocket.prototype.addEventListener = function (type, hear) {
        window.socket = this
        const hold = event => {
            const text = window.held ? new TextDecoder().decode(event.data) : null
            if (text === null || text.includes('upload_file')) hear(event)
            else held.push({ text, deliver: () => hear(event) })
        }
        listen.call(this, type, type === 'message' ? hold : hear)
    }
}"""
# Streamlit takes half a second to open a fold, whatever the wish for reduced motion. What scrolls
# meanwhile scrolls back as the fold grows, and any scroll closes an open list.
_NO_ANIMATION = """{
    const animate = Element.prototype.animate
    Element.prototype.animate = function (frames) { return animate.call(this, frames, 0) }
}"""
_HOLDS = """words => {
    const place = held.findIndex(message => !message.noticed && message.text.includes(words))
    held.slice(0, place + 1).forEach(message => message.noticed = true)
    return place >= 0
}"""
_TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
_RELEASE = "{ const all = held; held = null; all.forEach(message => message.deliver()) }"
_RELEASE_NOTICED = "while (held[0]?.noticed) held.shift().deliver()"
# Streamlit sends a click with no delay to speak of. This holds it until something else was sent.
_SEND_LATE = """{
    Object.assign(window, { promptly: setTimeout, late: [], timerFired: false })
    window.setTimeout = (run, delay, ...rest) => {
        if (!String(run).includes('sendUpdateWidgetsMessage')) return promptly(run, delay, ...rest)
        late.push(run)
        socket.send = message => {
            delete socket.send
            socket.send(message)
            promptly(() => timerFired = true, 500)
        }
    }
}"""


def find_chromium() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("ALP_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextlib.contextmanager
def chromium(path: str) -> Iterator[Browser]:
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        flags = ["--no-first-run", *(f"--disable-{name}" for name in _QUIET)]
        with contextlib.closing(
            playwright.chromium.launch(executable_path=path, args=flags)
        ) as browser:
            yield browser


class Server:
    """`alp dashboard` on a free loopback port, started in `folder`."""

    def __init__(self, alp: str, folder: Path, *arguments: str, **environment: str) -> None:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url, self.log = f"http://127.0.0.1:{self.port}", folder / "server.log"
        command = [alp, "dashboard", *arguments, "--port", str(self.port), "--no-browser"]
        with self.log.open("w") as log:
            self.process = psutil.Popen(
                command,
                cwd=folder,
                env={**os.environ, **environment},
                stdout=log,
                stderr=subprocess.STDOUT,
            )
        while self.process.poll() is None:
            with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
                return
            time.sleep(0.1)
        raise RuntimeError(self.log.read_text())

    def close(self) -> None:
        if self.process.poll() is None:
            self.process.send_signal(signal.SIGINT)
        self.process.wait(PATIENCE_MS / 1_000)


class Visitor:
    """One person, with cookies of their own."""

    def __init__(self, browser: Browser, url: str, **options: Any) -> None:
        options.setdefault("viewport", {"width": 1366, "height": 768})
        options.setdefault("reduced_motion", "reduce")  # animations cost cores that tests lack
        self.context = browser.new_context(**options)
        self.requested: list[str] = []
        self.context.on("request", lambda request: self.requested.append(request.url))
        self.context.add_init_script(_HOLDING)
        self.context.add_init_script(_NO_ANIMATION)
        self.page = self.context.new_page()
        self.page.set_default_timeout(PATIENCE_MS)
        self.page.goto(url)
        self.page.get_by_text(_FOOTER).wait_for()

    def another_tab(self, duplicate: bool = False) -> "Visitor":
        """The same person in a new tab. One opened by script inherits storage, as a duplicate."""
        other = copy.copy(self)
        with self.context.expect_page() as opening:
            self.page.evaluate(
                "how => void open(location.href, '_blank', how)", "" if duplicate else "noopener"
            )
        other.page = opening.value
        other.page.set_default_timeout(PATIENCE_MS)
        other.page.get_by_text(_FOOTER).wait_for()
        return other

    def settle(self) -> None:
        """Wait until the page has answered the last action."""
        for _ in range(2):
            self.page.wait_for_timeout(150)
            self.page.wait_for_function(_SETTLED)

    def finish(self) -> None:
        """Wait for any solve as well."""
        self.settle()
        expect(self.progress).to_have_count(0)
        self.settle()

    def throttle(self, factor: int) -> None:
        """Slow the browser's CPU."""
        devtools = self.context.new_cdp_session(self.page)
        devtools.send("Emulation.setCPUThrottlingRate", {"rate": factor})

    @contextlib.contextmanager
    def lagging(self) -> Iterator[None]:
        """A slow browser's worst moment, drawn out: it sends, but has yet to draw any answer."""
        self.page.evaluate("window.held = []")
        yield
        self.page.evaluate(_RELEASE)

    @contextlib.contextmanager
    def sending_late(self) -> Iterator[None]:
        """A busy browser's other bad moment: a timer of the page fires before a click is sent."""
        self.page.evaluate(_SEND_LATE)
        yield
        self.page.wait_for_function("timerFired")
        self.page.evaluate("{ window.setTimeout = promptly; late.forEach(run => run()) }")
        self.settle()

    def is_sent(self, words: str = _FOOTER) -> None:
        """While lagging, wait for the server's next message with `words`."""
        self.page.wait_for_function(_HOLDS, arg=words)

    def draw_what_was_sent(self) -> None:
        """While lagging, catch up as far as `is_sent` has looked."""
        self.page.evaluate(_RELEASE_NOTICED)

    @property
    def progress(self) -> Locator:
        return self.page.locator(".st-key-progress")

    @property
    def main(self) -> Locator:
        """The page without its sidebar."""
        return self.page.get_by_test_id("stMain")

    def sees(self, words: str | re.Pattern[str]) -> None:
        expect(self.page.get_by_text(words).first).to_be_visible()

    def metric(self, label: str) -> Locator:
        labelled = self.page.get_by_test_id("stMetricLabel").filter(
            has_text=re.compile(f"^{label}")
        )
        return (
            self.page.get_by_test_id("stMetric")
            .filter(has=labelled)
            .get_by_test_id("stMetricValue")
        )

    def click(self, name: str, role: Any = "button") -> None:
        self.page.get_by_role(role, name=re.compile(rf"(^|\s){re.escape(name)}$")).first.click()
        self.settle()

    def unfold(self, title: str) -> None:
        self.page.locator("summary", has_text=title).click()
        self.settle()

    def choose(
        self, label: str, option: str | re.Pattern[str], within: Locator | None = None
    ) -> list[str]:
        """Return what was on offer. A late scroll or redraw closes the list, so open it again."""
        box = (within or self.page).get_by_role("combobox", name=label).first
        wanted = self.page.get_by_role("option", name=option).first
        for wait_ms in _TRIES_MS:
            if box.get_attribute("aria-expanded") != "true":
                box.scroll_into_view_if_needed()
                self.page.evaluate(_TWO_FRAMES)
                box.click()
            try:
                wanted.wait_for(timeout=wait_ms)
                offered = self.page.get_by_role("option").all_inner_texts()
                wanted.click(timeout=wait_ms)
            except BrowserTimeout:
                continue
            self.settle()
            return offered
        raise AssertionError(f"{label} does not offer {option}.")

    def type(self, label: str, value: object) -> None:
        field = self.page.get_by_label(label, exact=True).first
        field.fill(str(value))
        field.press("Tab")
        self.settle()

    def slide(self, label: str, key: str) -> None:
        self.page.get_by_role("slider", name=label).press(key)
        self.page.wait_for_timeout(300)  # a slider waits for more keys before it reports
        self.settle()

    def upload(self, path: Path, which: int = 0) -> None:
        with self.page.expect_response(re.compile("upload_file")):
            self.page.locator("input[type=file]").nth(which).set_input_files(path)
        self.settle()

    def download(self, name: str, folder: Path) -> Path:
        with self.page.expect_download() as arriving:
            self.click(name)
        arriving.value.save_as(path := folder / arriving.value.suggested_filename)
        return path

    def traces(self, chart: str) -> Any:
        """What a chart really holds, by trace name."""
        plot = self.page.locator(f".st-key-{chart} .js-plotly-plot")
        plot.locator(".main-svg").first.wait_for()
        return plot.evaluate(
            "plot => Object.fromEntries(plot.data.map(trace => [trace.name, trace]))"
        )

    def cells(self, which: int = 0) -> list[list[str]]:
        """The rows of a table, as a screen reader gets them."""
        rows = self.page.get_by_test_id("stDataFrame").nth(which).locator("tbody tr")
        rows.first.wait_for(state="attached")
        return [row.locator("td").all_text_contents() for row in rows.all()]
