"""`alp study`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import click
from rich.progress import BarColumn, MofNCompleteColumn

from alp_core.analysis.wording import counted
from alp_core.cli import options as shared
from alp_core.cli.terminal import print_lines, print_records, progress_line, say
from alp_core.formats.traffic.options import Reading
from alp_core.formats.typed_rules import parse_numbers
from alp_core.lab.cases import OBJECTIVE_COLUMNS, STUDY_METHODS, Grid, trial_table
from alp_core.lab.cluster import DaskCluster
from alp_core.lab.runner import LocalProcesses, run_study
from alp_core.problem.errors import InputError
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings
from alp_core.solve import count_of

_PRINTED = (
    "Traffic",
    "Method",
    "Status",
    "Cost",
    "Bound",
    "Gap (%)",
    "Time (s)",
    *OBJECTIVE_COLUMNS.values(),
)
_INTERRUPTED = 130


@click.command()
@click.argument("files", type=shared.FILE, nargs=-1, required=True)
@click.option("--out", type=shared.FILE, default="study.jsonl", help="Results go here as they end.")
@click.option("--runways", help="Such as 1-3. [default: 1, or those of the airport or scenario]")
@click.option(
    "--methods", "--method", default="auto,rf,rf-fo,fcfs", help=f"Of {', '.join(STUDY_METHODS)}."
)
@click.option("--window", "--windows", default=str(Settings.window), help="Such as 20-50:5.")
@click.option("--overlap", "--overlaps", default=str(Settings.overlap), help="Such as 5,10,15.")
@shared.objective_option
@shared.solver_options
@click.option("--workers", type=click.IntRange(1, 256), default=1, help="Cases at once, locally.")
@shared.cluster_options
@shared.rule_options
@shared.cap_option
@shared.reading_options
def study(
    files: tuple[Path, ...], out: Path, workers: int, scheduler: str | None, **options: Any
) -> None:
    """Run FILES × runways × methods × W × O. Run it again to resume.

    Formulations run as published; f5+ is strengthened F5.
    """
    counts = options.pop("runways")
    common = Grid(
        runways=parse_numbers(counts) if counts else (),
        methods=list(dict.fromkeys(options["methods"].lower().replace(" ", "").split(","))),
        windows=parse_numbers(options.pop("window")),
        overlaps=parse_numbers(options.pop("overlap")),
        solver=options["solver"],
        time_limit=options["time_limit"],
        seed=options["seed"],
    )
    threads = Settings(seed=common.seed, threads=options["threads"]).threads
    for count in common.runways:
        count_of(Rules(count).runways, shared.airport_from(options))
    stems = [file.stem for file in files]
    traffic, grids = {}, {}
    for file in files:
        try:
            reading = shared.read_traffic(file, options, among_others=True)
            grid = _grid_for(reading, common, options)
        except InputError as error:
            problems = (f"{file}: {problem}" for problem in error.problems)
            raise InputError(*problems, remedies=error.remedies) from error
        name = (file.stem if stems.count(file.stem) == 1 else str(file)) + _under(grid.rules)
        traffic[name], grids[name] = reading.instance, grid
    cases = [case for name, grid in grids.items() for case in grid.cases({name: traffic[name]})]
    rules = {name: grid.rules for name, grid in grids.items()}
    cluster = DaskCluster(scheduler, options["wait_for_workers"], say) if scheduler else None
    executor = cluster or LocalProcesses(workers)
    check = cluster.check_workers if cluster else lambda: None
    try:
        with executor as running, progress_line(BarColumn(), MofNCompleteColumn()) as line:
            ending = run_study(cases, traffic, out, running, threads, check, rules)
            by_case = {
                trial.case: trial for trial in line.track(ending, len(cases), description="")
            }
    except KeyboardInterrupt:
        click.echo(
            f"Interrupted. {out} has every finished case; run this again to resume.", err=True
        )
        sys.exit(_INTERRUPTED)
    trials = [by_case[case] for case in cases]
    print_records(
        [{name: row[name] for name in row if name in _PRINTED} for row in trial_table(trials)]
    )
    failures = [trial for trial in trials if trial.status == "failed"]
    print_lines(("Failed", f"{t.case.problem}, {t.case.contender}: {t.notes[0]}") for t in failures)
    click.echo(f"The results are in {out}. The dashboard's Methods page opens that file.")
    sys.exit(0 if any(trial.cost is not None for trial in trials) else 1)


def _grid_for(reading: Reading, common: Grid, options: shared.Options) -> Grid:
    """A scenario brings its rules and its objective. Its other settings are what a study varies."""
    saved = reading.scenario.rules.runways if reading.scenario else 1
    most = max(saved, *common.runways) if common.runways and not options["airport"] else None
    rules = shared.rules_from(reading, options, most)
    objective = shared.settings_from(reading, {"objective": options["objective"]}).objective
    runways = common.runways or [rules.runways]
    return replace(common, runways=runways, rules=rules, objective=objective)


def _under(rules: Rules) -> str:
    """What a traffic's name gains, so that tables tell its rules apart."""
    limits = {
        "cross": rules.cross_separation or None,
        "buffer": rules.buffer,
        "rate": rules.rate,
        "max delay": rules.max_delay,
        "max shift": rules.max_shift,
    }
    parts = [
        rules.airport and (rules.airport.name or " ".join(rules.airport.names)),
        *(f"{name} {limit:g}" for name, limit in limits.items() if limit is not None),
        rules.closures and counted(len(rules.closures), "closure"),
        rules.pins and counted(len(rules.pins), "pin"),
        rules.costs != Rules.costs and f"{rules.costs} costs",
    ]
    words = ", ".join(str(part) for part in parts if part)
    return words and f" ({words})"
