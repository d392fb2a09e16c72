"""`alp sweep`."""

import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from alp_core.analysis.wording import counted
from alp_core.cli import options as shared
from alp_core.cli.findings import notes_of, warnings_of
from alp_core.cli.outputs import report_option, require_report, write_report
from alp_core.cli.terminal import (
    ctrl_c_as_stop,
    print_lines,
    print_records,
    printable,
    progress_line,
)
from alp_core.formats.stored.airport_file import LAYOUTS, read_airport
from alp_core.formats.traffic.options import Reading
from alp_core.formats.traffic.runways import airport_named_by
from alp_core.formats.typed_rules import parse_numbers
from alp_core.problem.airport import Airport, like_runways
from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_RUNWAYS
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.what_if import sweep as what_if
from alp_core.what_if import sweep_words as words
from alp_core.what_if.threshold import DELAYS, Threshold


@click.command()
@click.argument("file", type=shared.FILE)
@click.option(
    "--runways",
    "counts",
    default="1-3",
    help="Such as 1-5 or 1,2,4. With an airport, the default is up to one more than it has.",
)
@click.option(
    "--layouts",
    multiple=True,
    metavar="NAME,FILE,…",
    help=f"Compare these, and any --airport: airport files, or {', '.join(LAYOUTS)}.",
)
@click.option("--max-delay", default=300.0, help="The delay that some plan must keep within.")
@click.option("--delay", type=shared.choice(DELAYS), default="worst", help="Which delay.")
@shared.method_options
@shared.rule_options
@shared.reading_options
@shared.json_option
@report_option
def sweep(
    file: Path,
    counts: str,
    layouts: tuple[str, ...],
    max_delay: float,
    delay: str,
    as_json: bool,
    out: Path | None,
    **options: Any,
) -> None:
    """Solve FILE on each number of runways, or each layout, and say what it needs."""
    require_report(out, file)
    runways = [Rules(count).runways for count in parse_numbers(counts)]
    counts_typed = click.get_current_context().get_parameter_source("counts") != (
        ParameterSource.DEFAULT
    )
    others = {name: read_airport(name) for name in _names_in(layouts)}
    reading = shared.read_traffic(file, options)
    saved = reading.scenario.rules if reading.scenario else Rules()
    own = shared.airport_from(options) or saved.airport
    in_force = own or airport_named_by(reading.instance)
    if in_force is not None and not counts_typed:
        runways = list(range(1, min(len(in_force.runways) + 1, MAX_RUNWAYS) + 1))
    compared = _compared(own, runways * counts_typed, others)
    if compared and in_force is None and _names_runways(reading, options):
        options["airport"] = max(others, key=lambda name: len(others[name].runways))
    sizes = [len(airport.runways) for airport in compared.values()] or runways
    rules = shared.rules_from(reading, options, max(*sizes, saved.runways))
    settings, clock = shared.settings_from(reading, options), reading.instance.clock
    asked, threshold = (
        Scenario(file.name, reading.instance, rules, settings),
        Threshold(delay, max_delay),
    )
    with ctrl_c_as_stop() as stop, progress_line() as line:
        if compared:
            solved = what_if.compare_layouts(asked, compared, threshold, stop)
        else:
            solved = what_if.sweep(asked, runways, threshold, stop)
        rows = list(line.track(solved, total=len(sizes), description="Sweeping"))
    if compared and (warning := words.unlike_margins(rules, compared.values())):
        click.echo(f"Warning: {warning}", err=True)
    if as_json:
        click.echo(json.dumps([row.to_dict() | {"warnings": warnings_of(reading)} for row in rows]))
    else:
        print_lines([("Traffic", file.name), *(("Reading", note) for note in notes_of(reading))])
        if in_force is not None and not compared:
            print_lines([("Airport", words.what_counts_mean(in_force))])
        print_lines(
            ("Note", f"{'R=' * (not compared)}{row.label}: {note}")
            for row in rows
            for note in row.result.notes
        )
        print_records(words.sweep_table(rows, clock, rules.costs))
        click.echo(f"FCFS is in {settings.fcfs_order} order.")
        answer = words.smallest_layout if compared else words.fewest_runways
        click.echo(printable(answer(rows, clock)))
    if out is not None:
        from alp_core.reports.what_if_sections import sweep_report  # charts are slow to import

        said = replace(asked, notes=reading.notes, warnings=reading.warnings)
        write_report(out, sweep_report(rows, said))
    sys.exit(0 if any(row.result.schedule for row in rows) else 1)


def _names_in(lists: tuple[str, ...]) -> list[str]:
    names = list(filter(None, map(str.strip, ",".join(lists).split(","))))
    if lists and not names:
        raise InputError("--layouts takes airport files or layouts, such as single,close,my.toml.")
    return names


def _compared(
    own: Airport | None, counts: list[int], others: dict[str, Airport]
) -> dict[str, Airport]:
    """The user's airport, any counts that were typed, and the `others`; or none without those."""
    if not others:
        return {}
    named = [("Your airport", own)] if own else []
    for count in counts:
        airport = own.with_runways(count) if own else like_runways(count)
        if airport != own:
            name = counted(count, "runway") + f" at {airport.name}" * bool(airport.name)
            named.append((name, replace(airport, name="")))
    return what_if.by_name([*named, *((Path(name).name, each) for name, each in others.items())])


def _names_runways(reading: Reading, options: shared.Options) -> bool:
    """Then the largest layout says which runway a name means."""
    listed = (name for flight in reading.instance.flights for name in flight.runways or ())
    return bool(options["closures"] or options["pins"]) or any(isinstance(n, str) for n in listed)
