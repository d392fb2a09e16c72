"""A timeline, read off the screen and handled as a person would."""

from playwright.sync_api import Locator, Page

# Each label of the axis, and each block that starts in view, with its place along the time axis.
_READ = """(timeline, upright) => {
    const along = element => {
        const box = element.getBoundingClientRect()
        return element.matches('text') ? (upright ? box.y + box.height / 2 : box.x + box.width / 2)
            : upright ? box.bottom : box.x
    }
    const all = selector => [...timeline.querySelectorAll(selector)]
    return {
        ticks: all('.axis text:is(.middle, .end)').map(tick => [tick.textContent, along(tick)]),
        blocks: all('.plan .block:has(.edge)').map(block => [
            block.dataset.flight, +block.closest('.lane').dataset.lane + 1,
            along(block.querySelector('.edge')),
        ]),
    }
}"""
_MIDDLE = """part => {
    const box = part.getBoundingClientRect()
    return part.isConnected ? [box.x + box.width / 2, box.y + box.height / 2] : null
}"""
_MOST_REDRAWS = 50


def _time_of(words: str) -> float:
    if ":" not in words:
        return float(words.replace(",", ""))
    return sum(
        int(part) * unit for part, unit in zip(words.split(":"), (3600, 60, 1), strict=False)
    )


class Gantt:
    def __init__(self, page: Page, key: str = "gantt") -> None:
        self.page, self.upright = page, key in ("ladder", "player")
        self.root = page.locator(f".st-key-{key} .timeline" if key else ".timeline").first
        self.picture = self.root.get_by_role("application")
        self.status = self.root.get_by_role("status")

    def await_frame(self) -> None:
        """What was just done is drawn in the next one."""
        self.picture.wait_for()
        self.page.evaluate("new Promise(done => requestAnimationFrame(done))")

    def block(self, flight: str, lanes: str = "plan") -> Locator:
        return self.root.locator(f'.{lanes} .block[data-flight="{flight}"]')

    def flights(self, marked: str = "block") -> list[str]:
        self.await_frame()
        blocks = self.root.locator(f".plan .{marked}[data-flight]")
        return sorted(blocks.evaluate_all("all => all.map(block => block.dataset.flight)"))

    def read(self) -> tuple[float, float, dict[str, tuple[int, float]]]:
        """The time at pixel 0, the time in a pixel, and each landing's runway and time."""
        self.await_frame()
        drawn = self.root.evaluate(_READ, self.upright)
        (first, first_at), *_, (last, last_at) = drawn["ticks"]
        per_pixel = (_time_of(last) - _time_of(first)) / (last_at - first_at)
        origin = _time_of(first) - per_pixel * first_at
        landings = {name: (lane, origin + per_pixel * at) for name, lane, at in drawn["blocks"]}
        return origin, per_pixel, landings

    def middle(self, part: Locator) -> tuple[float, float]:
        """A redraw may replace the part between finding and measuring it; then look again."""
        for _ in range(_MOST_REDRAWS):
            self.await_frame()
            if place := part.evaluate(_MIDDLE):
                return place[0], place[1]
        raise AssertionError(f"The timeline keeps redrawing {part}.")

    def centre_of(self, flight: str) -> tuple[float, float]:
        return self.middle(self.block(flight).locator(".body"))

    def drag(self, start: tuple[float, float], end: tuple[float, float], drop: bool = True) -> None:
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=3)
        if drop:
            self.page.mouse.up()

    def drag_by(self, flight: str, time: float) -> None:
        """With Shift, which keeps it from going behind whichever flight is there."""
        per_pixel, (x, y) = self.read()[1], self.centre_of(flight)
        self.page.keyboard.down("Shift")
        self.drag((x, y), (x, y + time / per_pixel) if self.upright else (x + time / per_pixel, y))
        self.page.keyboard.up("Shift")

    def press(self, *keys: str) -> None:
        for key in keys:
            self.picture.press(key)

    def click(self, name: str) -> None:
        self.root.get_by_role("button", name=name, exact=True).click()
