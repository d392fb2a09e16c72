"""Time the 49 OR-Library cases on this tree and on an earlier commit, in turns."""

import json
import os
import subprocess
import sys
import tarfile
from io import BytesIO
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import click

from benchmarks.measure import DATA, ROOT, header, reference, row

_TURNS = 5
_COMPILE = "from alp_core.cli import main; main()"
# Public names only, so that it runs on any release. The first pass loads the kernels.
_SOLVE_ALL = """
import json, sys
from alp_core import read, solve
cases = [(read(path), runways) for path, runways in json.loads(sys.argv[1])]
for _ in range(2):
    results = [solve(*case) for case in cases]
assert all(result.status == "optimal" for result in results)
print(sum(result.seconds for result in results))
"""


def _python(tree: Path, *arguments: str) -> str:
    environment = {**os.environ, "PYTHONPATH": str(tree)}
    command = [sys.executable, "-c", *arguments]
    return subprocess.check_output(command, cwd=tree, env=environment, text=True)


@click.command(help=__doc__)
@click.argument("commit")
def main(commit: str) -> None:
    cases = [(str(DATA / "orlib" / c["file"]), int(c["runways"])) for c in reference("orlib")]
    with TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        with tarfile.open(fileobj=BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        trees = {commit: Path(folder), "This tree": ROOT}
        seconds: dict[str, list[float]] = {name: [] for name in trees}
        for tree in trees.values():
            _python(tree, _COMPILE, "compile")
        for _ in range(_TURNS):
            for name, tree in trees.items():
                seconds[name].append(float(_python(tree, _SOLVE_ALL, json.dumps(cases))))
    header("Code", "Median s", "Least s", "Most s", "Median against the earlier")
    for name, own in seconds.items():
        row((name, median(own), min(own), max(own), median(own) / median(seconds[commit])))


if __name__ == "__main__":
    main()
