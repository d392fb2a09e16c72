"""`alp generate`."""

from pathlib import Path

import click

from alp_core.cli import options as shared
from alp_core.formats.cells.times import Notation
from alp_core.formats.files import write_bytes
from alp_core.formats.tables import to_traffic_file
from alp_core.formats.typed_rules import parse_mix
from alp_core.problem.errors import InputError
from alp_core.problem.separation import SCHEMES
from alp_core.sources import generator
from alp_core.sources.generator import Demand


@click.command()
@click.option("--flights", default=Demand.flights)
@click.option("--seed", default=Demand.seed)
@click.option("--rate", default=Demand.rate, help="Mean flights an hour.")
@click.option("--peaks", default=Demand.peaks, help="Rush hours, evenly spread.")
@click.option("--peak-height", default=Demand.peak_height, help="Their share above the mean rate.")
@click.option("--mix", default="H=20,M=75,L=5", help="Shares of the wake categories J, H, M, L.")
@click.option("--start", default="06:00", help="When the traffic begins.")
@click.option("--departures", default=Demand.departures, metavar="SHARE", help="From 0 to 1.")
@click.option(
    "--round",
    "round_to",
    default=Demand.round_to,
    metavar="S",
    help="Bunch targets on multiples of S seconds, as timetables do on 300.",
)
@click.option("--separation", type=shared.choice(SCHEMES), default="icao", help="For categories.")
@click.option("--out", type=shared.FILE, help=".csv, .tsv, .xlsx or .txt. [default: print CSV]")
def generate(
    flights: int,
    seed: int,
    rate: float,
    peaks: int,
    peak_height: float,
    mix: str,
    start: str,
    departures: float,
    round_to: int,
    separation: str,
    out: Path | None,
) -> None:
    """Make synthetic traffic."""
    try:
        begins = Notation("hhmm").parse(start).seconds
    except ValueError as error:
        raise InputError(f"--start: {error}.") from error
    demand = Demand(
        flights, seed, rate, peaks, peak_height, parse_mix(mix), begins, departures, round_to
    )
    data = to_traffic_file(generator.generate(demand, separation), out.suffix if out else ".csv")
    if out is None:
        click.echo(data, nl=False)
    else:
        write_bytes(out, data)
        click.echo(f"Wrote {flights:,} flights to {out}.")
