"""`alp capacity`."""

import json
from pathlib import Path
from typing import Any

import click

from alp_core.cli import options as shared
from alp_core.cli.findings import notes_of, warnings_of
from alp_core.cli.terminal import print_lines, print_records
from alp_core.formats.traffic.options import Reading
from alp_core.formats.traffic.separation_file import find_separation
from alp_core.formats.traffic.wake_words import scheme_of
from alp_core.formats.typed_rules import parse_mix
from alp_core.problem.errors import InputError
from alp_core.problem.rules import Rules
from alp_core.solve import count_of
from alp_core.sources.generator import Demand
from alp_core.what_if.capacity.envelope import USUAL_SHIFT, envelope
from alp_core.what_if.capacity.fleet import NO_DEPARTURES, fleet_of, fleet_with
from alp_core.what_if.capacity.words import capacity_answer, capacity_notes, capacity_table


@click.command()
@click.argument("file", type=shared.FILE, required=False)
@click.option("--mix", help="Shares by wake category. [default: FILE's own, or H=20,M=75,L=5]")
@click.option("--departures", is_flag=True, help="Add them where FILE has arrivals only.")
@click.option("--runways", type=int, help="[default: 1]")
@shared.airport_option
@shared.spacing_options
@click.option(
    "--max-shift",
    type=int,
    help=f"Places that the best order may move a flight. [default: {USUAL_SHIFT}]",
)
@shared.reading_options
@shared.json_option
def capacity(
    file: Path | None, mix: str | None, departures: bool, as_json: bool, **options: Any
) -> None:
    """Movements an hour under unending demand, beside FILE's own hours."""
    reading: Reading | None = None if file is None else shared.read_traffic(file, options)
    traffic = None if reading is None else reading.instance
    departures |= traffic is not None and traffic.has_departures
    both = departures or as_json or traffic is None
    if traffic is not None and mix is None:
        fleet = fleet_of(traffic, both)
    else:
        shares = Demand().mix if mix is None else parse_mix(mix)
        choice = options["separation"] or scheme_of(list(shares))
        fleet = fleet_with(shares, traffic.separation if traffic else find_separation(choice), both)
    if departures and not fleet.instance.has_departures:
        raise InputError(NO_DEPARTURES)
    rules = shared.rules_from(reading, options) if reading else _rules(options)
    found = envelope(fleet, rules)
    if as_json:
        click.echo(
            json.dumps([row | {"warnings": warnings_of(reading)} for row in found.to_list()])
        )
        return
    if file is not None and reading is not None:
        print_lines([("Traffic", file.name), *(("Reading", note) for note in notes_of(reading))])
    print_lines(("Note", note) for note in capacity_notes(found, rules))
    if len(found.points) > 1:
        print_records(capacity_table(found))
    click.echo(capacity_answer(found, rules, traffic))


def _rules(options: shared.Options) -> Rules:
    airport = shared.airport_from(options)
    given = {name: options[name] for name in ("cross_separation", "max_shift", "buffer", "rate")}
    return Rules(count_of(options["runways"], airport), airport=airport, **given)
