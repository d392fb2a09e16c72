"""The files that commands write."""

from collections.abc import Callable
from pathlib import Path

import click

from alp_core.cli.options import FILE
from alp_core.formats.files import write_bytes
from alp_core.problem.errors import InputError

report_option = click.option("--out", type=FILE, help="Write the answer as an .html report.")


def require_writable(target: Path, source: Path, replaces_source: bool = False) -> None:
    """Find out before the solve, not after it."""
    if not target.resolve().parent.is_dir():
        raise InputError(f"Cannot write {target}: there is no folder {target.parent}.")
    is_scenario_again = replaces_source and source.suffix.lower() == ".json"
    if target.resolve() == source.resolve() and not is_scenario_again:
        raise InputError(f"{target} is the traffic file itself. Choose another name.")


def require_report(out: Path | None, source: Path) -> None:
    if out is not None:
        if out.suffix.lower() != ".html":
            raise InputError(f"The report is an .html file, which {out.name} is not.")
        require_writable(out, source)


def write_report(out: Path, make: Callable[[], bytes] | None) -> None:
    if make is None:
        click.echo(f"There is no plan, so {out} was not written.", err=True)
    else:
        write_bytes(out, make())
