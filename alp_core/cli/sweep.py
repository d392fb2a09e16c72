"""`alp sweep`."""

import json
import sys
from pathlib import Path
from typing import Any

import click

from alp_core.cli import options as shared
from alp_core.cli.terminal import ctrl_c_as_stop, print_lines, print_records, progress_line
from alp_core.formats.typed_rules import parse_numbers
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.what_if import sweep as what_if
from alp_core.what_if.threshold import DELAYS, Threshold


@click.command()
@click.argument("file", type=shared.FILE)
@click.option("--runways", "counts", default="1-3", help="Such as 1-5 or 1,2,4.")
@click.option("--max-delay", default=300.0, help="The delay that some plan must keep within.")
@click.option("--delay", type=shared.choice(DELAYS), default="worst", help="Which delay.")
@shared.method_options
@shared.rule_options
@shared.reading_options
@shared.json_option
def sweep(
    file: Path, counts: str, max_delay: float, delay: str, as_json: bool, **options: Any
) -> None:
    """Solve FILE on each number of runways, and say how many it needs."""
    runways = [Rules(count).runways for count in parse_numbers(counts)]
    reading = shared.read_traffic(file, options)
    saved = reading.scenario.rules.runways if reading.scenario else 1
    rules = shared.rules_from(reading, options, max(*runways, saved))
    settings, clock = shared.settings_from(reading, options), reading.instance.clock
    asked = Scenario(file.name, reading.instance, rules, settings)
    with ctrl_c_as_stop() as stop, progress_line() as line:
        solved = what_if.sweep(asked, runways, Threshold(delay, max_delay), stop)
        rows = list(line.track(solved, total=len(runways), description="Sweeping"))
    if as_json:
        click.echo(json.dumps([row.to_dict() for row in rows]))
    else:
        print_lines([("Traffic", file.name), *(("Reading", note) for note in reading.notes)])
        print_lines(
            ("Note", f"R={row.result.runways}: {note}") for row in rows for note in row.result.notes
        )
        print_records(what_if.sweep_table(rows, clock))
        click.echo(f"FCFS is in {settings.fcfs_order} order.")
        click.echo(what_if.fewest_runways(rows, clock))
    sys.exit(0 if any(row.result.schedule for row in rows) else 1)
