"""Time the 49 OR-Library cases on this tree and on an earlier commit, in turns."""

import os
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import numpy as np

from alp_core.engine.warmup import compile_now
from benchmarks.measure import DATA, ROOT, header, reference, row

_TURNS = 5
RUN_ALP = "from alp_core.cli import main; main()"
# Public names only, so that it runs on any release.
_SOLVE_ON_REQUEST = """
import sys
from alp_core import read, solve
for line in sys.stdin:
    runways, path = line.rstrip().split(" ", 1)
    result = solve(read(path), int(runways))
    assert result.status == "optimal"
    print(result.seconds, flush=True)
"""


def _python(tree: Path, *arguments: str) -> "subprocess.Popen[str]":
    environment = {**os.environ, "PYTHONPATH": str(tree)}
    command, pipe = [sys.executable, "-c", *arguments], subprocess.PIPE
    return subprocess.Popen(command, cwd=tree, env=environment, text=True, stdin=pipe, stdout=pipe)


@contextmanager
def checked_out(commit: str) -> Iterator[Path]:
    """A copy of that commit, with its kernels compiled."""
    with TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        with tarfile.open(fileobj=BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        _python(Path(folder), RUN_ALP, "compile").communicate()
        yield Path(folder)


def _seconds(solver: "subprocess.Popen[str]", case: dict[str, str]) -> float:
    assert solver.stdin and solver.stdout
    print(case["runways"], DATA / "orlib" / case["file"], file=solver.stdin, flush=True)
    return float(solver.stdout.readline())


@click.command(help=__doc__)
@click.argument("commit")
def main(commit: str) -> None:
    compile_now()
    with checked_out(commit) as earlier, ExitStack() as children:
        trees = {commit: earlier, "This tree": ROOT}
        solvers = [children.enter_context(_python(t, _SOLVE_ON_REQUEST)) for t in trees.values()]
        # Turns are taken case by case, since a shared computer's speed drifts within seconds.
        cases = reference("orlib")
        turns = [
            [[_seconds(s, case) for s in solvers] for case in cases] for _ in range(_TURNS + 1)
        ]
    seconds = np.median(turns[1:], axis=0).sum(axis=0)  # the first turn loads the kernels
    header("Code", "Sum of the cases' medians, s", "Against the earlier")
    for name, own in zip(trees, seconds.tolist(), strict=True):
        row((name, own, own / float(seconds[0])))


if __name__ == "__main__":
    main()
