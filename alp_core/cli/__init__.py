"""The `alp` command. Exit status: 0 with a schedule, 1 without one, 2 for bad input or usage."""

import atexit
import gc
import os
import sys
from collections import UserDict
from pkgutil import resolve_name
from typing import Any

import click

from alp_core.problem.errors import InputError

BAD_INPUT = 2
_COMMANDS = {
    "capacity": "capacity:capacity",
    "check": "check:check",
    "closure": "closure:closure",
    "compile": "setup:compile_engine",
    "dashboard": "dashboard:dashboard",
    "fairness": "fairness:fairness",
    "fetch-orlib": "setup:fetch_orlib",
    "generate": "generate:generate",
    "replay": "replay:replay",
    "solve": "solve:solve",
    "study": "study:study",
    "sweep": "sweep:sweep",
}


class _ImportedOnUse(UserDict[str, Any]):
    def __getitem__(self, name: str) -> Any:
        return resolve_name(f"{__name__}.{self.data[name]}")


@click.group(
    commands=_ImportedOnUse(_COMMANDS),
    context_settings={
        "help_option_names": ["-h", "--help"],
        "show_default": True,
        "max_content_width": 100,
    },
)
@click.version_option(package_name="aircraft-landing-planner")
def alp() -> None:
    """Plan runway landings at the least cost."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):  # an old console must not fail on a callsign
        stream.reconfigure(errors="replace")  # type: ignore[union-attr]
    _spare_needless_work()
    try:
        alp()
    except InputError as error:
        from alp_core.cli.findings import with_flags
        from alp_core.cli.terminal import printable

        click.echo(f"Error: {printable(str(error))}", err=True)
        for remedy in error.remedies:
            click.echo(printable(with_flags("", [remedy])), err=True)
        sys.exit(BAD_INPUT)


def _spare_needless_work() -> None:
    """It must come before NumPy is imported."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or idle threads spin on every core
    atexit.register(gc.freeze)  # a process that is ending need not look for garbage
