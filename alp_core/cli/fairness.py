"""`alp fairness`."""

import json
import sys
from pathlib import Path
from typing import Any

import click

from alp_core.cli import options as shared
from alp_core.cli.findings import notes_of, warnings_of
from alp_core.cli.terminal import ctrl_c_as_stop, print_lines, print_records, progress_line
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import FCFS_ORDERS, Settings
from alp_core.what_if.fairness import fairness_curve
from alp_core.what_if.fairness_words import fairness_table, price_of_fairness


@click.command()
@click.argument("file", type=shared.FILE)
@click.option("--runways", default=1)
@click.option("--max-delay", "cap", type=float, help="A cap of your own, to price with the others.")
@click.option("--time-limit", default=Settings.time_limit, help="Seconds, for each point.")
@click.option("--seed", default=Settings.seed)
@click.option("--threads", default=Settings.threads)
@click.option("--fcfs-order", type=shared.choice(FCFS_ORDERS), default=Settings.fcfs_order)
@shared.rule_options
@shared.reading_options
@shared.json_option
def fairness(file: Path, as_json: bool, **options: Any) -> None:
    """The least cost of FILE under each cap on delay."""
    reading = shared.read_traffic(file, options)
    rules, settings = shared.rules_from(reading, options), shared.settings_from(reading, options)
    with ctrl_c_as_stop() as stop, progress_line() as line:
        task = line.add_task("Finding the cheapest plan")
        for curve in fairness_curve(Scenario(file.name, reading.instance, rules, settings), stop):
            line.update(task, description=f"Pricing caps: {len(curve.points)} so far")
    if as_json:
        click.echo(json.dumps(curve.to_dict() | {"warnings": warnings_of(reading)}))
    else:
        print_lines([("Traffic", file.name), *(("Reading", note) for note in notes_of(reading))])
        print_lines(("Note", note) for note in curve.uncapped.notes)
        print_records(fairness_table(curve))
        click.echo(price_of_fairness(curve))
    sys.exit(0 if curve.points else 1)
