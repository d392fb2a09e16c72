"""`alp closure`."""

import json
import sys
from pathlib import Path
from typing import Any

import click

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
from alp_core.formats.typed_rules import make_closure, parse_span
from alp_core.problem.errors import InputError
from alp_core.problem.rules import Closure
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.what_if.closure import words
from alp_core.what_if.closure.impact import Impact, closure_impact
from alp_core.what_if.closure.timing import Timing, Works, closure_timing, works_within

_MOST_ROWS = 20


@click.command()
@click.argument("file", type=shared.FILE)
@click.option("--runway", "closed", default="1", help="The one to close, by name or number.")
@click.option("--start", default="", help="When it closes; with --minutes, the soonest it may.")
@click.option("--end", default="", help="When it reopens; with --minutes, the latest it may.")
@click.option("--minutes", type=float, help="Find the cheapest time to close it for so long.")
@click.option("--length", type=float, help="As --minutes, but in the file's own unit of time.")
@click.option("--step", type=float, help="Between the starts to try, in the unit of the length.")
@click.option("--closed-to", type=shared.choice(("arrivals", "departures")), help="Those alone.")
@click.option("--runways", default=1)
@shared.cap_option
@click.option("--time-limit", default=Settings.time_limit, help="Seconds, for each solve.")
@click.option("--seed", default=Settings.seed)
@click.option("--threads", default=Settings.threads)
@shared.rule_options
@shared.reading_options
@shared.json_option
@report_option
def closure(file: Path, closed: str, start: str, end: str, as_json: bool, **options: Any) -> None:
    """What closing a runway would cost FILE, or when that is cheapest."""
    require_report(out := options["out"], file)
    lengths = [options[name] for name in ("minutes", "length") if options[name] is not None]
    if len(lengths) > 1 or not (lengths or (start and end and options["step"] is None)):
        raise InputError(
            "Give --start and --end to try one closure. To find the cheapest time, give one of "
            "--minutes and --length, and perhaps --step."
        )
    reading = shared.read_traffic(file, options)
    instance, operation = reading.instance, options["closed_to"]
    rules, settings = shared.rules_from(reading, options), shared.settings_from(reading, options)
    asked = Scenario(file.name, instance, rules, settings, None, reading.notes, reading.warnings)
    found: Impact | Timing
    if lengths:
        unit = 1 if options["minutes"] is None else 60
        span, step = parse_span(start, end, instance), options["step"] and options["step"] * unit
        found = _time(
            asked, works_within(instance, closed, lengths[0] * unit, span, step, operation)
        )
    else:
        found = _try(asked, make_closure(closed, start, end, instance, operation))
    if as_json:
        click.echo(json.dumps(found.to_dict() | {"warnings": warnings_of(reading)}))
    else:
        print_lines([("Traffic", file.name), *(("Reading", note) for note in notes_of(reading))])
        _print_impact(found) if isinstance(found, Impact) else _print_timing(found, asked)
    if out is not None:
        # Charts are slow to import.
        from alp_core.reports.what_if_sections import closure_report, timing_report

        made = closure_report(found) if isinstance(found, Impact) else timing_report(found, asked)
        write_report(out, made)
    sys.exit(0 if (found.possible if isinstance(found, Impact) else found.cheapest) else 1)


def _try(asked: Scenario, closed: Closure) -> Impact:
    with ctrl_c_as_stop() as stop, progress_line() as line:
        line.add_task("Trying the closure")
        *_, impact = closure_impact(asked, closed, stop)
    return impact


def _time(asked: Scenario, works: Works) -> Timing:
    with ctrl_c_as_stop() as stop, progress_line() as line:
        task = line.add_task("Finding the cheapest plan")
        for timing in closure_timing(asked, works, stop):
            line.update(task, description=f"Priced {len(timing.slots)} of {len(works.starts)}")
    return timing


def _print_impact(impact: Impact) -> None:
    print_lines(("Note", note) for note in impact.after.notes)
    print_lines([("Answer", words.impact_answer(impact)), *words.impact_details(impact)])
    for table in (words.plans_table, words.airlines_table, words.flights_table):
        if records := table(impact):
            click.echo()
            print_records(records[:_MOST_ROWS])
        if (more := len(records) - _MOST_ROWS) > 0:
            click.echo(f"… and {more:,} more. --json gives them all.")


def _print_timing(timing: Timing, asked: Scenario) -> None:
    print_records(words.timing_table(timing, asked))
    click.echo(words.starts_note(timing, asked.instance.clock))
    click.echo(printable(words.timing_answer(timing, asked)))
