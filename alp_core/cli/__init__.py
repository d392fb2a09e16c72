"""The `alp` command. Exit status: 0 with a schedule, 1 without one, 2 for bad input or usage."""

import sys

import click

from alp_core.cli.capacity import capacity
from alp_core.cli.check import check
from alp_core.cli.closure import closure
from alp_core.cli.dashboard import dashboard
from alp_core.cli.fairness import fairness
from alp_core.cli.findings import with_flags
from alp_core.cli.generate import generate
from alp_core.cli.replay import replay
from alp_core.cli.setup import compile_engine, fetch_orlib
from alp_core.cli.solve import solve
from alp_core.cli.study import study
from alp_core.cli.sweep import sweep
from alp_core.cli.terminal import printable
from alp_core.problem.errors import InputError

BAD_INPUT = 2


@click.group(
    commands=[
        dashboard,
        solve,
        replay,
        sweep,
        closure,
        fairness,
        capacity,
        check,
        generate,
        fetch_orlib,
        study,
        compile_engine,
    ],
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
    try:
        alp()
    except InputError as error:
        click.echo(f"Error: {printable(str(error))}", err=True)
        for remedy in error.remedies:
            click.echo(printable(with_flags("", [remedy])), err=True)
        sys.exit(BAD_INPUT)
