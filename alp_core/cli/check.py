"""`alp check`."""

import json
import sys
from pathlib import Path
from typing import Any

import click

from alp_core.analysis.checking import check_plan
from alp_core.analysis.wording import counted, money
from alp_core.cli import options as shared
from alp_core.cli.findings import warn, warnings_of
from alp_core.cli.terminal import print_lines, printable
from alp_core.formats.files import read_bytes
from alp_core.formats.plan_file import parse_plan
from alp_core.problem.limits import MAX_RUNWAYS


@click.command()
@click.argument("file", type=shared.FILE)
@click.argument("plan", type=shared.FILE)
@click.option("--runways", type=int, help="[default: as many as the plan has]")
@click.option(
    "--plan-column",
    "plan_columns",
    multiple=True,
    metavar="ROLE=HEADER",
    help="Where PLAN has its id, time, runway or runway_name.",
)
@shared.rule_options
@shared.cap_option
@shared.reading_options
@shared.json_option
def check(file: Path, plan: Path, as_json: bool, **options: Any) -> None:
    """Give the cost and violations of PLAN for the traffic in FILE. Exit 1 if there are any."""
    reading = shared.read_traffic(file, options)
    columns = shared.headers_by_role(options["plan_columns"], "--plan-column")
    planned = parse_plan(read_bytes(plan), reading.instance, columns)
    stated = planned.runways if planned.runways in range(1, MAX_RUNWAYS) else None
    rules = shared.rules_from(reading, options, usual=stated or MAX_RUNWAYS)
    checked = check_plan(reading.instance, rules, planned.landings(rules.airport))
    warn(of_plan := list(planned.warnings(rules.airport)))
    faults = checked.violations
    if as_json:
        document = {"valid": not faults, "cost": checked.cost, "violations": faults}
        click.echo(json.dumps(document | {"warnings": warnings_of(reading) + of_plan}))
    else:
        verdict = counted(len(faults), "violation") if faults else "valid"
        cost = money(checked.cost, rules.costs, reading.instance.clock)
        print_lines([("Columns", planned.columns)] * bool(planned.columns))
        print_lines([("Cost", cost), ("Plan", verdict)])
        for fault in faults:
            click.echo(f"- {printable(fault)}")
    sys.exit(1 if faults else 0)
