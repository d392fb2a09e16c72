"""What commands share in a terminal: tables, progress and Ctrl-C."""

import re
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from rich.progress import Progress, ProgressColumn

_QUIET_SECONDS = 0.3


def printable(text: str) -> str:
    """Users' text must not steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def say(words: str) -> None:
    print(words, file=sys.stderr)  # unlike click.echo, this goes above the progress line


def print_lines(lines: Iterable[tuple[str, str]]) -> None:
    for label, words in lines:
        click.echo(f"{label:<8} {printable(words)}")


def print_table(rows: Sequence[Sequence[object]]) -> None:
    cells = [[_cell(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        click.echo("  ".join(map(str.rjust, row, widths)))


def print_records(records: Sequence[Mapping[str, object]]) -> None:
    if records:
        print_table([list(records[0]), *(list(record.values()) for record in records)])


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.2f}"
    return "–" if value is None else printable(str(value))


def progress_line(*columns: "ProgressColumn") -> "Progress":
    """Drawn on standard error, and only on a terminal."""
    from rich.console import Console  # slow to import
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    console = Console(stderr=True)
    words = TextColumn("{task.description}", markup=False)
    shown = (SpinnerColumn(), TimeElapsedColumn(), *columns, words)
    return Progress(*shown, console=console, transient=True, disable=not console.is_terminal)


@contextmanager
def line_if_slow(words: Callable[[], str]) -> Iterator[None]:
    """A progress line that appears only once the work has taken a moment, and follows `words`."""
    ended = threading.Event()

    def draw() -> None:
        if not ended.wait(_QUIET_SECONDS):
            with progress_line() as line:
                task = line.add_task(words())
                while not ended.wait(0.1):
                    line.update(task, description=words())

    drawing = threading.Thread(target=draw, daemon=True)
    if sys.stderr.isatty():
        drawing.start()
    try:
        yield
    finally:
        ended.set()
        if drawing.is_alive():
            drawing.join()


@contextmanager
def ctrl_c_as_stop() -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C asks for the best so far. A second one interrupts as usual."""
    pressed = threading.Event()

    def on_interrupt(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, usual)

    usual = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, usual)
