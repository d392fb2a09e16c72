"""`alp study`."""

import sys
from pathlib import Path
from typing import Any

import click
from rich.progress import BarColumn, MofNCompleteColumn

from alp_core.cli import options as shared
from alp_core.cli.terminal import print_lines, print_records, progress_line
from alp_core.formats.typed_rules import parse_numbers
from alp_core.lab.cases import STUDY_METHODS, Grid, trial_table
from alp_core.lab.cluster import DaskCluster
from alp_core.lab.runner import LocalProcesses, run_study
from alp_core.problem.errors import InputError
from alp_core.problem.settings import Settings

_PRINTED = ("Traffic", "Method", "Status", "Cost", "Bound", "Gap (%)", "Time (s)")
_INTERRUPTED = 130


@click.command()
@click.argument("files", type=shared.FILE, nargs=-1, required=True)
@click.option("--out", type=shared.FILE, default="study.jsonl", help="Results go here as they end.")
@click.option("--runways", default="1", help="Such as 1-3.")
@click.option(
    "--methods", "--method", default="auto,rf,rf-fo,fcfs", help=f"Of {', '.join(STUDY_METHODS)}."
)
@click.option("--window", "--windows", default=str(Settings.window), help="Such as 20-50:5.")
@click.option("--overlap", "--overlaps", default=str(Settings.overlap), help="Such as 5,10,15.")
@shared.solver_options
@click.option("--workers", type=click.IntRange(1, 256), default=1, help="Cases at once, locally.")
@click.option("--scheduler", metavar="ADDRESS", help="Run the cases on this Dask cluster.")
@click.option(
    "--wait-for-workers",
    metavar="SECONDS",
    type=click.IntRange(0, 1_000_000),
    default=60,
    help="Give up when the cluster has had no workers for this long.",
)
@shared.reading_options
def study(
    files: tuple[Path, ...], out: Path, workers: int, scheduler: str | None, **options: Any
) -> None:
    """Run FILES × runways × methods × W × O. Run it again to resume.

    Formulations run as published; f5+ is strengthened F5.
    """
    names = [file.stem for file in files]
    traffic = {}
    for file, name in zip(files, names, strict=True):
        try:
            instance = shared.read_traffic(file, options).instance
        except InputError as error:
            raise InputError(*(f"{file}: {problem}" for problem in error.problems)) from error
        traffic[name if names.count(name) == 1 else str(file)] = instance
    grid = Grid(
        runways=parse_numbers(options["runways"]),
        methods=list(dict.fromkeys(options["methods"].lower().replace(" ", "").split(","))),
        windows=parse_numbers(options["window"]),
        overlaps=parse_numbers(options["overlap"]),
        solver=options["solver"],
        time_limit=options["time_limit"],
        seed=options["seed"],
    )
    threads = Settings(seed=grid.seed, threads=options["threads"]).threads
    cases = list(grid.cases(traffic))
    cluster = DaskCluster(scheduler, options["wait_for_workers"], _say) if scheduler else None
    executor = cluster or LocalProcesses(workers)
    check = cluster.check_workers if cluster else lambda: None
    try:
        with executor as running, progress_line(BarColumn(), MofNCompleteColumn()) as line:
            ending = run_study(cases, traffic, out, running, threads, check)
            by_case = {
                trial.case: trial for trial in line.track(ending, len(cases), description="")
            }
    except KeyboardInterrupt:
        click.echo(
            f"Interrupted. {out} has every finished case; run this again to resume.", err=True
        )
        sys.exit(_INTERRUPTED)
    trials = [by_case[case] for case in cases]
    print_records([{name: row[name] for name in _PRINTED} for row in trial_table(trials)])
    failures = [trial for trial in trials if trial.status == "failed"]
    print_lines(("Failed", f"{t.case.problem}, {t.case.contender}: {t.notes[0]}") for t in failures)
    click.echo(f"The results are in {out}. The dashboard's Methods page opens that file.")
    sys.exit(0 if any(trial.cost is not None for trial in trials) else 1)


def _say(words: str) -> None:
    print(words, file=sys.stderr)  # unlike click.echo, this goes above the progress line
