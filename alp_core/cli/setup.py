"""The two commands that get a computer ready: `alp fetch-orlib` and `alp compile`."""

import sys
from pathlib import Path

import click

from alp_core.cli.terminal import progress_line
from alp_core.engine import warmup
from alp_core.sources import fetch


@click.command("fetch-orlib")
@click.option(
    "--to",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    help="[default: your data folder]",
)
@click.option("--url", help="A mirror's folder. [default: ALP_ORLIB_URL, or OR-Library itself]")
def fetch_orlib(folder: Path | None, url: str | None) -> None:
    """Download and verify OR-Library's airland1 to airland13."""
    try:
        for path in fetch.fetch_orlib(folder, url):
            click.echo(f"Verified {path}")
    except fetch.FetchError as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(1)


@click.command("compile")
def compile_engine() -> None:
    """Compile the engine now, instead of in the background of the first solve."""
    with progress_line() as line:
        line.add_task("Compiling the engine, once")
        warmup.compile_now()
    click.echo("The engine is compiled.")
