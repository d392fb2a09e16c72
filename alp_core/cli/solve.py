"""`alp solve`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from alp_core.analysis.airlines import by_airline
from alp_core.analysis.assumptions import assumptions
from alp_core.analysis.saving import Baseline, fcfs_baseline
from alp_core.analysis.wording import cost_unit, money
from alp_core.cli import options as shared
from alp_core.cli.findings import notes_of, warnings_of
from alp_core.cli.outputs import require_writable
from alp_core.cli.terminal import ctrl_c_as_stop, line_if_slow, print_lines, print_table
from alp_core.formats.files import write_bytes
from alp_core.formats.stored.scenario_file import to_scenario_json
from alp_core.formats.tables import Rows
from alp_core.problem.result import Result
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.reports.export import export, json_document, require_format
from alp_core.reports.plan_table import (
    COST_COLUMNS,
    FUEL_COLUMNS,
    airline_rows,
    in_words,
    reading_rows,
    without_columns,
)
from alp_core.reports.summary import rival_of, summary
from alp_core.solve import solve_with

if TYPE_CHECKING:
    from alp_core.analysis.diagnosis import Diagnosis

_MOST_LANDINGS_PRINTED = 25
_MOST_AIRLINES_PRINTED = 10
_DIAGNOSIS_SECONDS = 3.0


@click.command()
@click.argument("file", type=shared.FILE)
@click.option("--runways", default=1)
@shared.method_options
@shared.rule_options
@shared.cap_option
@shared.reading_options
@shared.json_option
@click.option("--out", type=shared.FILE, help="Write the plan as .csv, .xlsx, .json or .html.")
@click.option("--save-scenario", type=shared.FILE, help="Write traffic, rules and result as JSON.")
def solve(
    file: Path, as_json: bool, out: Path | None, save_scenario: Path | None, **options: Any
) -> None:
    """Plan the landings in FILE. Ctrl-C gives the best plan so far."""
    if out is not None:
        require_format(out.suffix)
    for target in filter(None, (out, save_scenario)):
        require_writable(target, file, replaces_source=target is save_scenario)
    reading = shared.read_traffic(file, options)
    instance = reading.instance
    rules, settings = shared.rules_from(reading, options), shared.settings_from(reading, options)
    state = "Solving"

    def show(best: Result) -> None:
        nonlocal state
        cost, bound = (money(each, rules.costs, instance.clock) for each in (best.cost, best.bound))
        state = f"Best cost {cost}, bound {bound}"

    with ctrl_c_as_stop() as stop, line_if_slow(lambda: state):
        result = solve_with(instance, rules, settings, stop, show if sys.stderr.isatty() else None)
        diagnosis = None
        if result.status == "infeasible":
            from alp_core.analysis.diagnosis import diagnose  # most solves never get here

            seconds = min(_DIAGNOSIS_SECONDS, max(0.3, settings.time_limit - result.seconds))
            diagnosis = diagnose(instance, rules, seconds, stop)
    baseline = None
    if result.schedule is not None:
        split = len(instance) <= 2_000 and (out is not None or not as_json)
        baseline = fcfs_baseline(instance, rules, settings.fcfs_order, split)
    if as_json:
        explained = {} if diagnosis is None else {"diagnosis": diagnosis.to_dict()}
        document = json_document(result, baseline, settings)
        said = {"reading": notes_of(reading), "warnings": warnings_of(reading)}
        click.echo(json.dumps(document | explained | said))
    else:
        print_lines([("Traffic", file.name), *(("Reading", note) for note in notes_of(reading))])
        print_lines(summary(result, baseline, settings))
        if diagnosis is not None:
            _print_diagnosis(diagnosis, rules)
        if result.schedule is not None:
            _print_plan(result.schedule, rival_of(result, baseline))
    if out is not None and (result.schedule is not None or out.suffix.lower() == ".json"):
        read: dict[str, Any] = {"notes": reading.notes, "warnings": warnings_of(reading)}
        write_bytes(out, export(result, baseline, file.name, out.suffix, settings, **read))
    elif out is not None:
        click.echo(f"There is no plan, so {out} was not written.", err=True)
    if save_scenario is not None:
        scenario = Scenario(
            save_scenario.stem, instance, rules, settings, result, reading.notes, reading.warnings
        )
        write_bytes(save_scenario, to_scenario_json(scenario))
    sys.exit(0 if result.schedule is not None else 1)


def _print_diagnosis(diagnosis: "Diagnosis", rules: Rules) -> None:
    names = diagnosis.flights
    listed = ", ".join(names) if len(names) <= 12 else f"{', '.join(names[:10])} … {names[-1]}"
    limits = "the latest times" + " and the cap" * (rules.max_delay is not None)
    overrun = f" Or give --allow-overrun for the plan that passes {limits} least."
    way_out = diagnosis.remedy + overrun * diagnosis.can_overrun
    print_lines([("Why", diagnosis.reason), ("Flights", listed), ("Way out", way_out)])


def _print_plan(schedule: Schedule, baseline: Baseline | None) -> None:
    if schedule.rules.costs != "file":
        print_lines(
            ("Assumed", each) for each in assumptions(schedule.instance, schedule.rules.costs)
        )
    # Fuel is in the summary, and the airline in the table below.
    rows = without_columns(reading_rows(schedule), ("airline", *FUEL_COLUMNS))
    _print_first(rows, schedule, _MOST_LANDINGS_PRINTED)
    if len(airlines := by_airline(schedule, baseline)) > 1:
        _print_first(airline_rows(airlines), schedule, _MOST_AIRLINES_PRINTED)


def _print_first(rows: Rows, schedule: Schedule, most: int) -> None:
    click.echo()
    header, *body = in_words(rows[: 1 + most], schedule.instance.clock)
    unit = cost_unit(schedule.rules.costs, schedule.instance.clock)
    print_table([[f"{name}{unit * (name in COST_COLUMNS)}" for name in header], *body])
    if (more := len(rows) - 1 - most) > 0:
        click.echo(f"… and {more:,} more. --out or --json gives them all.")
