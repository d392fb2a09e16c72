"""`alp replay`."""

import json
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import astuple, fields, replace
from pathlib import Path
from typing import Any

import click
from rich.progress import BarColumn, TaskProgressColumn

from alp_core.analysis.wording import counted, duration, money_in
from alp_core.cli import options as shared
from alp_core.cli.findings import notes_of, warn, warnings_of
from alp_core.cli.terminal import ctrl_c_as_stop, print_lines, print_table, progress_line, say
from alp_core.lab.cluster import DaskCluster
from alp_core.lab.runner import LocalProcesses
from alp_core.live.many_days import Runner
from alp_core.live.question import Question, require_cost_objective
from alp_core.live.record import Replay
from alp_core.live.uncertainty import Uncertainty
from alp_core.problem.live import LiveSetup
from alp_core.problem.scenario import Scenario
from alp_core.system.cores import usable_cores

_OF_SETUP = ("horizon", "freeze", "stability")
_FIGURES = {
    "fcfs_cost": "FCFS",
    "cost": "Live",
    "saving": "Saving over FCFS",
    "displacement": "Displacement",
    "moves": "Moves",
    "foresight_cost": "Foresight",
}


@click.command()
@click.argument("file", type=shared.FILE)
@click.option("--runways", default=1)
@click.option(
    "--horizon", type=float, help="Notice of a flight with no appearance time. [default: 2400]"
)
@click.option(
    "--freeze", type=float, help="Flights this near stay put. [default: OR-Library's own, or 600]"
)
@click.option("--stability", type=float, help="The weight of displacement. [default: 1]")
@click.option("--punctuality", default=0.0, help="Standard deviation from the timetable.")
@click.option("--eta-error", default=0.0, help="Standard deviation of a first estimate.")
@click.option("--runs", default=1, help="How many disturbed days.")
@click.option("--seed", default=0, help="Of the draws.")
@click.option("--time-limit", type=float, help="Seconds, for each step. [default: 1 a new flight]")
@click.option(
    "--foresight-limit",
    type=float,
    help="Seconds, for each day's plan with foresight; 0 for none. [default: 10, first day only]",
)
@click.option("--workers", type=click.IntRange(1, 256), help="Days at once. [default: the cores]")
@shared.cluster_options
@click.option("--objective", metavar="cost", help="In place of a scenario's own.")
@shared.rule_options
@shared.cap_option
@shared.reading_options
@shared.json_option
def replay(file: Path, as_json: bool, **options: Any) -> None:
    """Plan FILE again as each flight appears, beside FCFS and perfect foresight."""
    reading = shared.read_traffic(file, options)
    settings = shared.settings_from(reading, {"objective": options["objective"]})
    require_cost_objective(settings.objective)
    given = {name: options[name] for name in _OF_SETUP if options[name] is not None}
    live = replace(reading.scenario.live if reading.scenario else LiveSetup(), **given)
    asked = Scenario("", reading.instance, shared.rules_from(reading, options), settings, live=live)
    question = Question.of(asked, options["time_limit"])
    uncertainty = Uncertainty(*(options[field.name] for field in fields(Uncertainty)))
    result = _run(question, uncertainty, options)
    if settings.method != "auto":
        note = f"The engine took every step, not the scenario's method {settings.method}."
        result = replace(result, notes=(note, *result.notes))
    warn(result.warnings)
    if as_json:
        said = {"reading": notes_of(reading), "warnings": [*warnings_of(reading), *result.warnings]}
        click.echo(json.dumps(result.to_dict() | said))
    else:
        print_lines([("Traffic", file.name), *(("Reading", note) for note in notes_of(reading))])
        print_lines(_summary(result, uncertainty, reading.instance.clock))
        print_lines(("Note", note) for note in result.notes)
        if result.days:
            _print_days(result)
    sys.exit(0 if result.schedule is not None else 1)


def _run(question: Question, uncertainty: Uncertainty, options: shared.Options) -> Replay:
    workers, cluster = min(options["workers"] or usable_cores(), uncertainty.runs - 1), None
    if options["scheduler"] and workers:
        patience = options["wait_for_workers"]
        cluster = DaskCluster(options["scheduler"], patience, say, "No day is kept.")
    executor = cluster or (LocalProcesses(workers) if workers > 1 else None)
    columns = (BarColumn(), TaskProgressColumn())
    with executor or nullcontext(), ctrl_c_as_stop() as pressed, progress_line(*columns) as line:
        task = line.add_task("Replaying", total=1)
        runner = Runner(
            executor,
            pressed,
            lambda share: line.update(task, completed=share),
            cluster.check_workers if cluster else lambda: None,
        )
        return runner.replay(question, uncertainty, options["foresight_limit"])


def _summary(result: Replay, uncertainty: Uncertainty, clock: bool) -> Iterator[tuple[str, str]]:
    day = "The first drawn day: " if uncertainty.disturbs else ""
    steps, runways = counted(len(result.updates), "step"), counted(result.runways, "runway")
    yield "Replay", f"{day}{steps} on {runways}, with a freeze of {duration(result.freeze, clock)}"
    yield "Status", result.status + " (stopped)" * result.stopped
    if (schedule := result.schedule) is None:
        return

    def judged(cost: float, status: str | None) -> str:
        words = money_in(schedule, cost)
        if (fcfs := result.fcfs_cost) and cost != fcfs:
            share = 100 * abs(fcfs - cost) / fcfs
            words += f", {share:.0f} % {'less' if cost < fcfs else 'more'} than FCFS"
        return words + ", with overrun" * (status == "overrun")

    if result.fcfs_cost is not None:
        yield "FCFS", f"{judged(result.fcfs_cost, result.fcfs_status)} (in target order)"
    yield "Live", f"{judged(schedule.cost, result.status)} (replanning as flights appear)"
    if result.foresight_cost is not None:
        yield "Ideal", f"{judged(result.foresight_cost, result.foresight_status)} (with foresight)"
    displaced = money_in(schedule, result.displacement)
    yield "Moves", f"{result.moves:,}, with a displacement of {displaced} on top of the live cost"


def _print_days(result: Replay) -> None:
    click.echo(f"\nOver {counted(len(result.days), 'day')}, with the 95 % interval of each mean:")
    spreads = result.over_days
    rows = [(label, *astuple(each)) for key, label in _FIGURES.items() if (each := spreads[key])]
    print_table([("", "Mean", "From", "To", "90th percentile"), *rows])
