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
from urllib.parse import urljoin

import psutil
from playwright.sync_api import Browser, Locator, ViewportSize, expect, sync_playwright
from playwright.sync_api import TimeoutError as BrowserTimeout

PATIENCE_MS = 120_000  # only so that a fault cannot hang
_TRIES_MS = (2_000, 4_000, 8_000, 16_000, 30_000, 60_000)
_SCREEN = ViewportSize(width=1366, height=768)
_FOOTER = "not for operational separation"
_QUIET = ("background-networking", "component-update", "sync", "quic", "gpu")
_WATCHER = Path(__file__).with_name("watcher.js")
_HOLDS = """words => {
    const place = held.findIndex(message => !message.noticed && message.text.includes(words))
    held.slice(0, place + 1).forEach(message => message.noticed = true)
    return place >= 0
}"""
_SETTLE = "wishes => settled(wishes)"
_STOP = """() => {
    const stop = document.querySelector('.st-key-progress button')
    stop?.click()
    return stop !== null
}"""
# A scroll is announced in the next frame, and would close a list that had opened by then.
_SHUT_AND_IN_VIEW = """async box => {
    if (box.ariaExpanded === 'true') return false
    box.scrollIntoViewIfNeeded()
    await new Promise(done => requestAnimationFrame(() => setTimeout(done)))
    return true
}"""
_CELLS = "rows => rows.map(row => [...row.querySelectorAll('td')].map(cell => cell.textContent))"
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
            time.sleep(0.05)
        raise RuntimeError(self.log.read_text())

    def close(self) -> None:
        if self.process.poll() is None:
            self.process.send_signal(signal.SIGINT)
        self.process.wait(PATIENCE_MS / 1_000)


class Visitor:
    """One person, with cookies of their own."""

    def __init__(self, browser: Browser, url: str, **options: Any) -> None:
        options.setdefault("viewport", _SCREEN)
        options.setdefault("reduced_motion", "reduce")  # animations cost cores that tests lack
        self.context = browser.new_context(**options)
        self.requested: list[str] = []
        self.context.on("request", lambda request: self.requested.append(request.url))
        self.context.add_init_script(path=_WATCHER)
        self.context.set_default_timeout(PATIENCE_MS)
        self.page = self.context.new_page()
        self.arrive(url, options["viewport"])

    def arrive(self, url: str, viewport: ViewportSize = _SCREEN) -> None:
        self.acts_during_solves = False  # if not, no redraw can take a control from under a click
        self._url = url
        self.requested.clear()
        self.page.set_viewport_size(viewport)
        self.page.goto(url)
        self.page.get_by_text(_FOOTER).wait_for()

    def leave(self) -> None:
        """Stop any solve and become a stranger again, but keep the scripts, which load slowly."""
        self.context.set_offline(False)
        for tab in self.context.pages:
            if tab.evaluate(_STOP):
                tab.evaluate(_SETTLE, {"patience": _TRIES_MS[0], "solvesToo": False})
            if tab != self.page:
                tab.close()
        self.page.goto(urljoin(self._url, "/_stcore/health"))  # the same site, but not the app
        self.page.evaluate("{ sessionStorage.clear(); localStorage.clear() }")
        self.page.mouse.move(0, 0)
        self.context.clear_cookies()

    def another_tab(self, duplicate: bool = False) -> "Visitor":
        """The same person in a new tab. One opened by script inherits storage, as a duplicate."""
        other = copy.copy(self)
        with self.context.expect_page() as opening:
            self.page.evaluate(
                "how => void open(location.href, '_blank', how)", "" if duplicate else "noopener"
            )
        other.page = opening.value
        other.page.get_by_text(_FOOTER).wait_for()
        return other

    def settle(self, solves_too: bool = False) -> None:
        """Wait until the page has answered the last action."""
        left = self.page.evaluate(_SETTLE, {"patience": PATIENCE_MS, "solvesToo": solves_too})
        assert not left, f"The page is still busy with {left}."

    def finish(self) -> None:
        """Wait for any solve as well."""
        self.settle(solves_too=True)

    @contextlib.contextmanager
    def acting(self) -> Iterator[None]:
        """Act on a page that stands still, and wait for its answer."""
        self.settle(solves_too=not self.acts_during_solves)
        yield
        self.settle()

    @contextlib.contextmanager
    def throttled(self, factor: int) -> Iterator[None]:
        """Slow the browser's CPU, until it has also drawn the outcome. That keeps a core busy."""
        devtools = self.context.new_cdp_session(self.page)
        devtools.send("Emulation.setCPUThrottlingRate", {"rate": factor})
        try:
            yield
            self.finish()
        finally:
            devtools.send("Emulation.setCPUThrottlingRate", {"rate": 1})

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
        named = re.compile(rf"(^|\s){re.escape(name)}$")
        self.press(self.page.get_by_role(role, name=named).first)

    def press(self, control: Locator) -> None:
        with self.acting():
            control.click()

    def click_on(self, words: str) -> None:
        """For a checkbox, a radio button or a popover, whose words are what is clicked."""
        self.press(self.page.get_by_text(words))

    def escape(self) -> None:
        with self.acting():
            self.page.keyboard.press("Escape")

    def stop(self) -> None:
        """Stop the solve that is running, and wait until it has."""
        self.acts_during_solves = True
        self.click("Stop")
        self.acts_during_solves = False
        self.finish()

    def unfold(self, title: str) -> None:
        self.press(self.page.locator("summary", has_text=title))

    def choose(
        self, label: str, option: str | re.Pattern[str], within: Locator | None = None
    ) -> list[str]:
        """Return what was on offer. A late scroll or redraw closes the list, so open it again."""
        box = (within or self.page).get_by_role("combobox", name=label).first
        options = self.page.get_by_role("listbox").get_by_role("option")
        wanted = self.page.get_by_role("listbox").get_by_role("option", name=option).first
        with self.acting():
            for wait_ms in _TRIES_MS:
                if box.evaluate(_SHUT_AND_IN_VIEW):
                    box.click()
                with contextlib.suppress(BrowserTimeout):
                    wanted.wait_for(timeout=wait_ms)
                    offered = options.all_inner_texts()
                    wanted.click(timeout=wait_ms)
                    return offered
        raise AssertionError(f"{label} does not offer {option}.")

    def type(self, label: str, value: object) -> None:
        field = self.page.get_by_label(label, exact=True).first
        with self.acting():
            field.fill(str(value))
            field.press("Tab")

    def edit_cell(self, x: int, y: int, value: str) -> None:
        """In the first table. A busy browser may take a double click for a single one."""
        table = self.page.get_by_test_id("stDataFrame").locator("canvas").first
        editor = self.page.locator("#portal input, #portal textarea")
        with self.acting():
            for wait_ms in _TRIES_MS:
                if not editor.count():
                    table.dblclick(position={"x": x, "y": y}, force=True)
                with contextlib.suppress(BrowserTimeout):
                    editor.wait_for(timeout=wait_ms)
                    break
            editor.fill(value)
            self.settle()
            editor.press("Enter")

    def slide(self, label: str, key: str) -> None:
        with self.acting():
            self.page.get_by_role("slider", name=label).press(key)

    def upload(self, path: Path, which: int = 0) -> None:
        with self.acting():
            asked = self.page.evaluate("reruns")
            self.page.locator("input[type=file]").nth(which).set_input_files(path)
            self.page.wait_for_function("asked => reruns > asked", arg=asked)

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
        self.settle()  # these rows follow the drawn ones after a pause
        cells: list[list[str]] = rows.evaluate_all(_CELLS)
        return cells
