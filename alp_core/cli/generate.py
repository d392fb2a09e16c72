"""`alp generate`."""

from pathlib import Path

import click

from alp_core.cli import options as shared
from alp_core.formats.cells.times import Notation
from alp_core.formats.files import write_bytes
from alp_core.formats.tables import to_traffic_file
from alp_core.problem.errors import InputError
from alp_core.problem.separation import SCHEMES
from alp_core.sources import generator
from alp_core.sources.generator import Demand


@click.command()
@click.option("--flights", default=Demand.flights)
@click.option("--seed", default=Demand.seed)
@click.option("--rate", default=Demand.rate, help="Mean arrivals an hour.")
@click.option("--peaks", default=Demand.peaks, help="Rush hours, evenly spread.")
@click.option("--peak-height", default=Demand.peak_height, help="Their share above the mean rate.")
@click.option("--mix", default="H=20,M=75,L=5", help="Shares of the wake categories J, H, M, L.")
@click.option("--start", default="06:00", help="When the traffic begins.")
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
    separation: str,
    out: Path | None,
) -> None:
    """Make synthetic traffic."""
    try:
        shares = {
            name.strip().upper(): float(share)
            for name, share in (part.split("=") for part in mix.split(","))
        }
    except ValueError as error:
        raise InputError(f"--mix takes shares such as H=20,M=75,L=5, not '{mix}'.") from error
    try:
        begins = Notation("hhmm").parse(start).seconds
    except ValueError as error:
        raise InputError(f"--start: {error}.") from error
    demand = Demand(flights, seed, rate, peaks, peak_height, shares, begins)
    data = to_traffic_file(generator.generate(demand, separation), out.suffix if out else ".csv")
    if out is None:
        click.echo(data, nl=False)
    else:
        write_bytes(out, data)
        click.echo(f"Wrote {flights:,} flights to {out}.")
